//! The calls that the stand-in's clerk-js makes from the application's pages.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use serde_json::{Value, json};

use super::browsers;
use crate::FakeClerk;
use crate::params::Params;
use crate::server::loopback_url;

/// The browser's session with a fresh token, or null when it is signed out.
pub async fn current(
    State(clerk): State<FakeClerk>,
    params: Params,
    headers: HeaderMap,
) -> Json<Value> {
    let origin = headers
        .get(header::ORIGIN)
        .and_then(|origin| origin.to_str().ok());
    let sign_in = clerk.current_sign_in(&browsers::credential(&clerk, &params, &headers));
    let session = sign_in.map(|sign_in| {
        json!({
            "id": sign_in.session_id,
            "user_id": sign_in.user_id,
            "signed_in_at": sign_in.at,
            "token": clerk.browser_token(&sign_in.user_id, &sign_in.session_id, origin),
            "token_lifetime_seconds": clerk.0.options.token_lifetime_seconds,
        })
    });
    Json(json!({"session": session}))
}

pub async fn sign_out(
    State(clerk): State<FakeClerk>,
    params: Params,
    headers: HeaderMap,
) -> Json<Value> {
    clerk.sign_out(&browsers::credential(&clerk, &params, &headers));
    Json(json!({"session": null}))
}

pub async fn allow_loopback_origins(request: Request, next: Next) -> Response {
    let is_loopback = |origin: &HeaderValue| origin.to_str().ok().and_then(loopback_url).is_some();
    let origin = request
        .headers()
        .get(header::ORIGIN)
        .cloned()
        .filter(is_loopback);
    let mut response = next.run(request).await;
    let headers = response.headers_mut();
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    if let Some(origin) = origin {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.insert(
            header::ACCESS_CONTROL_ALLOW_CREDENTIALS,
            HeaderValue::from_static("true"),
        );
    }
    response
}
