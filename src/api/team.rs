use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{AppError, AwaitingApproval, Team};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind, staffroom_domain::team,
};

#[server(prefix = "/staff/api", endpoint = "get_team", client = StaffClient)]
pub async fn get_team() -> Result<Team, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    team::roster(&staff).await
}

/// A blank `role` is the default one. `until` is a time or a span such as `7d`; blank is for good.
#[server(prefix = "/staff/api", endpoint = "grant_staff_access", client = StaffClient)]
pub async fn grant_staff_access(
    user_id: String,
    reason: String,
    #[server(default)] role: String,
    #[server(default)] until: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::grant_or_request(&staff, &user_id, &reason, &role, &until).await
}

#[server(prefix = "/staff/api", endpoint = "revoke_staff_access", client = StaffClient)]
pub async fn revoke_staff_access(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::revoke(staff.context(), &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "add_staff_member", client = StaffClient)]
pub async fn add_staff_member(
    email: String,
    reason: String,
    #[server(default)] role: String,
    #[server(default)] until: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::add_or_request(&staff, &email, &reason, &role, &until).await
}

/// A blank `until` keeps the end of their access, and `never` removes it.
#[server(prefix = "/staff/api", endpoint = "change_role", client = StaffClient)]
pub async fn change_role(
    user_id: String,
    reason: String,
    role: String,
    #[server(default)] until: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::change_role_or_request(&staff, &user_id, &reason, &role, &until).await
}
