use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, Availability, Invitation, Invitations, ListQuery, WaitlistEntry, WithAllowance,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind,
    staffroom_domain::invitations,
};

#[server(prefix = "/staff/api", endpoint = "list_invitations", client = StaffClient)]
pub async fn list_invitations(
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<Invitations>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    invitations::list(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "list_waitlist", client = StaffClient)]
pub async fn list_waitlist(
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<WithAllowance<WaitlistEntry>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    invitations::waitlist(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "list_organization_invitations", client = StaffClient)]
pub async fn list_organization_invitations(
    organization_id: String,
    #[server(flatten)] query: ListQuery,
) -> Result<Availability<WithAllowance<Invitation>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    invitations::of_organization(&staff, &organization_id, &query).await
}

/// Sends one at once, or refuses if the hourly limit is used up.
#[server(prefix = "/staff/api", endpoint = "create_invitation", client = StaffClient)]
pub async fn create_invitation(email: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::invite(&staff, &email, &reason).await
}

/// Queues a pasted list, which is sent as the hourly limit allows.
#[server(prefix = "/staff/api", endpoint = "queue_invitations", client = StaffClient)]
pub async fn queue_invitations(list: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::queue(&staff, list, &reason).await
}

/// `id` is the number of a queued list.
#[server(prefix = "/staff/api", endpoint = "cancel_invitations", client = StaffClient)]
pub async fn cancel_invitations(id: i64, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::cancel(&staff, id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "resend_invitation", client = StaffClient)]
pub async fn resend_invitation(id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::resend(&staff, &id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "revoke_invitation", client = StaffClient)]
pub async fn revoke_invitation(id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::revoke(&staff, &id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "invite_from_waitlist", client = StaffClient)]
pub async fn invite_from_waitlist(id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::admit(&staff, &id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "reject_from_waitlist", client = StaffClient)]
pub async fn reject_from_waitlist(id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::reject(&staff, &id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "invite_to_organization", client = StaffClient)]
pub async fn invite_to_organization(
    organization_id: String,
    email: String,
    role: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::invite_to_organization(&staff, &organization_id, &email, &role, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "revoke_organization_invitation", client = StaffClient)]
pub async fn revoke_organization_invitation(
    organization_id: String,
    id: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    invitations::revoke_in_organization(&staff, &organization_id, &id, &reason).await
}
