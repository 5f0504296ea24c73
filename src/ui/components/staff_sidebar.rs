use icondata_lu::{
    LuDoorClosed, LuLayoutDashboard, LuLogOut, LuScrollText, LuSettings, LuShieldCheck, LuUsers,
};
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::{Icon, IconButton, Toasts, person_summary, reactive};
use crate::api;
use crate::model::{Person, Shell};
use crate::ui::erase::Erase;
use crate::ui::state::{Submission, shared};
use crate::ui::{browser, paths};

pub struct Section {
    pub path: &'static str,
    pub label: &'static str,
    icon: icondata_core::Icon,
}

static SECTIONS: [Section; 5] = [
    Section {
        path: paths::OVERVIEW,
        label: "Overview",
        icon: LuLayoutDashboard,
    },
    Section {
        path: paths::USERS,
        label: "Users",
        icon: LuUsers,
    },
    Section {
        path: paths::TEAM,
        label: "Team",
        icon: LuShieldCheck,
    },
    Section {
        path: paths::AUDIT_LOG,
        label: "Audit log",
        icon: LuScrollText,
    },
    Section {
        path: paths::SETTINGS,
        label: "Settings",
        icon: LuSettings,
    },
];

pub fn section_of(pathname: &str) -> Option<&'static Section> {
    let pathname = pathname.trim_end_matches('/');
    SECTIONS
        .iter()
        .find(|section| match pathname.strip_prefix(section.path) {
            Some(rest) => {
                rest.is_empty() || (section.path == paths::USERS && rest.starts_with('/'))
            }
            None => false,
        })
}

#[component]
pub fn StaffSidebar(shell: Memo<Shell>) -> impl IntoView {
    let pathname = use_location().pathname;
    let item = move |section: &'static Section| {
        let is_current =
            move || section_of(&pathname.read()).is_some_and(|open| open.path == section.path);
        view! {
            <a href=section.path aria-current=move || is_current().then_some("page")>
                <Icon icon=section.icon />
                <span>{section.label}</span>
            </a>
        }
    };
    let viewer = move || {
        let shell = shell.get();
        person_summary(&Person {
            id: shell.viewer_id,
            name: Some(shell.viewer_name).filter(|name| *name != shell.viewer_email),
            email: Some(shell.viewer_email),
            image_url: None,
        })
    };
    view! {
        <aside class="sidebar" aria-label="Staffroom">
            <a class="brand" href=paths::OVERVIEW>
                <span class="logo">
                    <Icon icon=LuDoorClosed />
                </span>
                "Staffroom"
            </a>
            <nav aria-label="Main">{SECTIONS.iter().map(item).collect_view()}</nav>
            <div class="viewer">{reactive(viewer)} <SignOut /></div>
        </aside>
    }
    .erased()
}

#[component]
fn SignOut() -> impl IntoView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let sign_out = move |()| {
        write.run(async move {
            // Failing to record it must not keep anyone signed in.
            _ = api::sign_out().await;
            if browser::end_clerk_session().await.is_err() {
                toasts.failure("Clerk did not answer, so you are still signed in. Try again.");
            }
            Ok(())
        });
    };
    view! { <IconButton label="Sign out" icon=LuLogOut on_press=sign_out /> }
}
