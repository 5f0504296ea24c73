//! Mounts the server functions, with the origin check, the write limit and typed errors.

use std::sync::Arc;

use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{ACCEPT, ORIGIN};
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::any;
use axum::{Extension, Router};
use leptos::prelude::provide_context;
use leptos::server_fn::axum::server_fn_paths;
use staffroom_domain::access::admit;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_domain::masking::{Mask, refuse_masked_field};
use staffroom_model::input::MAX_LIST_BYTES;
use staffroom_model::{Action, ActionKind, AppError, AppResult, ErrorCode, Fact, Facts};
use staffroom_platform::audit::Entry;
use tracing::Instrument;

use super::errors::{API_PREFIX, error_response};
use super::gate::refuse;
use super::public::not_found;
use super::server::{check_field_count, read_body};
use super::write_limit;
use crate::api::action_of;

/// The body limit. It fits the longest note, or two indented JSON values, with every byte escaped.
const MAX_BODY_BYTES: usize = 512 * 1024;

/// The body limit for a bulk preview. It fits the longest list as Base64 in a form.
const MAX_LIST_BODY_BYTES: usize = MAX_LIST_BYTES * 3 / 2;

pub fn routes(app: &Arc<AppState>) -> Router<Arc<AppState>> {
    let mut reads = Router::new();
    let mut writes = Router::new();
    for (path, _) in server_fn_paths() {
        if action_at(path).is_write_limited() {
            writes = writes.route(path, any(call));
        } else {
            reads = reads.route(path, any(call));
        }
    }
    reads
        .merge(write_limit::limit(app, writes))
        .route_layer(from_fn_with_state(app.clone(), check_request))
}

/// The action of the server function at `path`. One that has no action is rate-limited as a write.
fn action_at(path: &str) -> Action {
    action_of(path.trim_start_matches(API_PREFIX)).unwrap_or(Action::RequestError)
}

/// Checks the method and origin, and sees that every error is recorded, and hidden from outsiders.
async fn check_request(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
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
    if info.is_recorded() {
        return if error.code == ErrorCode::NotStaff {
            not_found()
        } else {
            response
        };
    }
    // The function's body was never reached, so neither were its check and its entry.
    let staff = match admit(&app, &info, AccessKind::Read).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    let entry = Entry::new(action_at(&info.path));
    staff
        .context()
        .failed(entry.typed("request", &info.path), error)
        .await;
    response
}

async fn call(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
) -> Response {
    let (mut parts, body) = request.into_parts();
    let takes_list = info.path.strip_prefix(API_PREFIX) == Some("preview_bulk");
    let body = match read_body(
        body,
        if takes_list {
            MAX_LIST_BODY_BYTES
        } else {
            MAX_BODY_BYTES
        },
    )
    .await
    {
        Ok(body) => body,
        Err(StatusCode::PAYLOAD_TOO_LARGE) => {
            let message = if takes_list {
                "A list can be at most 5 MB.".to_owned()
            } else {
                format!("A request can be at most {} KB.", MAX_BODY_BYTES / 1024)
            };
            return error_response(&AppError::new(ErrorCode::TooLarge, message));
        }
        Err(_) => return error_response(&AppError::invalid("The request did not arrive in time.")),
    };
    if let Err(error) = check_field_count(&body) {
        return error_response(&error);
    }
    let is_masking = !app.oversight().masked_roles.is_empty();
    if let Err(error) = check_for_masked_values(&app, &info, &body).await {
        return error_response(&error);
    }
    let seen = match preconditions(&body) {
        Ok(seen) => seen,
        Err(error) => return error_response(&error),
    };
    // With `Accept`, Leptos answers a form post with a redirect that hides the outcome.
    parts.headers.remove(ACCEPT);
    let context = (app.clone(), info);
    let run = async move {
        let mut request = Request::from_parts(parts, Body::from(body));
        // The body has passed our own limit, which for a list is higher than the default.
        axum::extract::DefaultBodyLimit::disable().apply(&mut request);
        let provide = move || {
            provide_context(context.clone());
            provide_context(seen.clone());
        };
        leptos_axum::handle_server_fns_with_context(provide, request)
            .await
            .into_response()
    };
    // A task of its own, so that a write is not cut in half when the client disconnects.
    match app.unfinished.spawn(run.in_current_span()).await {
        Ok(response) if response.status().is_success() => response,
        // Clerk's own words can quote an address.
        Ok(response) if is_masking => {
            error_response(&Mask::new(&app.config).error(returned_error(response).await))
        }
        Ok(response) => error_response(&returned_error(response).await),
        Err(_) => error_response(&AppError::new(
            ErrorCode::Network,
            "The server could not finish that.",
        )),
    }
}

/// Refuses a masked role's change that would store a mask in place of the real value.
async fn check_for_masked_values(
    app: &Arc<AppState>,
    info: &Arc<RequestInfo>,
    form: &[u8],
) -> AppResult<()> {
    if app.oversight().masked_roles.is_empty() || action_at(&info.path).kind() != ActionKind::Change
    {
        return Ok(());
    }
    let checked = form_urlencoded::parse(form)
        .try_for_each(|(name, value)| refuse_masked_field(&name, &value));
    if checked.is_err() && admit(app, info, AccessKind::Read).await?.mask().is_none() {
        return Ok(());
    }
    checked
}

/// Reads the preconditions from the form's `if_` fields. A misspelt one is refused, as its sender
/// counts on being protected.
fn preconditions(form: &[u8]) -> AppResult<Facts> {
    let fields = form_urlencoded::parse(form).filter(|(name, _)| name.starts_with("if_"));
    let mut seen = Facts::default();
    for (name, value) in fields {
        match Fact::from_name(&name).filter(|fact| seen.get(*fact).is_none()) {
            Some(fact) => seen = seen.with(fact, value),
            None => {
                return Err(AppError::invalid(
                    "A field that starts with if_ is unknown or repeated.",
                ));
            }
        }
    }
    Ok(seen)
}

/// Reads the typed error from a failed response, as Leptos sends every error as a 500.
async fn returned_error(response: Response) -> AppError {
    let body = to_bytes(response.into_body(), MAX_BODY_BYTES)
        .await
        .unwrap_or_default();
    serde_json::from_slice::<AppError>(&body)
        .ok()
        .filter(|error| error.code != ErrorCode::Network)
        .unwrap_or_else(|| AppError::invalid("The request must be a form, encoded in UTF-8."))
}
