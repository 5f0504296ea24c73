//! Layer 1: everything off the public list is for staff, and does not exist for anyone else.

use std::sync::Arc;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::{api, public, webhook};
use crate::access::{Need, Shut, Visit, admit};
use crate::app::App;
use crate::audit::Entry;
use staffroom_model::{AppError, ErrorCode};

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
    State(app): State<Arc<App>>,
    Extension(visit): Extension<Arc<Visit>>,
    request: Request,
    next: Next,
) -> Response {
    if is_public(request.method(), request.uri().path()) {
        return next.run(request).await;
    }
    let staff = match admit(&app, &visit, Need::Read).await {
        Ok(staff) => staff,
        Err(shut) => return turn_away(&visit, shut),
    };
    if !visit.is_at_staff_path() {
        return public::not_found();
    }
    let mut response = next.run(request).await;
    if response.status().is_client_error() && !visit.is_recorded() {
        let missing = || AppError::new(ErrorCode::NotFound, "There is nothing at this address.");
        let error = response.extensions().get().cloned().unwrap_or_else(missing);
        let entry = Entry::request_error(&visit.path);
        staff.caller().failed(entry, error).await;
    }
    if let (None, Ok(id)) = (
        response.extensions().get::<public::Nothing>(),
        HeaderValue::try_from(&visit.request_id),
    ) {
        response.headers_mut().insert("x-request-id", id);
    }
    response
}

/// The plain 404 for outsiders. Staff get the error, as JSON or as a page.
pub fn turn_away(visit: &Visit, error: impl Into<AppError>) -> Response {
    let error = error.into();
    if error.code == ErrorCode::NotStaff || !visit.is_at_staff_path() {
        public::not_found()
    } else if visit.path.starts_with(api::PREFIX) {
        api::error_response(&error)
    } else {
        (Extension(error.clone()), public::error_page(&error)).into_response()
    }
}

/// For routes that check for themselves, so that they hold without this layer.
pub async fn admit_reader(
    app: &Arc<App>,
    visit: &Arc<Visit>,
    method: &Method,
) -> Result<crate::access::Staff, Shut> {
    let staff = admit(app, visit, Need::Read).await?;
    if is_get(method) {
        Ok(staff)
    } else {
        Err(Shut::Outsider)
    }
}
