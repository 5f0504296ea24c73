//! The dialogs that keep a member's access and finish the review.

use leptos::prelude::*;

use super::period;
use crate::api;
use crate::ui::components::{ConfirmationDialog, Confirmed, ReasonField, Tone};
use crate::ui::format;
use staffroom_model::{Facts, Member, Review, ReviewQuery};

#[component]
pub fn KeepDialog(member: Member) -> impl IntoView {
    let id = member.person.id.clone();
    view! {
        <ConfirmationDialog
            title="Keep their access?"
            consequence="You confirm that they still need it. If it changes before the review is \
                finished, it has to be decided again."
            button="Keep access"
            done="Access kept"
            tone=Tone::Accent
            summary=format!("Role: {}", member.role.label())
            only_if=Facts::of_member(&member)
            person=member.person
            on_confirm=move |form: Confirmed| api::keep_access(id.clone(), form.reason)
        >
            <ReasonField optional=true />
        </ConfirmationDialog>
    }
}

#[component]
pub fn FinishDialog(review: Review) -> impl IntoView {
    let summary = format!(
        "{} kept, {}",
        format::counted(review.members.len() as u64, "member"),
        period(&review)
    );
    let query = ReviewQuery {
        from: review.first_day,
        to: review.last_day,
        ..ReviewQuery::default()
    };
    view! {
        <ConfirmationDialog
            title="Finish this review?"
            consequence="You agree with its decisions. The review goes into the audit log under your \
                name, and can then be downloaded."
            button="Finish review"
            done="Review finished"
            tone=Tone::Accent
            summary
            on_confirm=move |_| api::finish_review(query.clone(), review.hash.clone())
        />
    }
}
