//! One organisation's page: its head and actions, and tabs that each make their own read.

use icondata_lu::{LuPencil, LuScrollText, LuTrash2};
use leptos::prelude::*;
use leptos_router::hooks::use_navigate;

use super::dialogs::{DeleteDialog, EditDialog};
use super::member_dialogs::{AddMemberDialog, InviteDialog};
use super::parts::{DomainsTab, InvitationsTab, MembersTab};
use super::{as_person, seats};
use crate::api;
use crate::ui::components::{
    DialogButton, Dialogs, LinkButton, Menu, MenuItem, TabList, Tone, avatar, code, tabs, typed,
    unavailable,
};
use crate::ui::hooks::{LiveRead, Params, Viewer, path_part, shared, use_page_title};
use crate::ui::pages::billing::BillingTab;
use crate::ui::pages::not_found::Missing;
use crate::ui::{format, paths};
use staffroom_model::{Action, Availability, ErrorCode, OrganizationDetail, Topic};

const TABS: TabList = &[
    ("", "Members"),
    ("invitations", "Invitations"),
    ("domains", "Domains"),
    ("billing", "Billing"),
];

#[component]
pub fn OrganizationPage() -> impl IntoView {
    let id = path_part("organization");
    move || view! { <OrganizationOrMissing id=id.get() /> }
}

#[component]
fn OrganizationOrMissing(id: String) -> impl IntoView {
    let params = Params::of_this_page();
    let id = StoredValue::new(id);
    let read = LiveRead::new(move || api::get_organization(id.get_value()))
        .deciding_status()
        .following(&[Topic::Actions], Some(&id.get_value()));
    let is_missing = move || {
        read.error()
            .is_some_and(|error| error.code == ErrorCode::NotFound)
    };
    let page = move |answer: Memo<Availability<OrganizationDetail>>| match answer.get_untracked() {
        Availability::Available(first) => {
            let detail = Memo::new(move |_| answer.read().available().unwrap_or(&first).clone());
            view! { <Organization detail params /> }.into_any()
        }
        Availability::Unavailable(why) => unavailable(why),
    };
    read.once_answered(move || {
        view! {
            <Show when=is_missing fallback=move || read.show(8, page)>
                <Missing title="Organisation not found" text="No organisation has this ID. It may have been deleted.">
                    <LinkButton href=paths::ORGANIZATIONS label="Back to organisations" />
                    <LinkButton href=history(&id.get_value()) label="Look in the audit log" />
                </Missing>
            </Show>
        }
        .into_any()
    })
}

/// A search rather than a filter, as a member's entries have the member as their target.
fn history(id: &str) -> String {
    paths::with_query(paths::AUDIT_LOG, &[("q", id), ("reads", "refused")])
}

#[component]
fn Organization(detail: Memo<OrganizationDetail>, params: Params) -> impl IntoView {
    let organization = Memo::new(move |_| detail.read().organization.clone());
    use_page_title(Memo::new(move |_| organization.get().name));
    let id = move || organization.get_untracked().id;
    let (tab, links) = tabs(params, "tab", "About this organisation", TABS);
    let content = move |tab| match tab {
        "invitations" => view! { <InvitationsTab id=id() params /> }.into_any(),
        "domains" => view! { <DomainsTab id=id() params /> }.into_any(),
        "billing" => view! { <BillingTab payer_id=id() params /> }.into_any(),
        _ => view! { <MembersTab detail params /> }.into_any(),
    };
    let size = move || {
        let organization = organization.read();
        let members = organization
            .members
            .map(|members| format::counted(members, "member"));
        Vec::from_iter(members.into_iter().chain([seats(&organization)])).join(" · ")
    };
    view! {
        <section class="user-card" aria-label="Summary">
            {move || avatar(&as_person(&organization.read()))}
            <div class="identity">
                <div class="name"><h1>{move || typed(organization.get().name)}</h1></div>
                <div class="handles"><span>{size}</span> {code(id())}</div>
            </div>
            <div class="actions"><Actions detail /></div>
        </section>
        {links}
        {move || content(tab.get())}
    }
    .into_any()
}

#[component]
fn Actions(detail: Memo<OrganizationDetail>) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let changes = Topic::Actions;
    let navigate = use_navigate();
    let show_history = Callback::new(move |()| {
        navigate(
            &history(&detail.read_untracked().organization.id),
            Default::default(),
        )
    });
    let edit = move || view! { <EditDialog organization=detail.get().organization /> };
    let delete = move || view! { <DeleteDialog organization=detail.get().organization /> };
    view! {
        <DialogButton
            label="Add member"
            tone=Tone::Warning
            blocked=viewer.why_not(Action::AddOrganizationMember)
            in_palette=true
            changes
            dialog=move || view! { <AddMemberDialog detail=detail.get() /> }
        />
        <DialogButton
            label="Invite"
            tone=Tone::Warning
            blocked=viewer.why_not(Action::InviteToOrganization)
            in_palette=true
            changes
            dialog=move || view! { <InviteDialog detail=detail.get() /> }
        />
        <Menu label="More actions">
            <MenuItem label="Show in the audit log" icon=LuScrollText on_press=show_history />
            <MenuItem
                label="Rename or change seats"
                icon=LuPencil
                blocked=viewer.why_not(Action::UpdateOrganization)
                on_press=move |()| dialogs.open(changes, edit)
            />
            <MenuItem
                label="Delete"
                icon=LuTrash2
                tone=Tone::Danger
                blocked=viewer.why_not(Action::DeleteOrganization)
                on_press=move |()| dialogs.open(changes, delete)
            />
        </Menu>
    }
}
