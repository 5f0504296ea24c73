//! Receives Clerk's webhooks.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::server::read_body;
use crate::app::App;
use crate::clerk::webhook;
use crate::clock::now_ms;
use crate::mirror;

pub const PATH: &str = "/webhooks/clerk";
const MAX_BODY_BYTES: usize = 1024 * 1024;

pub async fn receive(State(app): State<Arc<App>>, request: Request) -> Response {
    let Some(key) = &app.config.clerk.webhook_key else {
        return super::public::not_found();
    };
    let (parts, body) = request.into_parts();
    let body = match read_body(body, MAX_BODY_BYTES).await {
        Ok(body) => body,
        Err(status) => return status.into_response(),
    };
    if !webhook::is_authentic(key, &parts.headers, &body, now_ms() / 1_000) {
        return StatusCode::UNAUTHORIZED.into_response();
    }
    let Some(event) = webhook::read(&body) else {
        return StatusCode::BAD_REQUEST.into_response();
    };
    match mirror::apply_event(&app, event).await {
        Ok(()) => StatusCode::NO_CONTENT.into_response(),
        Err(_) => StatusCode::SERVICE_UNAVAILABLE.into_response(),
    }
}
