//! Layers 2 and 3. Each runs the whole access check itself, and so holds without the gate.

use std::sync::Arc;

use axum::http::StatusCode;
use leptos::prelude::use_context;
use leptos_axum::ResponseOptions;

use crate::access::{Need, Staff, Visit, admit};
use crate::app::App;
use crate::model::{AppError, AppResult, ErrorCode, Shell};

pub async fn require_staff_access(need: Need) -> AppResult<Staff> {
    let (app, visit) = use_context::<(Arc<App>, Arc<Visit>)>().ok_or_else(AppError::not_staff)?;
    Ok(admit(&app, &visit, need).await?)
}

/// What the layout waits for before any markup.
pub async fn load_shell() -> AppResult<Shell> {
    let prepared = use_context::<Shell>();
    require_staff_access(Need::Read).await?;
    prepared.ok_or_else(AppError::not_staff)
}

pub fn set_page_status(code: ErrorCode) {
    if let (Some(response), Ok(status)) = (
        use_context::<ResponseOptions>(),
        StatusCode::from_u16(code.status()),
    ) {
        response.set_status(status);
    }
}
