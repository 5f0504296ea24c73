use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{AppError, AwaitingApproval, Exportable, Inbox};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access,
    staffroom_domain::auth::AccessKind,
    staffroom_domain::{approvals, exports},
};

#[server(prefix = "/staff/api", endpoint = "list_requests", client = StaffClient)]
pub async fn list_requests() -> Result<Inbox, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    approvals::inbox(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "approve_request", client = StaffClient)]
pub async fn approve_request(id: i64, #[server(default)] reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    approvals::approve(&staff, id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "reject_request", client = StaffClient)]
pub async fn reject_request(id: i64, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    approvals::reject(&staff, id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "withdraw_request", client = StaffClient)]
pub async fn withdraw_request(id: i64) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    approvals::withdraw(&staff, id).await
}

/// `query` is the query string of the download that is to be allowed.
#[server(prefix = "/staff/api", endpoint = "request_export", client = StaffClient)]
pub async fn request_export(
    list: Exportable,
    #[server(default)] query: String,
    reason: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    exports::request(&staff, list, &query, &reason).await
}
