use icondata_lu::{LuBookmark, LuUsersRound, LuX};
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{Confirmations, Icon, IconButton, Subject, prompts, reactive, typed};
use crate::ui::hooks::shared;
use crate::ui::paths;
use staffroom_model::{Role, SavedView, Shell, UserQuery};

#[component]
pub fn SavedViews(shell: Memo<Shell>) -> impl IntoView {
    let confirmations: Confirmations = shared();
    let location = use_location();
    let open_query = Memo::new(move |_| {
        let is_list = *location.pathname.read() == paths::USERS;
        is_list.then(|| {
            UserQuery::parse(location.search.read().trim_start_matches('?')).query_string()
        })
    });
    let views = Memo::new(move |_| {
        let shell = shell.read();
        let with_right = |view: &SavedView| {
            (
                view.clone(),
                view.owner_id == shell.viewer_id || shell.role == Role::Admin,
            )
        };
        shell.views.iter().map(with_right).collect::<Vec<_>>()
    });
    let item = move |(view, may_remove): (SavedView, bool)| {
        let subject = Subject::with(&[("id", &view.id)]).summarised(view.name.clone());
        let remove = move |()| confirmations.ask(&prompts::REMOVE_VIEW, subject.clone());
        let label = format!("Remove view {}", view.name);
        let (icon, reach) = match view.shared {
            true => (LuUsersRound, "Shared with all staff"),
            false => (LuBookmark, "Only you see this view"),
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
    };
    reactive(move || {
        let items: Vec<_> = views.get().into_iter().map(item).collect();
        let section = (!items.is_empty()).then(|| {
            view! {
                <nav class="views" aria-label="Saved views">
                    <p class="hint">"Views"</p>
                    <ul>{items}</ul>
                </nav>
            }
        });
        section.into_any()
    })
}
