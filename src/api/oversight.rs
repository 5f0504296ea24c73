use leptos::prelude::*;
use serde_json::Value;

use super::transport::StaffClient;
use staffroom_model::{AlertRow, AppError, Page, Review, ReviewQuery, Sightings};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access,
    staffroom_domain::auth::AccessKind,
    staffroom_domain::{alerts, audit_log, exports, team, users},
};

#[server(prefix = "/staff/api", endpoint = "list_seen", client = StaffClient)]
pub async fn list_seen(
    user_id: String,
    #[server(default)] after: String,
    #[server(default)] before: String,
) -> Result<Sightings, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    audit_log::sightings(&staff, &user_id, (&after, &before)).await
}

#[server(prefix = "/staff/api", endpoint = "reveal_user", client = StaffClient)]
pub async fn reveal_user(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::reveal(&staff, &user_id, &reason).await
}

/// Fails if a CSV download would be refused until the caller gives a code or password again.
#[server(prefix = "/staff/api", endpoint = "check_export_factor", client = StaffClient)]
pub async fn check_export_factor() -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    exports::check_factor(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "list_alerts", client = StaffClient)]
pub async fn list_alerts(
    #[server(default)] after: String,
    #[server(default)] before: String,
) -> Result<Page<AlertRow>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    alerts::list(&staff, (&after, &before)).await
}

/// Marks the alerts up to `id` as read, for the caller alone.
#[server(prefix = "/staff/api", endpoint = "dismiss_alerts", client = StaffClient)]
pub async fn dismiss_alerts(id: i64) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    alerts::dismiss(&staff, id).await
}

#[server(prefix = "/staff/api", endpoint = "get_review", client = StaffClient)]
pub async fn get_review(#[server(flatten)] query: ReviewQuery) -> Result<Review, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    team::review(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "keep_access", client = StaffClient)]
pub async fn keep_access(
    user_id: String,
    #[server(default)] reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::keep_access(&staff, &user_id, &reason).await
}

/// With the `hash` that `get_review` gave, it is refused if a decision has changed since.
#[server(prefix = "/staff/api", endpoint = "finish_review", client = StaffClient)]
pub async fn finish_review(
    #[server(flatten)] query: ReviewQuery,
    #[server(default)] hash: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::finish_review(&staff, &query, &hash).await
}

/// `seq` is the audit entry of a finished review; without it, the latest.
#[server(prefix = "/staff/api", endpoint = "export_review", client = StaffClient)]
pub async fn export_review(seq: Option<i64>) -> Result<Value, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    team::export_review(&staff, seq).await
}
