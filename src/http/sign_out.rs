//! Signing out with a plain form, for browsers without JavaScript or without clerk-js.

use std::sync::Arc;

use axum::Extension;
use axum::extract::State;
use axum::http::header::{ORIGIN, SET_COOKIE};
use axum::http::{HeaderMap, Method, StatusCode};
use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};
use staffroom_domain::access::admit;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_model::{Action, AppError, ErrorCode};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::cookies::session_removals;
use tracing::Instrument;

use super::gate::{is_get, refuse};
use super::public::{not_found, page};

pub const PATH: &str = "/staff/sign-out";

const FORM: &str = r#"<form method="post" action="?resume"><button>Sign out</button></form>"#;
const CONTINUE: &str = r#"<a href="/">Continue</a>"#;

pub async fn serve(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    method: Method,
    headers: HeaderMap,
) -> Response {
    let staff = match admit(&app, &info, AccessKind::Read).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    if is_get(&method) {
        let why = AppError::invalid("A sign-out had to be confirmed.");
        let entry = Entry::request_error(PATH).ended_by(&why);
        if let Err(error) = staff.context().record(entry).await {
            return refuse(&info, error);
        }
        let text = "Signing out here also signs you out of your application.";
        return page("You are still signed in", text, FORM).into_response();
    }
    if method != Method::POST {
        return not_found();
    }
    if headers
        .get(ORIGIN)
        .is_none_or(|sent| *sent != app.config.origin)
    {
        let error = AppError::new(ErrorCode::ForeignOrigin, "Sign out from the dashboard.");
        let error = staff
            .context()
            .failed(Entry::new(Action::SignOut), error)
            .await;
        return refuse(&info, error);
    }
    // A task of its own, so that it is not cut in half when the browser hangs up.
    let sign_out = async move { staff.sign_out().await };
    let result = app.unfinished.spawn(sign_out.in_current_span()).await;
    let unfinished = || AppError::new(ErrorCode::Network, "The server could not finish that.");
    let removals = session_removals(&app.config.clerk).map(|cookie| (SET_COOKIE, cookie));
    match result.unwrap_or_else(|_| Err(unfinished())) {
        Ok(()) => (AppendHeaders(removals), Redirect::to("/")).into_response(),
        Err(error) if error.code == ErrorCode::Unconfirmed => {
            let page = page(error.code.label(), &error.message, CONTINUE);
            (
                StatusCode::SERVICE_UNAVAILABLE,
                AppendHeaders(removals),
                page,
            )
                .into_response()
        }
        Err(error) => refuse(&info, error),
    }
}
