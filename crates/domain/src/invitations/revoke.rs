//! Revoking an invitation, to the application or to an organisation.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, Invitation, InvitationStatus, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};

use crate::access::{Call, Checked, ClerkWrite, Staff};

pub async fn revoke(staff: &Staff, id: &str, reason: &str) -> AppResult<()> {
    send(
        staff,
        Entry::new(Action::RevokeInvitation),
        None,
        id,
        reason,
    )
    .await
}

pub async fn revoke_in_organization(
    staff: &Staff,
    organization_id: &str,
    id: &str,
    reason: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::RevokeOrganizationInvitation).organization(organization_id);
    send(staff, entry, Some(organization_id), id, reason).await
}

async fn send(
    staff: &Staff,
    entry: Entry,
    organization_id: Option<&str>,
    id: &str,
    reason: &str,
) -> AppResult<()> {
    let entry = entry.typed("invitation", id).reason(reason);
    let write = input::reason(reason)
        .and(organization_id.map_or(Ok(()), input::organization_id))
        .and(input::record_id(id))
        .map(|revoked_id| Revoke {
            revoked_id,
            organization_id: organization_id.map(str::to_owned),
        });
    let allows = |invitation: &Invitation| {
        let status = invitation
            .status
            .map_or("no longer pending", InvitationStatus::name);
        let message = format!("That invitation is {status}, so there is nothing to revoke.");
        refuse_if(
            invitation.status != Some(InvitationStatus::Pending),
            ErrorCode::NoChange,
            &message,
        )
    };
    staff
        .context()
        .write_checked(entry, &super::lock_of_record(id), write, allows)
        .await
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Revoke {
    revoked_id: String,
    organization_id: Option<String>,
}

#[async_trait]
impl ClerkWrite for Revoke {
    type Record = Invitation;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Invitation>> {
        let Call {
            client, priority, ..
        } = call;
        match &self.organization_id {
            Some(id) => {
                client
                    .organization_invitation(priority, id, &self.revoked_id)
                    .await
            }
            None => Ok(client
                .invitation(priority, &self.revoked_id)
                .await?
                .map(|record| record.invitation)),
        }
    }

    async fn send(&self, call: Call<'_>, _: &Invitation) -> clerk::Result<Option<Invitation>> {
        let organization_id = self.organization_id.as_deref();
        call.client
            .revoke_invitation(call.priority, organization_id, &self.revoked_id)
            .await
            .map(Some)
    }

    fn is_shown_by(&self, record: Option<&Invitation>) -> bool {
        record.is_some_and(|invitation| invitation.status == Some(InvitationStatus::Revoked))
    }

    fn before(&self, invitation: &Invitation) -> Value {
        json!({"email": invitation.email, "status": invitation.status})
    }

    fn after(&self) -> Value {
        json!({"status": InvitationStatus::Revoked})
    }

    fn missing(&self) -> AppError {
        super::no_such_invitation()
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        _: Option<&Invitation>,
        _: Checked,
    ) -> db::Result<()> {
        super::announce(tx).await
    }
}
