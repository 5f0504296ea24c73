//! The newest users, staff actions and profile updates.

use leptos::prelude::*;

use crate::ui::components::{
    Panel, action_label, actor_label, email_line, entry_key, keyed, link, list_item, nothing,
    outcome_badge, person_link, target_link, time, two_lines, typed,
};
use crate::ui::paths;
use staffroom_model::{AuditRow, Outcome, Overview, ProfileUpdate, UserRow};

#[component]
pub fn Feeds(overview: Signal<Overview>) -> impl IntoView {
    view! {
        <div class="feeds">
            <Panel title="Newest users" action=link(paths::USERS.to_owned(), "All users")>
                <Feed
                    items=Signal::derive(move || overview.read().newest_users.clone())
                    key=|user: &UserRow| user.person.id.clone()
                    item=sign_up
                    when_empty="Nobody has signed up yet."
                />
            </Panel>
            <Panel title="Staff actions" action=link(paths::AUDIT_CHANGES.to_owned(), "All changes")>
                <Feed
                    items=Signal::derive(move || overview.read().staff_actions.clone())
                    key=entry_key
                    item=staff_action
                    when_empty="Bans, grants, notes and edits will show here."
                />
            </Panel>
            <Panel title="Profile updates">
                <Feed
                    items=Signal::derive(move || overview.read().profile_updates.clone())
                    key=|update: &ProfileUpdate| format!("{} {}", update.person.id, update.time.unix_ms)
                    item=profile_update
                    when_empty="Changes to users’ accounts will show here."
                />
            </Panel>
        </div>
    }
    .into_any()
}

#[component]
fn Feed<T: Clone + PartialEq + Send + Sync + 'static>(
    items: Signal<Vec<T>>,
    key: fn(&T) -> String,
    item: fn(T) -> AnyView,
    when_empty: &'static str,
) -> impl IntoView {
    view! {
        <Show when=move || !items.read().is_empty() fallback=move || nothing(when_empty)>
            <ul class="list">{keyed(move || items.get(), key, item)}</ul>
        </Show>
    }
}

fn sign_up(user: UserRow) -> AnyView {
    list_item(
        person_link(&user.person, email_line(&user.person)),
        time(user.created),
    )
}

fn staff_action(entry: AuditRow) -> AnyView {
    let trouble = (entry.outcome != Outcome::Success).then(|| outcome_badge(entry.outcome));
    let what = view! { {action_label(&entry)} " " {trouble} };
    let target = target_link(&entry);
    let separator = target.is_some().then_some(" · ");
    let who = view! { {target} {separator} {typed(actor_label(&entry))} };
    list_item(
        two_lines(what.into_any(), Some(who.into_any())),
        time(entry.time),
    )
}

fn profile_update(update: ProfileUpdate) -> AnyView {
    let fields = typed(format!("Changed {}", update.fields.join(", ")));
    list_item(person_link(&update.person, Some(fields)), time(update.time))
}
