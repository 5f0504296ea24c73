//! One user: a card with the actions, and tabs that each make their own read.

mod actions;
mod metadata;
mod notes;
mod profile;
mod tags;
mod timers;

use leptos::prelude::*;

use super::not_found::Missing;
use crate::api;
use crate::ui::components::{LinkButton, Panel, UserCard, link, reactive};
use crate::ui::hooks::{LiveRead, Params, path_part, use_page_title};
use crate::ui::paths;
use crate::ui::served::Served;
use actions::UserActions;
use metadata::MetadataTab;
use profile::ProfileTab;
use staffroom_model::{ErrorCode, ServedView, Topic, UserDetail};
use timers::Timers;

/// Each tab's name in the address, and its label.
const TABS: [(&str, &str); 4] = [
    ("", "Profile"),
    ("sessions", "Sessions"),
    ("metadata", "Metadata"),
    ("timeline", "Timeline"),
];

/// The user on the page.
#[derive(Clone, Copy)]
struct Shown {
    detail: Memo<UserDetail>,
    read: LiveRead<UserDetail>,
}

impl Shown {
    fn id(self) -> String {
        self.detail.read_untracked().row.person.id.clone()
    }
}

#[component]
pub fn UserPage() -> impl IntoView {
    let id = path_part("id");
    view! {
        {reactive(move || view! { <UserOrMissing id=id.get() /> }.into_any())}
    }
}

#[component]
fn UserOrMissing(id: String) -> impl IntoView {
    let params = Params::of_this_page();
    let wanted = id.clone();
    let read = LiveRead::new(move || api::get_user(wanted.clone()))
        .deciding_status()
        .following(&[Topic::Users, Topic::Notes, Topic::Team], Some(&id));
    read.once_answered(move || {
        let is_missing = Memo::new(move |_| {
            read.error()
                .is_some_and(|error| error.code == ErrorCode::NotFound)
        });
        reactive(move || {
            if is_missing.get() {
                view! { <NoSuchUser id=id.clone() /> }.into_any()
            } else {
                read.show(10, move |detail| {
                    view! { <User user=Shown { detail, read } params /> }.into_any()
                })
            }
        })
    })
}

#[component]
fn NoSuchUser(id: String) -> impl IntoView {
    let history = paths::with_query(paths::AUDIT_LOG, &[("target", &id)]);
    view! {
        <Missing title="User not found" text="No user has this ID. They may have been deleted.">
            <LinkButton href=paths::USERS label="Back to users" />
            <LinkButton href=history label="Look in the audit log" />
        </Missing>
    }
}

#[component]
fn User(user: Shown, params: Params) -> impl IntoView {
    let row = Memo::new(move |_| user.detail.read().row.clone());
    use_page_title(Signal::derive(move || row.read().person.label().to_owned()));
    let tab = Memo::new(move |_| {
        let wanted = params.get("tab");
        TABS.into_iter()
            .find(|(name, _)| *name == wanted)
            .map_or("", |(name, _)| name)
    });
    let tab_link = move |(name, label): (&'static str, &'static str)| {
        view! {
            <a
                href=paths::with_query(&params.path(), &[("tab", name)])
                aria-current=move || (tab.get() == name).then_some("page")
            >
                {label}
            </a>
        }
    };
    let content = move || match tab.get() {
        "sessions" => view! { <SessionsTab id=user.id() /> }.into_any(),
        "metadata" => view! { <MetadataTab user /> }.into_any(),
        "timeline" => view! { <TimelineTab id=user.id() params /> }.into_any(),
        _ => view! { <ProfileTab user /> }.into_any(),
    };
    view! {
        <UserCard user=row>
            <UserActions user />
        </UserCard>
        <Timers user />
        <nav class="tabs" aria-label="About this user">
            {TABS.map(tab_link)}
        </nav>
        {reactive(content)}
    }
}

#[component]
fn SessionsTab(id: String) -> impl IntoView {
    view! {
        <Panel title="Sessions" hint="Straight from Clerk, and read-only.">
            // A ban ends the user's sessions.
            <Served view=ServedView::Sessions id follows=&[Topic::Users] class="results" lines=3 />
        </Panel>
    }
}

#[component]
fn TimelineTab(id: String, params: Params) -> impl IntoView {
    let query = Memo::new(move |previous: Option<&String>| match previous {
        // Leaving the tab drops the cursor; that must not cost a read.
        Some(previous) if params.get("tab") != "timeline" => previous.clone(),
        _ => params.query_of(&["after"]),
    });
    let in_log = link(
        paths::with_query(paths::AUDIT_LOG, &[("target", &id)]),
        "Open in the audit log",
    );
    let follows = &[Topic::Audit, Topic::Users];
    view! {
        <Panel title="Timeline" hint="Account changes, staff actions and who looked." action=in_log>
            <Served view=ServedView::Timeline id query follows class="results" lines=6 />
        </Panel>
    }
}
