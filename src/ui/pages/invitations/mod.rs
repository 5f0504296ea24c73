//! Invitations to the application, and the waitlist. Both are read live from Clerk.

mod batches;
mod dialogs;
mod waitlist;

use icondata_lu::{LuMail, LuMailPlus};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Dialogs, FilterForm, Filters, LiveList, PageHeading, SearchFilter, SelectFilter, Tone,
    action_button, badge, choices, list_query, live_results, row_actions, time, two_lines, typed,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Params, Viewer, shared};
use batches::Batches;
use dialogs::{InviteDialog, ResendDialog, RevokeDialog};
use staffroom_model::{
    Action, Allowance, INVITATIONS_SUBJECT, Invitation, InvitationStatus, Invitations, ListQuery,
    Topic,
};
pub use waitlist::WaitlistPage;

const INVITATIONS: LiveList = LiveList {
    label: "Invitations",
    noun: "invitation",
    columns: &["Address", "Status", "Sent", "Actions"],
    icon: LuMail,
    empty: (
        "No invitations",
        "An organisation’s invitations are on its own page.",
    ),
};

#[component]
pub fn InvitationsPage() -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let params = Params::of_this_page();
    let query = list_query(params);
    let read = LiveRead::new(move || api::list_invitations(query.get()))
        .deciding_status()
        .following(&[Topic::Actions], Some(INVITATIONS_SUBJECT));
    let filters = Filters::new(params, ListQuery::FIELDS);
    let batches = Memo::new(move |_| {
        read.with(|found| Some(found.available()?.batches.clone()))
            .flatten()
            .unwrap_or_default()
    });
    let body = move |Invitations { sent, .. }| {
        view! { {allowance_line(&sent.allowance)} {INVITATIONS.view(params, sent.list, row)} }
            .into_any()
    };
    read.once_answered(move || {
        view! {
            <PageHeading title="Invitations" lead="Who has been invited to sign up, straight from Clerk.">
                <Button
                    label="Invite"
                    icon=LuMailPlus
                    tone=Tone::Warning
                    blocked=viewer.why_not(Action::CreateInvitation)
                    on_press=move |()| dialogs.open(Topic::Actions, InviteDialog)
                    in_palette=true
                />
            </PageHeading>
            <Batches batches />
            <FilterForm filters label="Filter invitations">
                <SearchFilter filters name="q" label="Search invitations" placeholder="Email address" />
                <InvitationStatusFilter filters any="All but revoked" />
            </FilterForm>
            {live_results(read, body)}
        }
        .into_any()
    })
}

fn row(invitation: Invitation) -> (String, Vec<AnyView>) {
    let (resent, revoked) = (invitation.clone(), invitation.clone());
    let resend = || {
        action_button(
            "Send again",
            Action::ResendInvitation,
            move || view! { <ResendDialog invitation=resent.clone() /> },
        )
    };
    let revoke = || {
        action_button(
            "Revoke",
            Action::RevokeInvitation,
            move || view! { <RevokeDialog invitation=revoked.clone() /> },
        )
    };
    let buttons = match invitation.status {
        Some(InvitationStatus::Pending) => vec![resend(), revoke()],
        Some(InvitationStatus::Expired) => vec![resend()],
        _ => Vec::new(),
    };
    let cells = vec![
        typed(&invitation.email),
        invitation_status(&invitation),
        time(invitation.created),
        row_actions(buttons),
    ];
    (invitation.id, cells)
}

#[component]
pub fn InvitationStatusFilter(filters: Filters, any: &'static str) -> impl IntoView {
    let choices = choices(
        InvitationStatus::ALL,
        InvitationStatus::name,
        InvitationStatus::label,
    );
    view! { <SelectFilter filters name="status" label="Status" any choices /> }
}

/// The status and, while it is pending, when it expires.
pub fn invitation_status(invitation: &Invitation) -> AnyView {
    let tone = match invitation.status {
        Some(InvitationStatus::Pending) => Tone::Accent,
        Some(InvitationStatus::Accepted) => Tone::Good,
        _ => Tone::Neutral,
    };
    let expiry = invitation
        .expires
        .as_ref()
        .filter(|_| invitation.status == Some(InvitationStatus::Pending));
    let expiry = expiry.map(|end| typed(format!("Until {}", format::date(&end.exact))));
    two_lines(
        badge(
            tone,
            invitation.status.map_or("Unknown", InvitationStatus::label),
        ),
        expiry,
    )
}

/// What is left of Clerk's hourly limit.
pub fn allowance_line(allowance: &Allowance) -> AnyView {
    let Allowance {
        per_hour,
        left,
        renews,
    } = allowance;
    let text = match renews {
        Some(time) => format!(
            "Clerk’s limit of {per_hour} invitations an hour is used up. The next can be sent on {}.",
            format::to_the_minute(time)
        ),
        None => format!(
            "Clerk allows {per_hour} invitations an hour. {left} are left, unless your application has sent some."
        ),
    };
    view! { <p class="allowance" data-tone=renews.as_ref().map(|_| Tone::Warning.name())>{text}</p> }.into_any()
}
