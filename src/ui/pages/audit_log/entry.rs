//! One entry on a page of its own.

use leptos::prelude::*;

use super::details::EntryDetails;
use crate::api;
use crate::ui::components::{action_label, actor_label, code, outcome_badge, target_link, typed};
use crate::ui::hooks::{LiveRead, path_part, use_page_title};
use staffroom_model::AuditRow;

#[component]
pub fn AuditEntryPage() -> impl IntoView {
    let number = path_part("number");
    // No entry has the number 0, so what is no number is not found.
    let read = LiveRead::new(move || api::get_audit_entry(number.read().parse().unwrap_or(0)))
        .deciding_status();
    read.show(8, |entry| {
        use_page_title(Signal::derive(move || {
            format!("Entry {}", entry.read().seq)
        }));
        (move || view! { <AuditEntryView entry=entry.get() /> }).into_any()
    })
}

#[component]
pub fn AuditEntryView(entry: AuditRow) -> impl IntoView {
    let target = target_link(&entry).map(|target| view! { {target} " · " });
    let hash = code(&entry.hash);
    view! {
        <div class="page-heading">
            <div>
                <h1>{action_label(&entry)}</h1>
                <p class="muted">{target} "by " {typed(actor_label(&entry))}</p>
            </div>
            {outcome_badge(entry.outcome)}
        </div>
        <div>
            <section class="panel" aria-label="Entry"><EntryDetails entry /></section>
            <p class="hint footnote">"Its hash in the chain is " {hash}</p>
        </div>
    }
    .into_any()
}
