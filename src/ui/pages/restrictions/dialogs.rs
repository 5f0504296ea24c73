//! The dialogs that add to a list and remove from it.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{ConfirmationDialog, Confirmed, ReasonField};
use staffroom_model::{Restriction, RestrictionList};

#[component]
pub fn AddDialog(list: RestrictionList, identifier: String, summary: String) -> impl IntoView {
    let (title, consequence, button, done) = match list {
        RestrictionList::Block => (
            "Block this pattern?",
            "Nobody new can sign up with it. Existing users are not banned.",
            "Block",
            "Added to the blocklist",
        ),
        RestrictionList::Allow => (
            "Allow this pattern?",
            "People can sign up with it, even if it is blocked too. Nobody is mailed.",
            "Allow",
            "Added to the allowlist",
        ),
    };
    let add = move |form: Confirmed| api::add_restriction(list, identifier.clone(), form.reason);
    view! {
        <ConfirmationDialog title consequence button done summary on_confirm=add>
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RemoveDialog(list: RestrictionList, entry: Restriction) -> impl IntoView {
    let Restriction { id, identifier, .. } = entry;
    let (title, consequence) = match list {
        RestrictionList::Block => (
            "Remove this from the blocklist?",
            "People can sign up with it again. Nobody is unbanned.",
        ),
        RestrictionList::Allow => (
            "Remove this from the allowlist?",
            "While the list is on, they can no longer sign up. If this is its last entry, nobody can.",
        ),
    };
    let remove = move |form: Confirmed| api::remove_restriction(list, id.clone(), form.reason);
    view! {
        <ConfirmationDialog title consequence button="Remove" done="Removed from the list" summary=identifier on_confirm=remove>
            <ReasonField />
        </ConfirmationDialog>
    }
}
