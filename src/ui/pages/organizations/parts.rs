//! An organisation's members, invitations and domains.

use icondata_lu::{LuGlobe, LuMail, LuUsers};
use leptos::prelude::*;

use super::member_dialogs::{ChangeRoleDialog, RemoveMemberDialog, RevokeDialog};
use crate::api;
use crate::ui::components::{
    DialogButton, FilterForm, Filters, LiveList, SearchFilter, Tone, action_button, badge,
    email_line, list_query, live_results, person_link, row_actions, time, two_lines, typed,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Params};
use crate::ui::pages::invitations::{InvitationStatusFilter, allowance_line, invitation_status};
use staffroom_model::{
    Action, Invitation, InvitationStatus, MemberRow, OrganizationDetail, OrganizationDomain, Topic,
    WithAllowance,
};

const MEMBERS: LiveList = LiveList {
    label: "Members",
    noun: "member",
    columns: &["Member", "Role", "Joined", "Actions"],
    icon: LuUsers,
    empty: ("No members", "Add a user as an admin, or invite one."),
};

const INVITATIONS: LiveList = LiveList {
    label: "Invitations",
    noun: "invitation",
    columns: &["Address", "Status", "Sent", "Actions"],
    icon: LuMail,
    empty: (
        "No invitations",
        "Those that a verified domain sends by itself are not listed.",
    ),
};

const DOMAINS: LiveList = LiveList {
    label: "Domains",
    noun: "domain",
    columns: &["Domain", "Status", "How people there join"],
    icon: LuGlobe,
    empty: (
        "No domains",
        "Only the organisation’s own admins can add one.",
    ),
};

#[component]
pub fn MembersTab(detail: Memo<OrganizationDetail>, params: Params) -> impl IntoView {
    let id = detail.get_untracked().organization.id;
    let query = list_query(params);
    let own_id = id.clone();
    let read = LiveRead::new(move || api::list_organization_members(own_id.clone(), query.get()))
        .following(&[Topic::Actions], Some(&id));
    let filters = Filters::new(params, &["q"]);
    view! {
        <FilterForm filters label="Filter members">
            <SearchFilter filters name="q" label="Search members" placeholder="Name, email or user ID" />
        </FilterForm>
        {live_results(read, move |list| MEMBERS.view(params, list, |row| member_row(detail, row)))}
    }
}

fn member_row(detail: Memo<OrganizationDetail>, row: MemberRow) -> (String, Vec<AnyView>) {
    let MemberRow {
        member,
        change_blocked,
    } = row;
    let (changed, removed) = (member.clone(), member.clone());
    let change = move || view! { <ChangeRoleDialog detail=detail.get() member=changed.clone() /> };
    let remove = move || view! { <RemoveMemberDialog organization=detail.get().organization member=removed.clone() /> };
    let change = view! {
        <DialogButton label="Change role" tone=Tone::Warning blocked=Signal::stored(change_blocked) changes=Topic::Actions dialog=change />
    };
    let cells = vec![
        person_link(&member.person, email_line(&member.person)),
        typed(format::humanized(&member.role.name)),
        member.joined.map(time).into_any(),
        row_actions(vec![
            change.into_any(),
            action_button("Remove", Action::RemoveOrganizationMember, remove),
        ]),
    ];
    (member.person.id, cells)
}

#[component]
pub fn InvitationsTab(id: String, params: Params) -> impl IntoView {
    let id = StoredValue::new(id);
    let query = list_query(params);
    let read =
        LiveRead::new(move || api::list_organization_invitations(id.get_value(), query.get()))
            .following(&[Topic::Actions], Some(&id.get_value()));
    let filters = Filters::new(params, &["q", "status", "tab"]).within_tab("tab");
    let body = move |found: WithAllowance<Invitation>| {
        let table = INVITATIONS.view(params, found.list, |one| {
            invitation_row(id.get_value(), one)
        });
        view! { {allowance_line(&found.allowance)} {table} }.into_any()
    };
    view! {
        <FilterForm filters label="Filter invitations">
            <SearchFilter filters name="q" label="Search invitations" placeholder="A whole address" whole=true />
            <InvitationStatusFilter filters any="Any status" />
        </FilterForm>
        {live_results(read, body)}
    }
}

fn invitation_row(organization_id: String, invitation: Invitation) -> (String, Vec<AnyView>) {
    let revoked = invitation.clone();
    let revoke = move || view! { <RevokeDialog organization_id=organization_id.clone() invitation=revoked.clone() /> };
    let is_pending = invitation.status == Some(InvitationStatus::Pending);
    let revoke =
        is_pending.then(|| action_button("Revoke", Action::RevokeOrganizationInvitation, revoke));
    let role = invitation
        .role
        .as_ref()
        .map(|role| typed(format::humanized(role)));
    let cells = vec![
        two_lines(typed(&invitation.email), role),
        invitation_status(&invitation),
        time(invitation.created),
        row_actions(Vec::from_iter(revoke)),
    ];
    (invitation.id, cells)
}

#[component]
pub fn DomainsTab(id: String, params: Params) -> impl IntoView {
    let query = list_query(params);
    let read = LiveRead::new(move || api::list_organization_domains(id.clone(), query.get()));
    live_results(read, move |list| DOMAINS.view(params, list, domain_row))
}

fn domain_row(domain: OrganizationDomain) -> (String, Vec<AnyView>) {
    let status = if domain.verified {
        badge(Tone::Good, "Verified")
    } else {
        badge(Tone::Neutral, "Unverified")
    };
    let joining = match domain.enrollment_mode.as_str() {
        "manual_invitation" => "Only by invitation".to_owned(),
        "automatic_invitation" => "Invited automatically".to_owned(),
        "automatic_suggestion" => "May ask to join".to_owned(),
        "enterprise_sso" => "Through single sign-on".to_owned(),
        other => format::humanized(other),
    };
    let cells = vec![typed(&domain.name), status, typed(joining)];
    (domain.name, cells)
}
