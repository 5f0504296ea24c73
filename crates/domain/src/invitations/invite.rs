//! Inviting one address, to the application or to an organisation.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::text::clipped;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, OrganizationDetail, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, Client, User};
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::pasted::{EmailOrId, address};

use super::batches;
use super::hourly_limit::{self, HourlyLimit};
use crate::access::{AuditContext, Call, Checked, ClerkWrite, Staff};
use crate::policy::{StaffAddresses, Target};

const ALREADY_INVITED: &str = "That address already has a pending invitation.";
pub(super) const HAS_ACCOUNT: &str =
    "That address already has an account. Look for it under Users.";

pub async fn invite(staff: &Staff, email: &str, reason: &str) -> AppResult<()> {
    invite_as(staff.context(), email, reason, None).await
}

/// Invites to the application. `queued` is the address's number, if it comes from a pasted list.
pub(super) async fn invite_as(
    context: &AuditContext,
    email: &str,
    reason: &str,
    queued: Option<i64>,
) -> AppResult<()> {
    let entry = Entry::new(Action::CreateInvitation)
        .typed("email", email.trim())
        .reason(reason);
    let invitee = input::reason(reason).and(EmailOrId::email(email));
    let lock = lock_of(invitee.as_deref().unwrap_or_default());
    let write = invitee.map(|invitee| Invite {
        invitee,
        role: None,
        queued,
    });
    let check = |mut tx: Tx, invitee: Invitee| async move {
        if let Some(queued) = queued {
            refuse_if(
                !batches::is_waiting(&mut tx, queued).await?,
                ErrorCode::NoChange,
                "It was cancelled.",
            )?;
        }
        refuse_if(invitee.has_account, ErrorCode::NoChange, HAS_ACCOUNT)?;
        refuse_if(
            invitee.pending_id.is_some(),
            ErrorCode::NoChange,
            ALREADY_INVITED,
        )?;
        HourlyLimit::Application.spend(&mut tx).await?;
        Ok((tx, Checked::PASSED))
    };
    context.write_to_clerk(entry, &lock, write, check).await
}

pub async fn invite_to_organization(
    staff: &Staff,
    id: &str,
    email: &str,
    role: &str,
    reason: &str,
) -> AppResult<()> {
    const ACTION: Action = Action::InviteToOrganization;
    let context = staff.context();
    let entry = Entry::new(ACTION)
        .organization(id)
        .typed("email", email.trim())
        .reason(reason);
    let address = input::reason(reason)
        .and(input::organization_id(id))
        .and(EmailOrId::email(email));
    let write = address.clone().map(|invitee| Invite {
        invitee,
        role: Some(clipped(role, input::MAX_NAME_CHARS)),
        queued: None,
    });
    let check = |mut tx: Tx, invitee: Invitee| async move {
        let is_staff =
            StaffAddresses::new(staff.config(), &invitee.flag_holders).has_address(&address?);
        context.permit(ACTION, Target::Member { is_staff })?;
        invitee
            .organization
            .ok_or_else(AppError::no_such_organization)?
            .must_offer(role)?;
        refuse_if(
            invitee.pending_id.is_some(),
            ErrorCode::NoChange,
            ALREADY_INVITED,
        )?;
        HourlyLimit::Organizations.spend(&mut tx).await?;
        Ok((tx, Checked::PASSED))
    };
    context.write_to_clerk(entry, id, write, check).await
}

/// What an invitation to the application locks.
pub(super) fn lock_of(email: &str) -> String {
    format!("invitation to {email}")
}

/// Whether someone has verified this address. An unverified one can still be invited.
pub(super) async fn has_account(client: &Client, email: &str) -> clerk::Result<bool> {
    let users = client.users_with_email(email).await?;
    let mut addresses = users.iter().flat_map(|user| &user.emails);
    Ok(addresses.any(|own| own.verified && address::is_exactly(&own.value, email)))
}

/// With a role, the invitation is to the organisation that the write locks.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Invite {
    invitee: String,
    role: Option<String>,
    queued: Option<i64>,
}

/// How an address stands at Clerk.
#[derive(Clone, Default)]
pub(crate) struct Invitee {
    pending_id: Option<String>,
    /// Not asked for an organisation, to which users can be invited too.
    has_account: bool,
    organization: Option<OrganizationDetail>,
    flag_holders: Vec<User>,
}

#[async_trait]
impl ClerkWrite for Invite {
    type Record = Invitee;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Invitee>> {
        let Call {
            client,
            priority,
            target,
            ..
        } = call;
        let mut invitee = Invitee::default();
        let organization_id = self.role.as_ref().map(|_| target);
        if let Some(id) = organization_id {
            invitee.organization = client
                .organization_with_roles(priority, id, &Zone::UTC)
                .await?;
            if invitee.organization.is_none() {
                return Ok(None);
            }
            invitee.flag_holders = call.flag_holders().await?;
        } else {
            invitee.has_account = has_account(client, &self.invitee).await?;
        }
        let mut pending = client
            .pending_invitations(priority, organization_id, &self.invitee)
            .await?;
        invitee.pending_id = pending.pop().map(|invitation| invitation.id);
        Ok(Some(invitee))
    }

    async fn send(&self, call: Call<'_>, current: &Invitee) -> clerk::Result<Option<Invitee>> {
        let Call {
            client,
            db,
            priority,
            target,
        } = call;
        let (limit, result) = match &self.role {
            Some(role) => (
                HourlyLimit::Organizations,
                client
                    .invite_to_organization(priority, target, &self.invitee, role)
                    .await,
            ),
            None => (
                HourlyLimit::Application,
                client.create_invitation(priority, &self.invitee).await,
            ),
        };
        let invitation = limit.heed(db, result).await?;
        Ok(Some(Invitee {
            pending_id: Some(invitation.id),
            ..current.clone()
        }))
    }

    fn is_shown_by(&self, record: Option<&Invitee>) -> bool {
        record.is_some_and(|invitee| invitee.pending_id.is_some())
    }

    fn before(&self, invitee: &Invitee) -> Value {
        let mut before = json!({"invited": invitee.pending_id.is_some()});
        if let Some(detail) = &invitee.organization {
            before["organization"] = detail.organization.name.as_str().into();
        }
        before
    }

    fn after(&self) -> Value {
        let mut after = json!({"invited": true, "email": self.invitee});
        if let Some(role) = &self.role {
            after["role"] = role.as_str().into();
        }
        after
    }

    fn missing(&self) -> AppError {
        AppError::no_such_organization()
    }

    fn created_id(&self, invitee: &Invitee) -> Option<String> {
        invitee.pending_id.clone()
    }

    fn explain(&self, error: clerk::Error) -> AppError {
        hourly_limit::explain(error)
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        _: Option<&Invitee>,
        _: Checked,
    ) -> db::Result<()> {
        if let Some(queued) = self.queued {
            tx.execute(batches::mark_sent(queued)).await?;
        }
        super::announce(tx).await
    }
}
