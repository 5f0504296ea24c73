use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, AwaitingApproval, BulkAction, BulkDetail, BulkPreview, BulkReport, BulkRuns,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind, staffroom_domain::bulk,
};

#[server(prefix = "/staff/api", endpoint = "list_bulk", client = StaffClient)]
pub async fn list_bulk() -> Result<BulkRuns, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    bulk::runs(&staff).await
}

#[server(prefix = "/staff/api", endpoint = "get_bulk", client = StaffClient)]
pub async fn get_bulk(
    id: i64,
    #[server(default)] show: String,
    #[server(default)] after: String,
    #[server(default)] before: String,
) -> Result<BulkDetail, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    bulk::detail(&staff, id, &show, (&after, &before)).await
}

/// What `get_bulk` answers, with why the run stopped and what the viewer may do with it.
#[server(prefix = "/staff/api", endpoint = "get_bulk_report", client = StaffClient)]
pub async fn get_bulk_report(
    id: i64,
    #[server(default)] show: String,
    #[server(default)] after: String,
    #[server(default)] before: String,
) -> Result<BulkReport, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    bulk::report(&staff, id, &show, (&after, &before)).await
}

/// Takes one of `list` (text), `file` (Base64) and `filter` (`?` and the user list's query string).
#[server(prefix = "/staff/api", endpoint = "preview_bulk", client = StaffClient)]
pub async fn preview_bulk(
    action: BulkAction,
    #[server(default)] tag: String,
    #[server(default)] list: String,
    #[server(default)] file: String,
    #[server(default)] filter: String,
) -> Result<BulkPreview, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    bulk::preview(&staff, action, &tag, bulk::BulkInput { list, file, filter }).await
}

/// `id` is the `bulk` that `preview_bulk` gave. On a finished action, it retries the failures.
#[server(prefix = "/staff/api", endpoint = "start_bulk", client = StaffClient)]
pub async fn start_bulk(id: i64, reason: String) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    bulk::start_or_request(&staff, id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "cancel_bulk", client = StaffClient)]
pub async fn cancel_bulk(id: i64) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    bulk::cancel(&staff, id).await
}
