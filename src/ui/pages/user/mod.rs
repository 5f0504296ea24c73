//! One user's page: their state, the actions on them, and tabs that each make their own read.

mod action_bar;
mod actions;
mod edits;
mod metadata;
mod notes;
mod organizations;
mod profile;
mod related;
mod reveal;
mod seen;
mod sessions;
mod sign_in;
mod status;
mod tags;
mod timeline;

use futures::FutureExt;
use leptos::prelude::*;

use super::billing::BillingTab;
use super::not_found::Missing;
use crate::api;
use crate::ui::components::{Dialogs, LinkButton, TabList, UserCard, tabs};
use crate::ui::hooks::{LiveRead, Params, path_part, use_page_title};
use crate::ui::paths;
use action_bar::ActionBar;
use metadata::MetadataTab;
use profile::ProfileTab;
use related::RelatedTab;
use reveal::RevealNotice;
use seen::SeenTab;
use sessions::SessionsTab;
use staffroom_model::{ErrorCode, Topic, UserDetail, UserProfile};
use status::UserStatus;
use timeline::TimelineTab;
#[cfg(feature = "ssr")]
pub use {sessions::SessionsView, timeline::TimelineView};

const TABS: TabList = &[
    ("", "Profile"),
    ("sessions", "Sessions"),
    ("billing", "Billing"),
    ("related", "Related"),
    ("metadata", "Metadata"),
    ("timeline", "Timeline"),
    ("seen", "Seen by"),
];

/// The user on the page, kept current.
#[derive(Clone, Copy)]
struct PageUser {
    profile: Memo<UserProfile>,
    detail: Memo<UserDetail>,
    read: LiveRead<UserProfile>,
}

impl PageUser {
    fn new(profile: Memo<UserProfile>, read: LiveRead<UserProfile>) -> Self {
        Self {
            profile,
            detail: Memo::new(move |_| profile.read().detail.clone()),
            read,
        }
    }

    fn id(self) -> String {
        self.detail.read_untracked().row.person.id.clone()
    }

    /// Opens a dialog about the user as they are now shown, and reads them again after its write.
    fn open_dialog(
        self,
        dialogs: Dialogs,
        dialog: impl Fn(UserProfile) -> AnyView + Send + Sync + 'static,
    ) {
        let shown = self.profile.get_untracked();
        dialogs.open_wrapped(
            move |write| self.read.writing(write).boxed_local(),
            move || dialog(shown.clone()),
        );
    }

    /// Changes what is shown ahead of the server's next answer.
    fn edit(self, edit: impl FnOnce(&mut UserDetail)) {
        self.read.edit(|profile| edit(&mut profile.detail));
    }
}

#[component]
pub fn UserPage() -> impl IntoView {
    let id = path_part("id");
    move || view! { <UserOrMissing id=id.get() /> }
}

#[component]
fn UserOrMissing(id: String) -> impl IntoView {
    let params = Params::of_this_page();
    let id = StoredValue::new(id);
    let read = LiveRead::new(move || api::get_user_profile(id.get_value()))
        .deciding_status()
        .following(
            &[Topic::Users, Topic::Notes, Topic::Team],
            Some(&id.get_value()),
        );
    let is_missing = move || {
        let code = read.error().map(|error| error.code);
        code == Some(ErrorCode::NotFound)
    };
    let page =
        move |profile| view! { <User user=PageUser::new(profile, read) params /> }.into_any();
    read.once_answered(move || {
        view! {
            <Show when=is_missing fallback=move || read.show(10, page)>
                <NoSuchUser id=id.get_value() />
            </Show>
        }
        .into_any()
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
fn User(user: PageUser, params: Params) -> impl IntoView {
    let row = Memo::new(move |_| user.detail.read().row.clone());
    use_page_title(Memo::new(move |_| row.read().person.label().to_owned()));
    let (tab, links) = tabs(params, "tab", "About this user", TABS);
    // A tab reads again when a reveal begins or ends.
    let shown = Memo::new(move |_| (tab.get(), user.profile.read().revealed_until.is_some()));
    let content = move |tab| match tab {
        "sessions" => view! { <SessionsTab id=user.id() params /> }.into_any(),
        "billing" => view! { <BillingTab payer_id=user.id() params /> }.into_any(),
        "related" => view! { <RelatedTab id=user.id() /> }.into_any(),
        "metadata" => view! { <MetadataTab user /> }.into_any(),
        "timeline" => view! { <TimelineTab id=user.id() params /> }.into_any(),
        "seen" => view! { <SeenTab id=user.id() params /> }.into_any(),
        _ => view! { <ProfileTab user params /> }.into_any(),
    };
    view! {
        <UserCard user=row>
            <ActionBar user />
        </UserCard>
        <UserStatus user />
        <RevealNotice user />
        {links}
        {move || content(shown.get().0)}
    }
}
