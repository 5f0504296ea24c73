//! The dialogs that decide a request or a scheduled deletion.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{ConfirmationDialog, Confirmed, ReasonField, Tone};
use staffroom_model::{Facts, Person, RequestRow};

#[component]
pub fn ApproveDialog(request: RequestRow) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Approve this request?"
            consequence="It takes effect at once, with your name beside theirs in the audit log."
            button="Approve request"
            done="Request approved"
            summary=request.effect
            person=request.target
            on_confirm=move |form: Confirmed| api::approve_request(request.id, form.reason)
        >
            <ReasonField optional=true />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RejectDialog(request: RequestRow) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Reject this request?"
            consequence="Nothing is changed. Whoever asked will see your reason."
            button="Reject request"
            done="Request rejected"
            tone=Tone::Accent
            summary=request.effect
            person=request.target
            on_confirm=move |form: Confirmed| api::reject_request(request.id, form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn WithdrawDialog(request: RequestRow) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Withdraw your request?"
            consequence="Nothing is changed, and you can ask again later."
            button="Withdraw request"
            done="Request withdrawn"
            tone=Tone::Accent
            summary=request.effect
            person=request.target
            on_confirm=move |_| api::withdraw_request(request.id)
        />
    }
}

#[component]
pub fn CancelDeletionDialog(
    person: Person,
    #[prop(optional, into)] summary: MaybeProp<String>,
    only_if: Facts,
) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Cancel the deletion?"
            consequence="They go back to how they were before it was scheduled."
            button="Keep user"
            done="Deletion cancelled"
            summary
            person
            only_if
            on_confirm=move |form: Confirmed| api::cancel_deletion(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn ConfirmDeletionDialog(person: Person, summary: String, only_if: Facts) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Confirm the deletion?"
            consequence="The user is deleted for good when the grace period ends, or at once if that \
                         has passed."
            button="Confirm deletion"
            done="Deletion confirmed"
            tone=Tone::Danger
            summary
            person
            only_if
            on_confirm=move |form: Confirmed| api::confirm_deletion(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
