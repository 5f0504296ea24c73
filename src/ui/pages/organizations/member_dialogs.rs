//! The dialogs that change who is in an organisation.

use leptos::prelude::*;

use super::as_person;
use crate::api;
use crate::ui::components::{
    Choice, ChoiceField, ConfirmationDialog, Confirmed, ReasonField, TextField,
};
use crate::ui::format;
use staffroom_model::{
    Invitation, Organization, OrganizationDetail, OrganizationMember, OrganizationRole,
};

/// A role field's state, and a way to show the field.
#[derive(Clone, Copy)]
struct RoleChoice {
    key: RwSignal<String>,
    choices: StoredValue<Vec<Choice>>,
}

impl RoleChoice {
    /// Starts at `current`, or else at a role that is no admin's.
    fn new(roles: &[OrganizationRole], current: Option<&str>) -> Self {
        let keys = || roles.iter().map(|role| role.key.as_str());
        let wanted = current.unwrap_or("org:member");
        let start = keys()
            .find(|key| *key == wanted)
            .or(keys().find(|key| *key != "org:admin"))
            .or(keys().next());
        let choice = |role: &OrganizationRole| (role.key.clone(), format::humanized(&role.name));
        Self {
            key: RwSignal::new(start.unwrap_or_default().to_owned()),
            choices: StoredValue::new(roles.iter().map(choice).collect()),
        }
    }

    fn field(self) -> impl IntoView {
        view! { <ChoiceField label="Role" value=self.key choices=self.choices.get_value() /> }
    }
}

#[component]
pub fn AddMemberDialog(detail: OrganizationDetail) -> impl IntoView {
    let id = detail.organization.id.clone();
    let user = RwSignal::new(String::new());
    let role = RoleChoice::new(&detail.roles, None);
    let add = move |form: Confirmed| {
        api::add_organization_member(
            id.clone(),
            user.get_untracked(),
            role.key.get_untracked(),
            form.reason,
        )
    };
    view! {
        <ConfirmationDialog
            title="Add a member"
            consequence="They join at once, with no invitation, and can see what the organisation holds. Check that it agrees."
            button="Add member"
            done="Member added"
            person=as_person(&detail.organization)
            on_confirm=add
        >
            <TextField label="Email or user ID" value=user is_code=true />
            {role.field()}
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn InviteDialog(detail: OrganizationDetail) -> impl IntoView {
    let id = detail.organization.id.clone();
    let email = RwSignal::new(String::new());
    let role = RoleChoice::new(&detail.roles, None);
    let invite = move |form: Confirmed| {
        api::invite_to_organization(
            id.clone(),
            email.get_untracked(),
            role.key.get_untracked(),
            form.reason,
        )
    };
    view! {
        <ConfirmationDialog
            title="Invite to this organisation"
            consequence="Clerk mails them a link that lasts 30 days. The invitation takes a seat meanwhile."
            button="Send invitation"
            done="Invitation sent"
            person=as_person(&detail.organization)
            on_confirm=invite
        >
            <TextField label="Email" value=email is_code=true />
            {role.field()}
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn ChangeRoleDialog(detail: OrganizationDetail, member: OrganizationMember) -> impl IntoView {
    let Organization { id, name, .. } = detail.organization;
    let user_id = member.person.id.clone();
    let role = RoleChoice::new(&detail.roles, Some(&member.role.key));
    let change = move |form: Confirmed| {
        api::change_organization_role(
            id.clone(),
            user_id.clone(),
            role.key.get_untracked(),
            form.reason,
        )
    };
    view! {
        <ConfirmationDialog
            title="Change their role?"
            consequence="An admin controls the organisation’s members and billing. Check that it agrees."
            button="Change role"
            done="Role changed"
            summary=name
            person=member.person
            on_confirm=change
        >
            {role.field()}
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RemoveMemberDialog(organization: Organization, member: OrganizationMember) -> impl IntoView {
    let Organization { id, name, .. } = organization;
    let user_id = member.person.id.clone();
    view! {
        <ConfirmationDialog
            title="Remove this member?"
            consequence="They lose access to the organisation, and keep their account."
            button="Remove member"
            done="Member removed"
            summary=name
            person=member.person
            on_confirm=move |form: Confirmed| api::remove_organization_member(id.clone(), user_id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RevokeDialog(organization_id: String, invitation: Invitation) -> impl IntoView {
    let Invitation { id, email, .. } = invitation;
    view! {
        <ConfirmationDialog
            title="Revoke this invitation?"
            consequence="Its link stops working, and its seat is freed."
            button="Revoke invitation"
            done="Invitation revoked"
            summary=email
            on_confirm=move |form: Confirmed| api::revoke_organization_invitation(organization_id.clone(), id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
