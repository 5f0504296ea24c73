//! The waitlist page.

use icondata_lu::LuHourglass;
use leptos::prelude::*;

use super::allowance_line;
use crate::api;
use crate::ui::components::{
    ConfirmationDialog, Confirmed, FilterForm, Filters, LiveList, PageHeading, ReasonField,
    SearchFilter, SelectFilter, Tone, action_button, badge, choices, list_query, live_results,
    row_actions, time, typed,
};
use crate::ui::hooks::{LiveRead, Params};
use staffroom_model::{
    Action, INVITATIONS_SUBJECT, ListQuery, Topic, WaitlistEntry, WaitlistStatus, WithAllowance,
};

const WAITLIST: LiveList = LiveList {
    label: "Waitlist",
    noun: "request",
    columns: &["Address", "Status", "Joined", "Actions"],
    icon: LuHourglass,
    empty: (
        "Nobody is on the waitlist",
        "People join it only while sign-up is in waitlist mode at Clerk.",
    ),
};

#[component]
pub fn WaitlistPage() -> impl IntoView {
    let params = Params::of_this_page();
    let query = list_query(params);
    let read = LiveRead::new(move || api::list_waitlist(query.get()))
        .deciding_status()
        .following(&[Topic::Actions], Some(INVITATIONS_SUBJECT));
    let filters = Filters::new(params, ListQuery::FIELDS);
    let statuses = choices(
        WaitlistStatus::ALL,
        WaitlistStatus::name,
        WaitlistStatus::label,
    );
    let body = move |WithAllowance { list, allowance }| {
        view! { {allowance_line(&allowance)} {WAITLIST.view(params, list, row)} }.into_any()
    };
    view! {
        <PageHeading title="Waitlist" lead="Who has asked to sign up, straight from Clerk." />
        <FilterForm filters label="Filter the waitlist">
            <SearchFilter filters name="q" label="Search the waitlist" placeholder="Email address" />
            <SelectFilter filters name="status" label="Status" any="Any status" choices=statuses />
        </FilterForm>
        {live_results(read, body)}
    }
    .into_any()
}

fn row(entry: WaitlistEntry) -> (String, Vec<AnyView>) {
    let (admitted, rejected) = (entry.clone(), entry.clone());
    let (tone, buttons) = match entry.status {
        Some(WaitlistStatus::Pending) => {
            let admit = move || view! { <AdmitDialog entry=admitted.clone() /> };
            let reject = move || view! { <RejectDialog entry=rejected.clone() /> };
            let buttons = vec![
                action_button("Admit", Action::InviteFromWaitlist, admit),
                action_button("Reject", Action::RejectFromWaitlist, reject),
            ];
            (Tone::Accent, buttons)
        }
        Some(WaitlistStatus::Invited | WaitlistStatus::Completed) => (Tone::Good, Vec::new()),
        Some(WaitlistStatus::Rejected) | None => (Tone::Neutral, Vec::new()),
    };
    let status = badge(tone, entry.status.map_or("Unknown", WaitlistStatus::label));
    (
        entry.id,
        vec![
            typed(entry.email),
            status,
            time(entry.created),
            row_actions(buttons),
        ],
    )
}

#[component]
fn AdmitDialog(entry: WaitlistEntry) -> impl IntoView {
    let WaitlistEntry { id, email, .. } = entry;
    view! {
        <ConfirmationDialog
            title="Admit them?"
            consequence="Clerk mails them an invitation to sign up."
            button="Admit"
            done="Admitted and invited"
            summary=email
            on_confirm=move |form: Confirmed| api::invite_from_waitlist(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
fn RejectDialog(entry: WaitlistEntry) -> impl IntoView {
    let WaitlistEntry { id, email, .. } = entry;
    view! {
        <ConfirmationDialog
            title="Reject them?"
            consequence="They can no longer be admitted from the waitlist. You can still invite them under Invitations."
            button="Reject"
            done="Rejected"
            summary=email
            on_confirm=move |form: Confirmed| api::reject_from_waitlist(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
