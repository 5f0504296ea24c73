use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, Availability, ProfileEdit, RelatedAccounts, SignIns, Subscription, UserOrganization,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access,
    staffroom_domain::auth::AccessKind,
    staffroom_domain::{billing, users},
};

#[server(prefix = "/staff/api", endpoint = "list_sign_ins", client = StaffClient)]
pub async fn list_sign_ins(user_id: String) -> Result<Availability<SignIns>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::sign_ins(&staff, &user_id).await
}

#[server(prefix = "/staff/api", endpoint = "list_related", client = StaffClient)]
pub async fn list_related(user_id: String) -> Result<RelatedAccounts, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::related(&staff, &user_id).await
}

/// What `list_memberships` answers, with each organisation's id.
#[server(prefix = "/staff/api", endpoint = "list_user_organizations", client = StaffClient)]
pub async fn list_user_organizations(
    user_id: String,
) -> Result<Option<Vec<UserOrganization>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::organizations(&staff, &user_id).await
}

/// `payer_id` is a user's or an organisation's id.
#[server(prefix = "/staff/api", endpoint = "get_subscription", client = StaffClient)]
pub async fn get_subscription(
    payer_id: String,
) -> Result<Availability<Option<Subscription>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    billing::subscription(&staff, &payer_id).await
}

/// A field that is left out stays, and a blank one is cleared. The last two take an admin.
#[server(prefix = "/staff/api", endpoint = "update_profile", client = StaffClient)]
pub async fn update_profile(
    user_id: String,
    reason: String,
    #[server(flatten)] edit: ProfileEdit,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::update_profile(&staff, &user_id, edit, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "remove_profile_image", client = StaffClient)]
pub async fn remove_profile_image(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::remove_profile_image(&staff, &user_id, &reason).await
}

/// `id` is Clerk's id for the address or number, or the address or number itself.
#[server(prefix = "/staff/api", endpoint = "remove_identifier", client = StaffClient)]
pub async fn remove_identifier(
    user_id: String,
    id: String,
    reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::remove_identifier(&staff, &user_id, &id, &reason).await
}
