use icondata_lu::{LuBookmark, LuUsersRound, LuX};
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{ConfirmationDialog, Dialogs, Icon, IconButton, Tone, keyed, typed};
use crate::api;
use crate::ui::hooks::shared;
use crate::ui::paths;
use staffroom_model::{Layout, Role, SavedView, Topic, UserQuery};

#[component]
pub fn SavedViews(layout: Memo<Layout>) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let location = use_location();
    let open_query = Memo::new(move |_| {
        let is_list = *location.pathname.read() == paths::USERS;
        is_list.then(|| {
            UserQuery::parse(location.search.read().trim_start_matches('?')).query_string()
        })
    });
    let views = Memo::new(move |_| {
        let layout = layout.read();
        let with_right = |view: &SavedView| {
            (
                view.clone(),
                view.owner_id == layout.viewer_id || layout.role == Role::Admin,
            )
        };
        layout.views.iter().map(with_right).collect::<Vec<_>>()
    });
    let item = move |(view, may_remove): (SavedView, bool)| {
        let saved = StoredValue::new(view.clone());
        let dialog = move || view! { <RemoveViewDialog saved=saved.get_value() /> };
        let remove = move |()| dialogs.open(Topic::Frame, dialog);
        let label = format!("Remove view {}", view.name);
        let icon = if view.shared {
            LuUsersRound
        } else {
            LuBookmark
        };
        let reach = if view.shared {
            "Shared with all staff"
        } else {
            "Only you see this view"
        };
        let href = format!("{}?{}", paths::USERS, view.query);
        let is_current = move || open_query.read().as_ref() == Some(&view.query);
        view! {
            <li>
                <a href=href title=reach aria-current=move || is_current().then_some("true")>
                    <Icon icon />
                    {typed(view.name)}
                </a>
                {may_remove.then(|| view! { <IconButton label icon=LuX on_press=remove /> })}
            </li>
        }
        .into_any()
    };
    view! {
        <Show when=move || !views.read().is_empty()>
            <nav class="views" aria-label="Saved views">
                <p class="hint">"Views"</p>
                <ul>{keyed(move || views.get(), |(view, _)| view.id.clone(), item)}</ul>
            </nav>
        </Show>
    }
}

#[component]
fn RemoveViewDialog(saved: SavedView) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Remove this view?"
            consequence="A shared view goes from everyone’s sidebar. No user is changed."
            button="Remove view"
            done="View removed"
            tone=Tone::Accent
            summary=saved.name
            on_confirm=move |_| api::remove_view(saved.id.clone())
        />
    }
}
