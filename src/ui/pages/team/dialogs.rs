//! The dialogs that grant, change and revoke staff access.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    ConfirmationDialog, Confirmed, NEW_LENGTHS, ReasonField, SelectChoices, SelectField, TextField,
    Until, UntilField,
};
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{Action, Facts, Member, Person};

const ROLES: SelectChoices = &[
    ("viewer", "Viewer: can only read"),
    ("support", "Support: also notes, tags and bans"),
    ("admin", "Admin: everything, the team included"),
];

/// A role field's value, starting at the role that new members get.
fn default_role() -> RwSignal<String> {
    let viewer: Viewer = shared();
    let role = untrack(|| viewer.with(|layout| layout.default_role.name()));
    RwSignal::new(role.to_owned())
}

#[component]
pub fn AddMemberDialog() -> impl IntoView {
    let email = RwSignal::new(String::new());
    let role = default_role();
    let until = Until::default();
    let add = move |form: Confirmed| {
        let role = role.get_untracked();
        api::add_staff_member(email.get_untracked(), form.reason, role, until.argument())
    };
    view! {
        <ConfirmationDialog
            title="Add a staff member"
            consequence="They need an account whose verified primary email is on a staff domain. \
                         They will be able to see every user."
            button="Grant access"
            done="Staff access granted"
            guard=Action::GrantStaffAccess.approval_group()
            on_confirm=add
        >
            <TextField label="Email" value=email is_code=true />
            <ReasonField />
            <SelectField label="Role" value=role choices=ROLES />
            <UntilField label="Access lasts" value=until />
        </ConfirmationDialog>
    }
}

#[component]
pub fn GrantDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    let role = default_role();
    let until = Until::default();
    let grant = move |form: Confirmed| {
        let role = role.get_untracked();
        api::grant_staff_access(id.clone(), form.reason, role, until.argument())
    };
    view! {
        <ConfirmationDialog
            title="Grant staff access?"
            consequence="They will be able to see every user, and to do what their role allows."
            button="Grant access"
            done="Staff access granted"
            guard=Action::GrantStaffAccess.approval_group()
            person
            only_if
            on_confirm=grant
        >
            <ReasonField />
            <SelectField label="Role" value=role choices=ROLES />
            <UntilField label="Access lasts" value=until />
        </ConfirmationDialog>
    }
}

#[component]
pub fn ChangeRoleDialog(member: Member) -> impl IntoView {
    let id = member.person.id.clone();
    let only_if = Facts::of_member(&member);
    let role = RwSignal::new(member.role.name().to_owned());
    let until = Until::default();
    let change = move |form: Confirmed| {
        let role = role.get_untracked();
        api::change_role(id.clone(), form.reason, role, until.argument())
    };
    view! {
        <ConfirmationDialog
            title="Change role or end"
            consequence="It applies from their next request."
            button="Change access"
            done="Access changed"
            guard=Action::ChangeRole.approval_group()
            person=member.person
            only_if
            on_confirm=change
        >
            <SelectField label="Role" value=role choices=ROLES />
            <UntilField label="Access lasts" value=until choices=NEW_LENGTHS />
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RevokeDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Revoke staff access?"
            consequence="They lose the dashboard at once, open tabs included. Their account remains."
            button="Revoke access"
            done="Staff access revoked"
            person
            only_if
            on_confirm=move |form: Confirmed| api::revoke_staff_access(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
