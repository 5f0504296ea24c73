use icondata_lu::{
    LuDoorClosed, LuInbox, LuLayers, LuLayoutDashboard, LuLogOut, LuScrollText, LuSettings,
    LuShieldCheck, LuUsers,
};
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::saved_views::SavedViews;
use super::{Icon, Toasts, person_summary, reactive, when};
use crate::ui::hooks::{Submission, shared};
use crate::ui::{browser, paths};
use staffroom_model::{Person, Shell};

pub struct Section {
    pub path: &'static str,
    pub label: &'static str,
    /// What a page within it shows, if it has any.
    pub item: Option<&'static str>,
    icon: icondata_core::Icon,
}

const fn section(
    path: &'static str,
    label: &'static str,
    item: Option<&'static str>,
    icon: icondata_core::Icon,
) -> Section {
    Section {
        path,
        label,
        item,
        icon,
    }
}

static SECTIONS: [Section; 7] = [
    section(paths::OVERVIEW, "Overview", None, LuLayoutDashboard),
    section(paths::USERS, "Users", Some("User"), LuUsers),
    section(paths::BULK, "Bulk actions", Some("Bulk action"), LuLayers),
    section(paths::APPROVALS, "Approvals", None, LuInbox),
    section(paths::TEAM, "Team", None, LuShieldCheck),
    section(paths::AUDIT_LOG, "Audit log", Some("Entry"), LuScrollText),
    section(paths::SETTINGS, "Settings", None, LuSettings),
];

pub fn section_of(pathname: &str) -> Option<&'static Section> {
    let pathname = pathname.trim_end_matches('/');
    SECTIONS.iter().find(|section| {
        let rest = pathname.strip_prefix(section.path);
        rest.is_some_and(|rest| rest.is_empty() || section.item.is_some() && rest.starts_with('/'))
    })
}

#[component]
pub fn StaffSidebar(shell: Memo<Shell>) -> impl IntoView {
    let pathname = use_location().pathname;
    let item = move |section: &'static Section| {
        let is_current =
            move || section_of(&pathname.read()).is_some_and(|open| open.path == section.path);
        let is_inbox = section.path == paths::APPROVALS;
        let waiting = move || {
            shell
                .read()
                .waiting_requests
                .filter(|count| is_inbox && *count > 0)
        };
        let link = move || {
            view! {
                <a
                    href=section.path
                    aria-current=move || is_current().then_some("page")
                    aria-description=move || waiting().map(|count| format!("{count} waiting"))
                    data-count=move || waiting().map(|count| count.to_string())
                >
                    <Icon icon=section.icon />
                    <span>{section.label}</span>
                </a>
            }
            .into_any()
        };
        match is_inbox {
            true => when(move || shell.read().waiting_requests.is_some(), link),
            false => link(),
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
            <SavedViews shell />
            <div class="viewer">{reactive(viewer)} <SignOut /></div>
        </aside>
    }
    .into_any()
}

/// A real form, so that it works without JavaScript and before the WASM arrives.
#[component]
fn SignOut() -> impl IntoView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let sign_out = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        write.run(async move {
            if let Err(why) = browser::end_clerk_session().await {
                toasts.failure(&why.as_string().unwrap_or_default());
            }
            Ok(())
        });
    };
    view! {
        <form id="sign-out" method="post" action=paths::SIGN_OUT_FORM on:submit=sign_out>
            <button class="icon-button" aria-label="Sign out" title="Sign out">
                <Icon icon=LuLogOut />
            </button>
        </form>
    }
}
