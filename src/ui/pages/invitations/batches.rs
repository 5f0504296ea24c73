//! The pasted lists that are being sent, and the latest that were.

use leptos::prelude::*;

use super::dialogs::CancelBatchDialog;
use crate::ui::components::{DialogButton, Panel, keyed, progress, reason_cell, time, typed};
use crate::ui::format;
use staffroom_model::{InvitationBatch, Topic};

#[component]
pub fn Batches(batches: Memo<Vec<InvitationBatch>>) -> impl IntoView {
    view! {
        <Show when=move || !batches.read().is_empty()>
            <Panel title="Queued lists" hint="They go out by themselves, up to 90 an hour, and are kept for a week.">
                <ul class="requests">{keyed(move || batches.get(), |batch| batch.id.to_string(), batch)}</ul>
            </Panel>
        </Show>
    }
}

fn batch(batch: InvitationBatch) -> AnyView {
    let InvitationBatch {
        id, waiting, sent, ..
    } = batch;
    let unsent: u64 = batch
        .unsent
        .iter()
        .map(|(_, emails)| emails.len() as u64)
        .sum();
    let counts = [(sent, "sent"), (waiting, "waiting"), (unsent, "not sent")]
        .into_iter()
        .filter(|(count, _)| *count > 0);
    let counts =
        Vec::from_iter(counts.map(|(count, what)| format!("{} {what}", format::count(count))))
            .join(", ");
    let bar = (waiting > 0)
        .then(|| progress("Invitations tried", sent + unsent, sent + unsent + waiting));
    let group = |(why, emails): (String, Vec<String>)| {
        view! {
            <details>
                <summary>{format!("{} not sent. {why}", format::count(emails.len() as u64))}</summary>
                <pre class="json" tabindex="0">{emails.join("\n")}</pre>
            </details>
        }
    };
    let cancel = (waiting > 0).then(|| {
        let dialog = move || view! { <CancelBatchDialog id waiting /> };
        view! { <DialogButton label="Cancel the rest" blocked=Signal::stored(batch.cancel_blocked) changes=Topic::Actions dialog /> }
    });
    view! {
        <li>
            <div class="request">
                <p><strong>{counts}</strong> " " <span class="hint">"Queued by " {typed(batch.owner_email)} " " {time(batch.created)}</span></p>
                {reason_cell(batch.reason)}
                {bar}
                {batch.unsent.into_iter().map(group).collect_view()}
            </div>
            <div class="actions end">{cancel}</div>
        </li>
    }
    .into_any()
}
