//! Clerk's Frontend API and sign-in page: the parts a browser talks to.
//!
//! It serves clerk-js and the calls that script makes, and the handshake redirect by which a server
//! gets fresh session cookies. It redirects only to loopback addresses.

mod browsers;
mod client;
mod cookies;
mod handshake;
mod script;
mod sign_in;
mod sign_in_page;
mod verification;

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use url::Url;

use crate::FakeClerk;
use crate::error::ApiError;
use crate::loopback::loopback_url;
use crate::params::Params;

pub use handshake::handshake_payload;

pub fn routes(clerk: &FakeClerk) -> Router<FakeClerk> {
    let check_subdomain = middleware::from_fn_with_state(clerk.clone(), client::check_subdomain);
    // clerk-js sends every method but GET as a POST, naming the real one in the query.
    Router::new()
        .route(
            "/v1/environment",
            get(client::environment).post(client::environment),
        )
        .route("/v1/client", get(client::current))
        .route("/v1/client/sessions", post(client::remove_all))
        .route("/v1/client/sessions/{id}/tokens", post(client::token))
        .route("/v1/client/sessions/{id}/touch", post(client::touch))
        .route("/v1/client/sessions/{id}/remove", post(client::remove))
        .route("/v1/client/sessions/{id}/verify", post(verification::start))
        .route(
            "/v1/client/sessions/{id}/verify/{step}",
            post(verification::advance),
        )
        .route_layer(check_subdomain)
        .route("/npm/@clerk/clerk-js@6/dist/{name}", get(script::serve))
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
