//! The dialogs that start and cancel a bulk run.

use leptos::prelude::*;

use super::labels::effect;
use crate::api;
use crate::ui::components::{ConfirmationDialog, Confirmed, ReasonField, Tone};
use staffroom_model::{Action, BulkAction, BulkRun, Facts};

#[component]
pub fn StartDialog(run: BulkRun) -> impl IntoView {
    let guard = Action::StartBulk.approval_group();
    view! {
        <ConfirmationDialog
            title="Start this bulk action?"
            consequence="It goes on in the background, and each user gets an entry in the audit log."
            button="Start"
            done="Bulk action started"
            guard=guard.filter(|_| run.action == BulkAction::Ban)
            summary=effect(&run, run.to_do())
            only_if=Facts::of_bulk_run(&run)
            on_confirm=move |form: Confirmed| api::start_bulk(run.id, form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn CancelDialog(run: BulkRun) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Cancel this bulk action?"
            consequence="What has been done stays done. The other users are left as they are."
            button="Cancel the rest"
            done="Bulk action cancelled"
            tone=Tone::Accent
            summary=effect(&run, run.to_do())
            only_if=Facts::of_bulk_run(&run)
            on_confirm=move |_| api::cancel_bulk(run.id)
        />
    }
}
