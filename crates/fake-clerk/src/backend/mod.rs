//! Clerk's Backend API: the calls that a server makes with the secret key.
//!
//! It covers users, their metadata, sessions and memberships, and the signing keys. Every call
//! passes the checks in `guard` first.

mod fields;
mod filter;
mod guard;
mod list;
mod metadata;
mod sessions;
mod users;

use axum::extract::State;
use axum::routing::{get, patch, post};
use axum::{Json, Router, middleware};

use crate::FakeClerk;
pub use guard::record_call;

/// The Backend API's routes. `shared` adds those that answer from the Frontend API's state.
pub fn routes(clerk: &FakeClerk, shared: Router<FakeClerk>) -> Router<FakeClerk> {
    shared
        .route("/v1/users", get(list::list))
        .route("/v1/users/count", get(list::count))
        .route("/v1/users/ban", post(users::ban_many))
        .route("/v1/users/unban", post(users::unban_many))
        .route("/v1/users/{id}", get(users::get).delete(users::delete))
        .route("/v1/users/{id}/ban", post(users::ban))
        .route("/v1/users/{id}/unban", post(users::unban))
        .route("/v1/users/{id}/lock", post(users::lock))
        .route("/v1/users/{id}/unlock", post(users::unlock))
        .route(
            "/v1/users/{id}/metadata",
            patch(metadata::merge).put(metadata::replace),
        )
        .route(
            "/v1/users/{id}/organization_memberships",
            get(users::memberships),
        )
        .route("/v1/sessions", get(sessions::list))
        .route("/v1/sessions/{id}", get(sessions::get))
        .route("/v1/sessions/{id}/revoke", post(sessions::revoke))
        .route("/v1/sessions/{id}/refresh", post(sessions::refresh))
        .route(
            "/v1/jwks",
            get(async |State(clerk): State<FakeClerk>| Json(clerk.jwks())),
        )
        .route_layer(middleware::from_fn_with_state(clerk.clone(), guard::admit))
}
