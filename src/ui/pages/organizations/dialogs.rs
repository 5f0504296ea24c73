//! The dialogs that edit and delete an organisation.

use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::as_person;
use crate::api;
use crate::ui::components::{ConfirmationDialog, Confirmed, ReasonField, TextField, Tone};
use crate::ui::paths;
use staffroom_model::{Action, Organization, input};

#[component]
pub fn EditDialog(organization: Organization) -> impl IntoView {
    let person = as_person(&organization);
    let shown_seats = organization.seat_limit.to_string();
    let name = RwSignal::new(organization.name.clone());
    let seats = RwSignal::new(shown_seats.clone());
    // The server takes a blank field as "leave it", which is not what emptying one means.
    let check = move |()| {
        input::organization_name(&name.read_untracked())
            .and(input::seat_limit(&seats.read_untracked()))
            .map(drop)
    };
    // Only what was edited is sent: a plan may manage the seats, and a colleague may edit the other.
    let save = move |form: Confirmed| {
        let edited = |field: RwSignal<String>, shown: &str| {
            Some(field.get_untracked())
                .filter(|typed| typed != shown)
                .unwrap_or_default()
        };
        api::update_organization(
            organization.id.clone(),
            edited(name, &organization.name),
            edited(seats, &shown_seats),
            form.reason,
        )
    };
    view! {
        <ConfirmationDialog
            title="Edit this organisation"
            consequence="Pending invitations take seats too. Lowering the limit removes nobody."
            button="Save"
            done="Organisation saved"
            person
            check
            on_confirm=save
        >
            <TextField label="Name" value=name />
            <TextField label="Seat limit, or 0 for none" kind="number" value=seats />
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn DeleteDialog(organization: Organization) -> impl IntoView {
    let person = as_person(&organization);
    let id = organization.id.clone();
    let confirm = RwSignal::new(String::new());
    let navigate = use_navigate();
    let delete = move |form: Confirmed| {
        let deleting = api::delete_organization(id.clone(), form.reason, confirm.get_untracked());
        let navigate = navigate.clone();
        async move {
            let request = deleting.await?;
            if request.is_none() {
                navigate(
                    paths::ORGANIZATIONS,
                    NavigateOptions {
                        replace: true,
                        ..Default::default()
                    },
                );
            }
            Ok(request)
        }
    };
    view! {
        <ConfirmationDialog
            title="Delete this organisation?"
            consequence="It is removed for good, with its memberships and invitations. Its members keep their accounts."
            button="Delete organisation"
            done="Organisation deleted"
            tone=Tone::Danger
            guard=Action::DeleteOrganization.approval_group()
            person
            check=move |()| organization.must_be_named_by(&confirm.read_untracked())
            on_confirm=delete
        >
            <ReasonField />
            <TextField label="To confirm, type its name or ID" value=confirm is_code=true />
        </ConfirmationDialog>
    }
}
