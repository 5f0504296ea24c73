//! Listing, revoking and refreshing sessions.

use axum::Json;
use axum::extract::{Path, State};

use crate::FakeClerk;
use crate::error::{ApiError, Reply};
use crate::params::Params;

const STATUSES: [&str; 7] = [
    "abandoned",
    "active",
    "ended",
    "expired",
    "removed",
    "replaced",
    "revoked",
];

pub async fn list(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    let mut sessions = match (params.get("user_id"), params.get("client_id")) {
        (Some(user_id), _) if clerk.user(user_id).is_none() => Vec::new(),
        (Some(user_id), _) => clerk.sessions(user_id),
        (None, Some(client_id)) => clerk.find_sessions("client_id", client_id),
        (None, None) => {
            return Err(ApiError::new(
                422,
                "form_param_missing",
                "Send user_id or client_id",
            ));
        }
    };
    if let Some(status) = params.status(&STATUSES)? {
        sessions.retain(|session| session["status"] == status);
    }
    let may_wrap = !clerk.quirks().sessions_as_bare_array;
    params.listing_if_asked(sessions, may_wrap).map(Json)
}

pub async fn get(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    clerk
        .find_sessions("id", &id)
        .pop()
        .map(Json)
        .ok_or_else(ApiError::not_found)
}

pub async fn revoke(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    clerk
        .end_session(&id, "revoked")
        .map(Json)
        .ok_or_else(ApiError::not_found)
}

/// Always refuses, as the stand-in's handshake hands out no refresh tokens.
pub async fn refresh() -> ApiError {
    ApiError::invalid("refresh_token")
}
