//! The users page: search, filter, select, and act on a list.

mod actions;
mod filters;
mod results;

use leptos::prelude::*;

use crate::api;
use crate::ui::browser;
use crate::ui::components::{PageHeading, Selection};
use crate::ui::hooks::{Hydrated, LiveRead, Params, shared};
use actions::{ListActions, SelectionBar};
use filters::UserFilters;
use results::Results;
use staffroom_model::{Topic, UserQuery};

#[component]
pub fn UsersPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| UserQuery::read(&|name| params.get(name)));
    let read = LiveRead::new(move || api::list_users(query.get()))
        .deciding_status()
        .following(&[Topic::Users], None);
    let selection = Selection::default();

    // Someone who comes here from another page is most likely about to search.
    let Hydrated(hydrated) = shared();
    if hydrated.get_untracked() {
        browser::once_mounted(|| browser::focus("main input[name=q]"));
    }

    read.once_answered(move || {
        view! {
            <PageHeading title="Users" lead="Everyone with an account at your Clerk instance.">
                <ListActions query=Memo::new(move |_| query.read().query_string()) read />
            </PageHeading>
            <UserFilters params read />
            <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
                {read.show(12, move |list| view! { <Results list params selection /> }.into_any())}
            </div>
            <Show when=move || !selection.read().is_empty()>
                <SelectionBar selection />
            </Show>
        }
        .into_any()
    })
}
