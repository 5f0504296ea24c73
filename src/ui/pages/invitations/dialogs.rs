//! The dialogs that send and revoke invitations.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    ConfirmationDialog, Confirmed, ReasonField, TextField, Tone, WriteOutcome,
};
use crate::ui::format;
use staffroom_model::{ErrorCode, Invitation};

#[component]
pub fn InviteDialog() -> impl IntoView {
    let list = RwSignal::new(String::new());
    let invite = move |form: Confirmed| {
        let list = list.get_untracked();
        async move {
            if list.matches('@').count() <= 1 && list.trim().lines().count() <= 1 {
                match api::create_invitation(list.clone(), form.reason.clone()).await {
                    Err(error) if error.code == ErrorCode::RateLimited => {}
                    result => return result.map(WriteOutcome::from),
                }
            }
            api::queue_invitations(list, form.reason).await?;
            Ok(WriteOutcome::Queued)
        }
    };
    view! {
        <ConfirmationDialog
            title="Invite to sign up"
            consequence="Clerk mails each a link that lasts 30 days. A list is queued, and so is one address once the hourly limit is used up."
            button="Invite"
            done="Invitation sent"
            on_confirm=invite
        >
            <TextField label="Email addresses" placeholder="One, or a pasted list." rows=4 value=list is_code=true />
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn ResendDialog(invitation: Invitation) -> impl IntoView {
    let Invitation { id, email, .. } = invitation;
    view! {
        <ConfirmationDialog
            title="Send this invitation again?"
            consequence="They get a new link, and the old one stops working. The new link leads to Clerk’s default sign-up page, even if the old one led elsewhere."
            button="Send again"
            done="Invitation sent again"
            summary=email
            on_confirm=move |form: Confirmed| api::resend_invitation(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn RevokeDialog(invitation: Invitation) -> impl IntoView {
    let Invitation { id, email, .. } = invitation;
    view! {
        <ConfirmationDialog
            title="Revoke this invitation?"
            consequence="Its link stops working. If sign-up is open to everyone, they can still sign up."
            button="Revoke invitation"
            done="Invitation revoked"
            summary=email
            on_confirm=move |form: Confirmed| api::revoke_invitation(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}

#[component]
pub fn CancelBatchDialog(id: i64, waiting: u64) -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Cancel the rest of this list?"
            consequence="Invitations that have been sent stay valid."
            button="Cancel the rest"
            done="The rest is cancelled"
            tone=Tone::Accent
            summary=format!("{} waiting", format::counted(waiting, "invitation"))
            on_confirm=move |form: Confirmed| api::cancel_invitations(id, form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
