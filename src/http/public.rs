//! The pages that anyone can see. They load nothing, and say nothing of what is behind them.

use std::sync::Arc;

use axum::Extension;
use axum::extract::State;
use axum::http::header::REFERER;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse, Redirect, Response};
use staffroom_domain::access::{AccessError, admit};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_model::{AppError, DatabaseFault};
use staffroom_platform::clerk::cookies::{DEV_BROWSER, Jar, SessionCookies};
use staffroom_platform::{audit, sql};
use url::Url;

const SIGN_IN: &str = r#"<a href="/sign-in">Sign in</a>"#;

/// A response extension that marks the plain 404, so that no layer adds anything to it.
#[derive(Clone)]
pub struct PlainNotFound;

pub(super) fn page(title: &str, text: &str, link: &str) -> Html<String> {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    let page = include_str!("plain.html")
        .replace("{title}", title)
        .replace("{link}", link);
    Html(page.replace("{text}", &text))
}

/// The one answer to outsiders, and to every path that does not exist.
pub fn not_found() -> Response {
    let page = page(
        "Page not found",
        "There is nothing at this address.",
        SIGN_IN,
    );
    (StatusCode::NOT_FOUND, Extension(PlainNotFound), page).into_response()
}

/// A plain error page for staff, for when not even the layout can be shown.
pub fn error_page(error: &AppError) -> (StatusCode, Html<String>) {
    let status =
        StatusCode::from_u16(error.code.status()).unwrap_or(StatusCode::SERVICE_UNAVAILABLE);
    let link = if status.is_server_error() {
        r#"<a href="">Try again</a>"#
    } else {
        r#"<a href="/staff">Back to the dashboard</a>"#
    };
    (status, page(error.code.label(), &error.message, link))
}

pub async fn home(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
) -> Response {
    match admit(&app, &info, AccessKind::Read).await {
        Ok(_) | Err(AccessError::Unavailable(_)) => Redirect::to("/staff").into_response(),
        Err(AccessError::Outsider) => {
            page("Welcome", "Sign in to continue.", SIGN_IN).into_response()
        }
    }
}

/// Redirects to Clerk's sign-in page. The return address comes from the referrer, as putting it in
/// the link would make one 404 differ from another.
pub async fn sign_in(State(app): State<Arc<AppState>>, headers: HeaderMap) -> Redirect {
    let config = &app.config;
    let came_from = headers
        .get(REFERER)
        .and_then(|value| Url::parse(value.to_str().ok()?).ok())
        .filter(|url| {
            url.origin().ascii_serialization() == config.origin && url.path() != "/sign-in"
        });
    let mut portal = config.clerk.sign_in_url.clone();
    let way_back = came_from.map_or_else(|| format!("{}/", config.origin), String::from);
    portal
        .query_pairs_mut()
        .append_pair("redirect_url", &way_back);
    let jar = Jar::from_headers(&headers);
    if !config.clerk.production
        && let Some(token) = SessionCookies::choose(&jar, &config.clerk).dev_browser
    {
        portal.query_pairs_mut().append_pair(DEV_BROWSER, token);
    }
    Redirect::to(portal.as_str())
}

pub async fn health() -> &'static str {
    "ok"
}

pub async fn readiness(State(app): State<Arc<AppState>>) -> (StatusCode, &'static str) {
    let trouble = match app.db.first(sql!("SELECT name FROM state LIMIT 1")).await {
        Ok(_) => app.db.write_trouble(audit::try_appending(&app.db)).await,
        Err(error) => Some(DatabaseFault::of(&error)),
    };
    let text = match trouble {
        None if !app.shutdown.is_cancelled() => return (StatusCode::OK, "ok"),
        Some(DatabaseFault::Full) => "not ready: disk full",
        Some(DatabaseFault::Unwritable) => "not ready: storage cannot be written",
        _ => "not ready",
    };
    (StatusCode::SERVICE_UNAVAILABLE, text)
}
