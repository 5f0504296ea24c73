use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, AuditLog, AuditQuery, AuditRow, Check, Layout, LogQuery, Overview, Page, Settings,
    Shell, Theme,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access,
    staffroom_domain::auth::AccessKind,
    staffroom_domain::{audit_log, checks, settings, users},
};

#[server(prefix = "/staff/api", endpoint = "get_shell", client = StaffClient)]
pub async fn get_shell() -> Result<Shell, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    settings::refreshed_shell(&staff).await
}

/// What `get_shell` answers, and the rest of what the sidebar and the header show.
#[server(prefix = "/staff/api", endpoint = "get_layout", client = StaffClient)]
pub async fn get_layout() -> Result<Layout, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    settings::refreshed_layout(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "get_overview", client = StaffClient)]
pub async fn get_overview() -> Result<Overview, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::overview(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "list_audit_log", client = StaffClient)]
pub async fn list_audit_log(
    #[server(flatten)] query: AuditQuery,
) -> Result<Page<AuditRow>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    audit_log::list(&staff, &query).await
}

/// All that the audit page shows, recorded as one read.
#[server(prefix = "/staff/api", endpoint = "get_audit_log", client = StaffClient)]
pub async fn get_audit_log(#[server(flatten)] query: LogQuery) -> Result<AuditLog, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    audit_log::list_with_integrity(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "get_settings", client = StaffClient)]
pub async fn get_settings() -> Result<Settings, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    settings::view(&staff).await
}

/// The checks of `staffroom doctor`, each with its remedy.
#[server(prefix = "/staff/api", endpoint = "list_checks", client = StaffClient)]
pub async fn list_checks() -> Result<Vec<Check>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    checks::list(&staff).await
}

/// A blank `time_zone` follows the browser.
#[server(prefix = "/staff/api", endpoint = "update_preferences", client = StaffClient)]
pub async fn update_preferences(
    theme: Theme,
    #[server(default)] time_zone: String,
    page_size: u32,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    settings::update_preferences(&staff, theme, &time_zone, page_size).await
}

/// Starts a full sweep and returns without waiting for it.
#[server(prefix = "/staff/api", endpoint = "sync_users", client = StaffClient)]
pub async fn sync_users() -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    settings::sync_now(&staff).await
}

/// Ends the caller's own session at Clerk. Its tokens are refused from then on.
#[server(prefix = "/staff/api", endpoint = "sign_out", client = StaffClient)]
pub async fn sign_out() -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    settings::sign_out(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "get_audit_entry", client = StaffClient)]
pub async fn get_audit_entry(seq: i64) -> Result<AuditRow, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    audit_log::entry(&staff, seq).await
}

/// Has the server verify the whole audit log, and returns without waiting for it.
#[server(prefix = "/staff/api", endpoint = "request_verification", client = StaffClient)]
pub async fn request_verification() -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    audit_log::request_verification(staff.context()).await
}
