//! Corrections to a user's profile: their name and ids, their picture, and an address or number.

use icondata_lu::LuX;
use leptos::prelude::*;

use super::PageUser;
use crate::api;
use crate::ui::components::{
    Button, ConfirmationDialog, Confirmed, Dialogs, IconButton, ReasonField, TextField, Tone,
};
use crate::ui::hooks::shared;
use staffroom_model::{Action, ErrorCode, Facts, Person, ProfileEdit, UserProfile, refuse_if};

#[component]
pub fn EditProfileButton(user: PageUser) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let blocked = Signal::derive(move || user.profile.read().why_not(Action::UpdateProfile));
    let dialog = |profile| view! { <EditProfileDialog profile /> }.into_any();
    view! {
        <Button label="Edit profile" tone=Tone::Warning blocked on_press=move |()| user.open_dialog(dialogs, dialog) in_palette=true />
    }
}

/// One field of the dialog: what it showed at first, and what it holds now.
#[derive(Clone, Copy)]
struct Field {
    shown: StoredValue<String>,
    typed: RwSignal<String>,
}

impl Field {
    fn new(value: &Option<String>) -> Self {
        let value = value.clone().unwrap_or_default();
        Self {
            shown: StoredValue::new(value.clone()),
            typed: RwSignal::new(value),
        }
    }

    /// Only what was edited is sent, so a colleague's change to another field stands.
    fn if_edited(self) -> Option<String> {
        Some(self.typed.get_untracked()).filter(|typed| *typed != *self.shown.read_value())
    }
}

#[component]
fn EditProfileDialog(profile: UserProfile) -> impl IntoView {
    let person = profile.detail.row.person.clone();
    let id = person.id.clone();
    let first_name = Field::new(&profile.first_name);
    let last_name = Field::new(&profile.last_name);
    let username = Field::new(&profile.detail.row.username);
    let external_id = Field::new(&profile.detail.external_id);
    let edit = move || ProfileEdit {
        first_name: first_name.if_edited(),
        last_name: last_name.if_edited(),
        username: username.if_edited(),
        external_id: external_id.if_edited(),
    };
    let check = move |()| {
        refuse_if(
            edit() == ProfileEdit::default(),
            ErrorCode::NoChange,
            "Nothing has been edited.",
        )
    };
    // One rule covers all of a user's identifiers.
    let blocked = StoredValue::new(profile.why_not(Action::RemoveIdentifier));
    let identifiers = move || match blocked.get_value() {
        Some(why) => {
            view! { <p class="hint">"You cannot edit their username or external ID. " {why}</p> }
                .into_any()
        }
        None => view! {
            <TextField label="Username" value=username.typed is_code=true />
            <TextField label="External ID" value=external_id.typed is_code=true />
        }
        .into_any(),
    };
    view! {
        <ConfirmationDialog
            title="Edit this profile"
            consequence="It changes at Clerk at once. A field that you empty is cleared."
            button="Save profile"
            done="Profile saved"
            only_if=Facts::of_user(&profile.detail)
            person
            check
            on_confirm=move |form: Confirmed| api::update_profile(id.clone(), form.reason, edit())
        >
            <TextField label="First name" value=first_name.typed />
            <TextField label="Last name" value=last_name.typed />
            {identifiers()}
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RemovePictureDialog(person: Person, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Remove their picture?"
            consequence="It is deleted at Clerk for good. They can upload another."
            button="Remove picture"
            done="Picture removed"
            person
            only_if
            on_confirm=move |form: Confirmed| api::remove_profile_image(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

/// `value` is an address or a number.
#[component]
pub fn RemoveIdentifierButton(user: PageUser, value: String) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let blocked = Signal::derive(move || user.profile.read().why_not(Action::RemoveIdentifier));
    let label = format!("Remove {value}");
    let value = StoredValue::new(value);
    let open = move |()| {
        let value = value.get_value();
        user.open_dialog(dialogs, move |profile| {
            view! { <RemoveIdentifierDialog profile value=value.clone() /> }.into_any()
        });
    };
    view! { <IconButton label icon=LuX blocked on_press=open /> }
}

#[component]
fn RemoveIdentifierDialog(profile: UserProfile, value: String) -> impl IntoView {
    let only_if = Facts::of_user(&profile.detail);
    let person = profile.detail.row.person;
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Remove this from their account?"
            consequence="They can no longer sign in or get codes with it. Only they can add it back."
            button="Remove"
            done="Removed from their account"
            summary=value.clone()
            person
            only_if
            on_confirm=move |form: Confirmed| api::remove_identifier(id.clone(), value.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
