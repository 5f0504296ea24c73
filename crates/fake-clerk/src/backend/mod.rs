//! Clerk's Backend API: the calls that a server makes with the secret key.
//!
//! It covers users, organizations, invitations, the waitlist, restrictions, billing, the log and
//! the signing keys. Every call passes the checks in `guard` first.

mod billing;
mod body;
mod fields;
mod filter;
mod guard;
mod list;
mod logs;
mod memberships;
mod metadata;
mod organizations;
mod profile;
mod restrictions;
mod sessions;
mod sign_ups;
mod users;

use axum::extract::State;
use axum::routing::{delete, get, patch, post};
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
        .route(
            "/v1/users/{id}",
            get(users::get).patch(profile::update).delete(users::delete),
        )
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
            get(memberships::of_user),
        )
        .route(
            "/v1/users/{id}/profile_image",
            delete(profile::remove_image),
        )
        .route("/v1/users/{id}/billing/subscription", get(billing::of_user))
        .route("/v1/email_addresses/{id}", delete(profile::remove_email))
        .route("/v1/phone_numbers/{id}", delete(profile::remove_phone))
        .route("/v1/logs", get(logs::list))
        .merge(organization_routes())
        .merge(sign_up_routes())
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

#[rustfmt::skip]
fn organization_routes() -> Router<FakeClerk> {
    use {memberships as members, organizations as orgs};
    Router::new()
        .route("/v1/instance/organization_settings", get(orgs::settings))
        .route("/v1/organization_roles", get(orgs::roles))
        .route("/v1/role_sets/{key}", get(orgs::role_set))
        .route("/v1/organizations", get(orgs::list).post(orgs::create))
        .route("/v1/organizations/{id}", get(orgs::get).patch(orgs::update).delete(orgs::delete))
        .route("/v1/organizations/{id}/domains", get(orgs::domains))
        .route("/v1/organizations/{id}/billing/subscription", get(billing::of_organization))
        .route("/v1/organizations/{id}/memberships", get(members::list).post(members::add))
        .route("/v1/organizations/{id}/memberships/{user}", patch(members::change_role).delete(members::remove))
        .route("/v1/organizations/{id}/invitations", get(members::invitations).post(members::invite))
        .route("/v1/organizations/{id}/invitations/{invitation}", get(members::get_invitation))
        .route("/v1/organizations/{id}/invitations/{invitation}/revoke", post(members::revoke_invitation))
}

fn sign_up_routes() -> Router<FakeClerk> {
    Router::new()
        .route(
            "/v1/invitations",
            get(sign_ups::invitations).post(sign_ups::invite),
        )
        .route("/v1/invitations/{id}/revoke", post(sign_ups::revoke))
        .route(
            "/v1/waitlist_entries",
            get(sign_ups::waitlist).post(sign_ups::join_waitlist),
        )
        .route("/v1/waitlist_entries/{id}/invite", post(sign_ups::admit))
        .route("/v1/waitlist_entries/{id}/reject", post(sign_ups::reject))
        .merge(restrictions::List::Allow.routes())
        .merge(restrictions::List::Block.routes())
}
