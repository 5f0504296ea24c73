//! Layers 2 and 3. Each runs the whole access check itself, and so holds without the gate.

use std::sync::Arc;

use axum::http::StatusCode;
use leptos::prelude::use_context;
use leptos_axum::ResponseOptions;

use crate::access::{Need, Staff, Visit, admit};
use crate::app::App;
use staffroom_model::{AppError, AppResult, ErrorCode, Integrity, Shell};

/// Admits staff in any role. What a role may do is decided inside the operation.
pub async fn require_staff_access(need: Need) -> AppResult<Staff> {
    let (app, visit) = use_context::<(Arc<App>, Arc<Visit>)>().ok_or_else(AppError::not_staff)?;
    let staff = admit(&app, &visit, need).await?;
    Ok(staff.having_seen(use_context().unwrap_or_default()))
}

/// What the layout waits for before any markup.
pub async fn load_shell() -> AppResult<Shell> {
    let prepared = use_context::<Shell>();
    require_staff_access(Need::Read).await?;
    prepared.ok_or_else(AppError::not_staff)
}

/// Who a page is being drawn for.
pub async fn load_viewer() -> AppResult<Staff> {
    require_staff_access(Need::Read).await
}

pub async fn load_integrity() -> AppResult<Integrity> {
    crate::activity::integrity(&load_viewer().await?).await
}

pub fn set_page_status(code: ErrorCode) {
    if let (Some(response), Ok(status)) = (
        use_context::<ResponseOptions>(),
        StatusCode::from_u16(code.status()),
    ) {
        response.set_status(status);
    }
}
