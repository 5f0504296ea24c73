//! Scheduled deletions, each with the buttons that cancel or confirm it.

use leptos::prelude::*;

use super::dialogs::{CancelDeletionDialog, ConfirmDeletionDialog};
use crate::ui::components::{
    DialogButton, PersonLink, Tone, badge, keyed_rows, reason_block, typed,
};
use crate::ui::format;
use staffroom_model::{Fact, Facts, PendingDeletion, Topic};

#[component]
pub fn DeletionList(deletions: Signal<Vec<PendingDeletion>>) -> impl IntoView {
    let rows = keyed_rows(
        move || deletions.get(),
        |deletion| deletion.person.id.clone(),
        |deletion| view! { <Deletion deletion /> }.into_any(),
    );
    view! { <ul class="requests">{rows}</ul> }
}

#[component]
fn Deletion(deletion: Memo<PendingDeletion>) -> impl IntoView {
    let person = move || deletion.get().person;
    let timer = move || deletion.get().timer;
    let title = move || {
        format!(
            "Delete this user on {}",
            format::to_the_minute(&timer().ends)
        )
    };
    let is_held = move || deletion.read().hold.is_some();
    let state = move || {
        if is_held() {
            badge(Tone::Warning, "On hold")
        } else {
            badge(Tone::Neutral, "Scheduled")
        }
    };
    let hold = move || {
        let why = deletion.get().hold?;
        Some(view! { <p class="prose">{format!("{why} It waits for an admin.")}</p> })
    };
    let shown = move || Facts::default().with(Fact::Deletion, timer().ends.unix_ms);
    let cancel =
        move || view! { <CancelDeletionDialog person=person() summary=title() only_if=shown() /> };
    let confirm =
        move || view! { <ConfirmDeletionDialog person=person() summary=title() only_if=shown() /> };
    view! {
        <li>
            <div class="request">
                <p><strong>{title}</strong> " " {state}</p>
                <PersonLink person=move || Some(person()) />
                {move || reason_block(timer().reason)}
                <p class="hint">"Scheduled by " {move || typed(timer().author)}</p>
                {hold}
            </div>
            <div class="actions end">
                <DialogButton
                    label="Cancel deletion"
                    tone=Tone::Warning
                    blocked=Signal::derive(move || deletion.get().cancel_blocked)
                    changes=Topic::Frame
                    dialog=cancel
                />
                <Show when=is_held>
                    <DialogButton
                        label="Confirm"
                        tone=Tone::Danger
                        blocked=Signal::derive(move || deletion.get().confirm_blocked)
                        changes=Topic::Frame
                        dialog=confirm
                    />
                </Show>
            </div>
        </li>
    }
}
