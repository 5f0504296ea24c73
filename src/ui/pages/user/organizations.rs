//! The organisations that a user belongs to, straight from Clerk.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Panel, link, list_item, list_or, typed};
use crate::ui::hooks::{ClerkRead, Params};
use crate::ui::{format, paths};
use staffroom_model::UserOrganization;

/// Left out where the instance has organisations switched off.
#[component]
pub fn Organizations(id: String, params: Params) -> impl IntoView {
    let read = ClerkRead::new(params, move || api::list_user_organizations(id.clone()));
    read.once_settled(move || {
        view! {
            <Show when=move || !read.is(Option::is_none)>
                <Panel title="Organisations">{read.show(1, list)}</Panel>
            </Show>
        }
        .into_any()
    })
}

fn list(memberships: Signal<Option<Vec<UserOrganization>>>) -> AnyView {
    let item = |one: UserOrganization| {
        list_item(
            link(paths::organization(&one.id), one.name),
            typed(format::humanized(&one.role.name)),
        )
    };
    let list = move || {
        let items = memberships.get().into_iter().flatten().map(item);
        list_or(items.collect(), "Not a member of any.")
    };
    list.into_any()
}
