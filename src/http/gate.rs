//! The gate: the layer that admits only staff to any path that is not public. Everyone else gets
//! the same 404 as for a path that does not exist.

use std::sync::Arc;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use staffroom_domain::access::{AccessError, admit};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_model::{AppError, ErrorCode};
use staffroom_platform::audit::Entry;

use super::errors::{API_PREFIX, error_response};
use super::{public, webhook};

pub fn is_public(method: &Method, path: &str) -> bool {
    match path {
        "/" | "/sign-in" | "/healthz" | "/readyz" => is_get(method),
        webhook::PATH => method == Method::POST,
        _ => false,
    }
}

pub fn is_get(method: &Method) -> bool {
    method == Method::GET || method == Method::HEAD
}

pub async fn layer(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
    next: Next,
) -> Response {
    if is_public(request.method(), request.uri().path()) {
        return next.run(request).await;
    }
    let staff = match admit(&app, &info, AccessKind::Read).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    if !info.is_at_staff_path() {
        return public::not_found();
    }
    let mut response = next.run(request).await;
    if response.status().is_client_error() && !info.is_recorded() {
        let missing = || AppError::new(ErrorCode::NotFound, "There is nothing at this address.");
        let error = response.extensions().get().cloned().unwrap_or_else(missing);
        let entry = Entry::request_error(&info.path);
        staff.context().failed(entry, error).await;
    }
    if let (None, Ok(id)) = (
        response.extensions().get::<public::PlainNotFound>(),
        HeaderValue::try_from(&info.request_id),
    ) {
        response.headers_mut().insert("x-request-id", id);
    }
    response
}

/// The response to a refused request: the plain 404 for outsiders, and for staff the error as JSON
/// or as a page.
pub fn refuse(info: &RequestInfo, error: impl Into<AppError>) -> Response {
    let error = error.into();
    if error.code == ErrorCode::NotStaff || !info.is_at_staff_path() {
        public::not_found()
    } else if info.path.starts_with(API_PREFIX) {
        error_response(&error)
    } else {
        (Extension(error.clone()), public::error_page(&error)).into_response()
    }
}

/// Admits a GET or HEAD from staff. Routes call this so that they are safe even without the gate.
pub async fn admit_reader(
    app: &Arc<AppState>,
    info: &Arc<RequestInfo>,
    method: &Method,
) -> Result<staffroom_domain::access::Staff, AccessError> {
    let staff = admit(app, info, AccessKind::Read).await?;
    if is_get(method) {
        Ok(staff)
    } else {
        Err(AccessError::Outsider)
    }
}

#[doc(hidden)]
pub use refuse as turn_away;
