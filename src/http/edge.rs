//! The outermost layer, for every request: limits, Clerk's handshake, headers and a log line.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use axum::extract::{ConnectInfo, Request, State};
use axum::http::header::{LOCATION, SET_COOKIE, USER_AGENT};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RequestInfo;
use staffroom_model::text::clipped;
use staffroom_platform::clerk::cookies::Jar;
use staffroom_platform::clerk::handshake::{Outcome, authenticate};
use staffroom_platform::metrics::METRICS;
use tracing::Instrument;

use super::address::client_address;
use super::public::PlainNotFound;
use super::{resume, webhook};

/// The URL limit. It is high, as development instances pass a whole handshake token in the query.
const MAX_URL_BYTES: usize = 16 * 1024;
const MAX_USER_AGENT_CHARS: usize = 512;
const MAX_LOGGED_PATH_CHARS: usize = 200;
/// The paths that machines call, for which no session is read.
const SESSIONLESS: [&str; 3] = ["/healthz", "/readyz", webhook::PATH];

/// The default response headers. Each applies unless the route has set its own.
const HEADERS: [(&str, &str); 8] = [
    ("cache-control", "no-store"),
    (
        "content-security-policy",
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-frame-options", "DENY"),
    ("x-content-type-options", "nosniff"),
    // `/sign-in` learns from the referrer which page to return to.
    ("referrer-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    // Without this, another site could tell who is staff by loading a staff script.
    ("cross-origin-resource-policy", "same-origin"),
    ("x-robots-tag", "noindex"),
];

pub async fn layer(State(app): State<Arc<AppState>>, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let request_id = format!("{:016x}", fastrand::u64(..));
    let span = tracing::info_span!("request", id = %request_id);
    // Never log the query, which can hold tokens and search terms.
    let method = request.method().clone();
    let path = clipped(request.uri().path(), MAX_LOGGED_PATH_CHARS);
    let mut response = identify(&app, request_id, request, next)
        .instrument(span.clone())
        .await;
    for (name, value) in HEADERS {
        response
            .headers_mut()
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    if app.config.origin.starts_with("https:") {
        let one_year = HeaderValue::from_static("max-age=31536000");
        response
            .headers_mut()
            .insert("strict-transport-security", one_year);
    }
    let status = response.status().as_u16();
    let ms = started.elapsed().as_millis() as u64;
    METRICS.requests.count("status", response.status().as_str());
    METRICS
        .request_seconds
        .observe(started.elapsed().as_secs_f64());
    // Log only staff's requests by default, so that outsiders cannot fill the disk.
    if response.headers().contains_key("x-request-id") {
        tracing::info!(parent: &span, %method, ?path, status, ms);
    } else {
        tracing::debug!(parent: &span, %method, ?path, status, ms);
    }
    response
}

async fn identify(app: &AppState, request_id: String, request: Request, next: Next) -> Response {
    let (mut parts, body) = request.into_parts();
    let Some(target) = parts.uri.path_and_query() else {
        return super::public::not_found();
    };
    if target.as_str().len() > MAX_URL_BYTES {
        return StatusCode::URI_TOO_LONG.into_response();
    }
    let authentication = if SESSIONLESS.contains(&parts.uri.path()) {
        Outcome::SignedOut("session-not-read").into()
    } else {
        authenticate(
            &app.clerk,
            &app.config.origin,
            &parts.method,
            &parts.uri,
            &parts.headers,
        )
        .await
    };
    let mut as_page = None;
    let session = match authentication.outcome {
        Outcome::SignedIn(claims) => Ok(claims),
        Outcome::SignedOut(why) => {
            as_page = resume::form_as_page(&app.config, &parts);
            Err(why)
        }
        Outcome::Redirect(url) => {
            let redirect = (StatusCode::TEMPORARY_REDIRECT, [(LOCATION, url)]);
            let mut cookies = authentication.cookies;
            cookies.extend(resume::mark_own_request(&app.config, &parts));
            return with_cookies(app, redirect.into_response(), cookies);
        }
    };
    let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
    let user_agent = parts
        .headers
        .get(USER_AGENT)
        .map(|value| String::from_utf8_lossy(value.as_bytes()));
    let info = RequestInfo {
        ip: peer.map(|peer| client_address(peer.ip(), &parts.headers, &app.config.trusted_proxies)),
        user_agent: user_agent.map(|text| clipped(&text, MAX_USER_AGENT_CHARS)),
        method: clipped(parts.method.as_str(), 20),
        path: clipped(parts.uri.path(), MAX_LOGGED_PATH_CHARS),
        zone: Jar::from_headers(&parts.headers)
            .get("staffroom_zone")
            .map(|zone| zone.replace("%2F", "/").replace("%2B", "+")),
        recorded: false.into(),
        admitted: Default::default(),
        request_id,
        session,
    };
    parts.extensions.insert(Arc::new(info));
    // A form that will be redirected to its page still runs first, so that its refusal is recorded.
    let response = next.run(Request::from_parts(parts, body)).await;
    let is_refused = response.extensions().get::<PlainNotFound>().is_some();
    let response = as_page.filter(|_| is_refused).unwrap_or(response);
    with_cookies(app, response, authentication.cookies)
}

fn with_cookies(app: &AppState, mut response: Response, cookies: Vec<String>) -> Response {
    for mut cookie in cookies {
        let is_secure = cookie::Cookie::parse(&*cookie).is_ok_and(|set| set.secure() == Some(true));
        if app.config.origin.starts_with("https:") && !is_secure {
            cookie.push_str("; Secure");
        }
        if let Ok(cookie) = HeaderValue::try_from(cookie) {
            response.headers_mut().append(SET_COOKIE, cookie);
        }
    }
    response
}
