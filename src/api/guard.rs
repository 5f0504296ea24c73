//! Layers 2 and 3. Each runs the whole access check itself, and so holds without the gate.

use std::sync::Arc;

use axum::http::StatusCode;
use leptos::prelude::use_context;
use leptos_axum::ResponseOptions;
use staffroom_domain::access::{Staff, admit};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_model::{AppError, AppResult, ErrorCode, Integrity, Layout, Shell};

/// Admits staff in any role. What a role may do is decided inside the operation.
pub async fn require_staff_access(kind: AccessKind) -> AppResult<Staff> {
    let (app, info) =
        use_context::<(Arc<AppState>, Arc<RequestInfo>)>().ok_or_else(AppError::not_staff)?;
    let staff = admit(&app, &info, kind).await?;
    Ok(staff.with_preconditions(use_context().unwrap_or_default()))
}

/// What the layout waits for before any markup.
pub async fn load_layout() -> AppResult<Layout> {
    let prepared = use_context::<Layout>();
    let staff = require_staff_access(AccessKind::Read).await?;
    match prepared {
        Some(layout) => Ok(layout),
        // A program that renders the released `App` itself prepares only a `Shell`.
        None => staff.layout().await,
    }
}

pub async fn load_shell() -> AppResult<Shell> {
    Ok(load_layout().await?.shell)
}

/// Who a page is being drawn for.
pub async fn load_viewer() -> AppResult<Staff> {
    require_staff_access(AccessKind::Read).await
}

pub async fn load_integrity() -> AppResult<Integrity> {
    staffroom_domain::audit_log::integrity(&load_viewer().await?).await
}

pub fn set_page_status(code: ErrorCode) {
    if let (Some(response), Ok(status)) = (
        use_context::<ResponseOptions>(),
        StatusCode::from_u16(code.status()),
    ) {
        response.set_status(status);
    }
}
