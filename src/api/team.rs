use leptos::prelude::*;

use super::transport::StaffClient;
use crate::model::{AppError, Team};
#[cfg(feature = "ssr")]
use {super::guard::require_staff_access, crate::access::Need, crate::team};

#[server(prefix = "/staff/api", endpoint = "get_team", client = StaffClient)]
pub async fn get_team() -> Result<Team, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    team::roster(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "grant_staff_access", client = StaffClient)]
pub async fn grant_staff_access(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    team::grant(staff.caller(), &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "revoke_staff_access", client = StaffClient)]
pub async fn revoke_staff_access(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    team::revoke(staff.caller(), &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "add_staff_member", client = StaffClient)]
pub async fn add_staff_member(email: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    team::grant_by_email(staff.caller(), &email, &reason).await
}
