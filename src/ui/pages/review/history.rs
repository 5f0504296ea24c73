//! Below the review: who has lost their access, and the reviews that are finished.

use icondata_lu::LuDownload;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Panel, Toasts, link, list_item, list_or, person_link, reason_text, time, two_lines,
    typed,
};
use crate::ui::hooks::{Submission, shared};
use crate::ui::{files, format, paths};
use staffroom_model::{FinishedReview, Review, Revocation};

#[component]
pub fn ReviewHistory(review: Memo<Review>) -> impl IntoView {
    let revoked = Memo::new(move |_| review.read().revoked.clone());
    let finished = Memo::new(move |_| review.read().finished.clone());
    view! {
        <Panel title="Revoked" hint="Since this period began. The report lists them too.">
            {move || list_or(revoked.get().into_iter().map(revocation).collect(), "Nobody.")}
        </Panel>
        <Panel title="Finished reviews" hint="Each is an entry in the audit log, and a file for an auditor.">
            {move || list_or(finished.get().into_iter().map(finished_review).collect(), "None yet.")}
        </Panel>
    }
}

fn revocation(Revocation { person, verdict }: Revocation) -> AnyView {
    let reason = verdict
        .reason
        .map(|reason| view! { ": " {reason_text(reason)} });
    let why = view! { "By " {typed(format::actor(&verdict.by))} {reason} };
    list_item(
        person_link(&person, Some(why.into_any())),
        time(verdict.time),
    )
}

fn finished_review(FinishedReview { seq, by, time }: FinishedReview) -> AnyView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let download = move |()| {
        write.run(async move {
            let report = api::export_review(Some(seq)).await;
            report
                .and_then(|report| {
                    files::save_json(
                        &format!("access-review-{seq}.json"),
                        &format!("{report:#}\n"),
                    )
                })
                .inspect_err(|error| toasts.failure(&error.message))
        });
    };
    let entry = link(paths::audit_entry(seq), format::to_the_minute(&time));
    let button =
        view! { <Button label="Download" icon=LuDownload busy=write.pending on_press=download /> };
    list_item(
        two_lines(entry, Some(typed(format!("Finished by {by}")))),
        button.into_any(),
    )
}
