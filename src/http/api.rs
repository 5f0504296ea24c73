//! Mounts the server functions, with the origin check, the write limit and typed errors.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{ACCEPT, ORIGIN, RETRY_AFTER};
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::any;
use axum::{Extension, Json, Router};
use leptos::prelude::provide_context;
use leptos::server_fn::axum::server_fn_paths;
use tower_governor::governor::GovernorConfigBuilder;
use tower_governor::key_extractor::KeyExtractor;
use tower_governor::{GovernorError, GovernorLayer};
use tracing::Instrument;

use super::gate::turn_away;
use super::public::not_found;
use super::server::read_body;
use crate::access::{Need, Visit, admit};
use crate::app::App;
use crate::audit::Entry;
use crate::model::{Action, AppError, ErrorCode};

pub const PREFIX: &str = "/staff/api/";
/// Fits the longest note, or two indented JSON values, with every byte escaped.
const MAX_BODY_BYTES: usize = 512 * 1024;

pub fn routes(app: &Arc<App>) -> Router<Arc<App>> {
    let (mut reads, mut writes) = (Router::new(), Router::new());
    for (path, _) in server_fn_paths() {
        let name = path.trim_start_matches(PREFIX);
        // Nobody should be kept from signing out.
        if name.starts_with("get_") || name.starts_with("list_") || name == "sign_out" {
            reads = reads.route(path, any(call));
        } else {
            writes = writes.route(path, any(call));
        }
    }
    let per_minute = app.config.writes_per_minute.max(1);
    let limit = GovernorConfigBuilder::default()
        .key_extractor(SignedInUser)
        .period(Duration::from_mins(1) / per_minute)
        .burst_size(per_minute)
        .finish();
    if let Some(limit) = limit {
        let refuse = move |error| over_limit(error, per_minute);
        writes = writes.route_layer(GovernorLayer::new(limit).error_handler(refuse));
    }
    reads
        .merge(writes)
        .route_layer(from_fn_with_state(app.clone(), vet))
}

#[derive(Clone)]
struct SignedInUser;

impl KeyExtractor for SignedInUser {
    type Key = String;

    fn extract<T>(&self, request: &axum::http::Request<T>) -> Result<String, GovernorError> {
        let visit = request.extensions().get::<Arc<Visit>>();
        let claims = visit.and_then(|visit| visit.session.as_ref().ok());
        claims
            .map(|claims| claims.sub.clone())
            .ok_or(GovernorError::UnableToExtractKey)
    }
}

fn over_limit(error: GovernorError, per_minute: u32) -> Response {
    let GovernorError::TooManyRequests { wait_time, .. } = error else {
        return error_response(&AppError::not_staff());
    };
    // The limiter rounds down.
    let seconds = wait_time + 1;
    let message = format!("You can make {per_minute} changes a minute. Try again in {seconds} s.");
    let response = error_response(&AppError::new(ErrorCode::RateLimited, message));
    ([(RETRY_AFTER, seconds)], response).into_response()
}

pub fn error_response(error: &AppError) -> Response {
    let status = StatusCode::from_u16(error.code.status()).unwrap_or(StatusCode::BAD_REQUEST);
    (status, Extension(error.clone()), Json(error)).into_response()
}

/// Checks the method and origin, and sees that every error is recorded, and hidden from outsiders.
async fn vet(
    State(app): State<Arc<App>>,
    Extension(visit): Extension<Arc<Visit>>,
    request: Request,
    next: Next,
) -> Response {
    if request.method() != Method::POST {
        return not_found();
    }
    let origin = &app.config.origin;
    let response = if request
        .headers()
        .get(ORIGIN)
        .is_some_and(|sent| sent == origin)
    {
        next.run(request).await
    } else {
        let message = format!("Requests must come from {origin}. Open the dashboard there.");
        error_response(&AppError::new(ErrorCode::ForeignOrigin, message))
    };
    let Some(error) = response.extensions().get::<AppError>().cloned() else {
        return response;
    };
    if visit.is_recorded() {
        return if error.code == ErrorCode::NotStaff {
            not_found()
        } else {
            response
        };
    }
    // The function's body was never reached, so neither were its check and its entry.
    let staff = match admit(&app, &visit, Need::Read).await {
        Ok(staff) => staff,
        Err(shut) => return turn_away(&visit, shut),
    };
    let name = visit.path.trim_start_matches(PREFIX);
    let entry = Entry::new(Action::from_name(name).unwrap_or(Action::RequestError));
    staff
        .caller()
        .failed(entry.typed("request", &visit.path), error)
        .await;
    response
}

async fn call(
    State(app): State<Arc<App>>,
    Extension(visit): Extension<Arc<Visit>>,
    request: Request,
) -> Response {
    let (mut parts, body) = request.into_parts();
    let body = match read_body(body, MAX_BODY_BYTES).await {
        Ok(body) => body,
        Err(StatusCode::PAYLOAD_TOO_LARGE) => {
            let message = format!("A request can be at most {} KB.", MAX_BODY_BYTES / 1024);
            return error_response(&AppError::new(ErrorCode::TooLarge, message));
        }
        Err(_) => return error_response(&AppError::invalid("The request did not arrive in time.")),
    };
    // Or Leptos answers a form post with a redirect that hides the outcome.
    parts.headers.remove(ACCEPT);
    let context = (app.clone(), visit);
    let run = async move {
        let request = Request::from_parts(parts, Body::from(body));
        let provide = move || provide_context(context.clone());
        leptos_axum::handle_server_fns_with_context(provide, request)
            .await
            .into_response()
    };
    // A task of its own, so that a write is not cut in half when its caller hangs up.
    match app.unfinished.spawn(run.in_current_span()).await {
        Ok(response) if response.status().is_success() => response,
        Ok(response) => error_response(&returned_error(response).await),
        Err(_) => error_response(&AppError::new(
            ErrorCode::Network,
            "The server could not finish that.",
        )),
    }
}

/// Leptos sends every error as a 500.
async fn returned_error(response: Response) -> AppError {
    let body = to_bytes(response.into_body(), MAX_BODY_BYTES)
        .await
        .unwrap_or_default();
    serde_json::from_slice::<AppError>(&body)
        .ok()
        .filter(|error| error.code != ErrorCode::Network)
        .unwrap_or_else(|| AppError::invalid("The request must be a form, encoded in UTF-8."))
}
