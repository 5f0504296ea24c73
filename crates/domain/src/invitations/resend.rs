//! Sending an invitation again. Clerk cannot, so a new one replaces it.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{Action, AppError, AppResult, ErrorCode, InvitationStatus, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, InvitationRecord};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};

use super::hourly_limit::{self, HourlyLimit};
use super::invite::{HAS_ACCOUNT, has_account};
use crate::access::{Call, Checked, ClerkWrite, Staff};

/// Creates the new invitation before it revokes the old, so that a failure leaves them invited.
pub async fn resend(staff: &Staff, id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::ResendInvitation)
        .typed("invitation", id)
        .reason(reason);
    let write = input::reason(reason)
        .and(input::record_id(id))
        .map(|resent_id| Resend { resent_id });
    let mut is_pending = false;
    let check = |mut tx: Tx, record: Resendable| {
        let status = record.old.invitation.status;
        is_pending = status == Some(InvitationStatus::Pending);
        let may_repeat = is_pending || status == Some(InvitationStatus::Expired);
        async move {
            // The new one carries the old one's metadata, which may be why that was revoked.
            let message =
                "Only a pending or expired invitation can be sent again. Invite them afresh.";
            refuse_if(!may_repeat, ErrorCode::NotEligible, message)?;
            refuse_if(record.has_account, ErrorCode::NoChange, HAS_ACCOUNT)?;
            let message =
                "That address has another pending invitation. Revoke one of the two first.";
            refuse_if(record.other_id.is_some(), ErrorCode::NoChange, message)?;
            HourlyLimit::Application.spend(&mut tx).await?;
            Ok((tx, Checked::PASSED))
        }
    };
    let sent = staff
        .context()
        .write_to_clerk(entry, &super::lock_of_record(id), write, check)
        .await;
    sent.map_err(|error| match error.code {
        ErrorCode::Unconfirmed => AppError::new(
            error.code,
            format!("{error} If a new invitation appears, revoke the old one yourself."),
        ),
        _ => error,
    })?;
    if !is_pending {
        return Ok(());
    }
    match super::revoke(staff, id, reason).await {
        Err(error) if error.code != ErrorCode::NoChange => {
            let message =
                format!("A new invitation was sent, but the old one is not revoked yet. {error}");
            Err(AppError::new(error.code, message))
        }
        _ => Ok(()),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Resend {
    resent_id: String,
}

#[derive(Clone)]
pub(crate) struct Resendable {
    old: InvitationRecord,
    /// Another pending invitation to the same address.
    other_id: Option<String>,
    has_account: bool,
}

#[async_trait]
impl ClerkWrite for Resend {
    type Record = Resendable;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Resendable>> {
        let Call {
            client, priority, ..
        } = call;
        let Some(old) = client.invitation(priority, &self.resent_id).await? else {
            return Ok(None);
        };
        let email = &old.invitation.email;
        let (pending, has_account) = futures::try_join!(
            client.pending_invitations(priority, None, email),
            has_account(client, email),
        )?;
        let other_id = pending
            .into_iter()
            .map(|one| one.id)
            .find(|id| *id != self.resent_id);
        Ok(Some(Resendable {
            old,
            other_id,
            has_account,
        }))
    }

    async fn send(
        &self,
        call: Call<'_>,
        current: &Resendable,
    ) -> clerk::Result<Option<Resendable>> {
        let result = call
            .client
            .repeat_invitation(call.priority, &current.old)
            .await;
        let new = HourlyLimit::Application.heed(call.db, result).await?;
        Ok(Some(Resendable {
            other_id: Some(new.id),
            ..current.clone()
        }))
    }

    fn is_shown_by(&self, record: Option<&Resendable>) -> bool {
        record.is_some_and(|record| record.other_id.is_some())
    }

    fn before(&self, record: &Resendable) -> Value {
        json!({"email": record.old.invitation.email, "status": record.old.invitation.status})
    }

    fn after(&self) -> Value {
        json!({"sent_again": true})
    }

    fn missing(&self) -> AppError {
        super::no_such_invitation()
    }

    fn created_id(&self, record: &Resendable) -> Option<String> {
        record.other_id.clone()
    }

    fn explain(&self, error: clerk::Error) -> AppError {
        hourly_limit::explain(error)
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        _: Option<&Resendable>,
        _: Checked,
    ) -> db::Result<()> {
        super::announce(tx).await
    }
}
