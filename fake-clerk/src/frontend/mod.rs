//! Clerk's Frontend API and sign-in page: the parts a browser talks to.

mod browsers;
mod client;
mod cookies;
mod handshake;
mod sign_in;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use url::Url;

use crate::FakeClerk;
use crate::error::ApiError;
use crate::params::Params;
use crate::server::loopback_url;
pub use browsers::Browsers;
pub use handshake::handshake_payload;

const CLERK_JS: &str = include_str!("../../assets/clerk.browser.js");

pub fn routes() -> Router<FakeClerk> {
    let script = async || {
        (
            [(header::CONTENT_TYPE, "text/javascript; charset=utf-8")],
            CLERK_JS,
        )
    };
    Router::new()
        .route("/npm/@clerk/clerk-js@6/dist/clerk.browser.js", get(script))
        .route("/v1/client", get(client::current))
        .route("/v1/client/sessions", post(client::sign_out))
        .route_layer(middleware::from_fn(client::allow_loopback_origins))
        .route("/v1/client/handshake", get(handshake::handshake))
        .route("/sign-in", get(sign_in::page).post(sign_in::submit))
        .route(
            "/.well-known/jwks.json",
            get(async |State(clerk): State<FakeClerk>| Json(clerk.jwks())),
        )
        .route("/favicon.ico", get(async || StatusCode::NO_CONTENT))
}

fn redirect_url(params: &Params) -> Result<Url, ApiError> {
    params
        .get("redirect_url")
        .and_then(loopback_url)
        .ok_or_else(|| {
            let message = "redirect_url must be an absolute URL on loopback.";
            ApiError::new(422, "redirect_url_domain_mismatch", message)
        })
}
