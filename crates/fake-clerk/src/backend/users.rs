//! Reading, banning, locking and deleting users.

use axum::Json;
use axum::extract::{Path, State};
use serde::Deserialize;
use serde_json::Value;

use crate::FakeClerk;
use crate::error::{ApiError, Reply};
use crate::users::{LOCKOUT_SECONDS, Traces};

#[derive(Deserialize)]
pub struct Batch {
    user_ids: Vec<String>,
}

pub async fn get(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    clerk.user(&id).map(Json).ok_or_else(ApiError::not_found)
}

pub async fn delete(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    clerk
        .remove_user(&id)
        .map(Json)
        .ok_or_else(ApiError::not_found)
}

pub async fn ban(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    set_banned(&clerk, &id, true).map(Json)
}

pub async fn unban(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    set_banned(&clerk, &id, false).map(Json)
}

pub async fn ban_many(State(clerk): State<FakeClerk>, Json(batch): Json<Batch>) -> Reply {
    set_all_banned(&clerk, &batch.user_ids, true)
}

pub async fn unban_many(State(clerk): State<FakeClerk>, Json(batch): Json<Batch>) -> Reply {
    set_all_banned(&clerk, &batch.user_ids, false)
}

pub async fn lock(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    set_locked(&clerk, &id, true).map(Json)
}

pub async fn unlock(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    set_locked(&clerk, &id, false).map(Json)
}

pub fn write_traces(clerk: &FakeClerk) -> Traces {
    Traces {
        moves_updated_at: !clerk.quirks().writes_keep_updated_at,
        sends_webhook: true,
    }
}

fn set_all_banned(clerk: &FakeClerk, ids: &[String], banned: bool) -> Reply {
    if !(1..=50).contains(&ids.len()) {
        return Err(ApiError::new(400, "bad_request", "Send 1 to 50 user ids"));
    }
    let known = ids.iter().filter(|id| clerk.user(id).is_some());
    known
        .map(|id| set_banned(clerk, id, banned))
        .collect::<Result<_, _>>()
        .map(Json)
}

fn set_banned(clerk: &FakeClerk, id: &str, banned: bool) -> Result<Value, ApiError> {
    let quirks = clerk.quirks();
    let traces = Traces {
        sends_webhook: !quirks.bans_send_no_webhook,
        ..write_traces(clerk)
    };
    let user = clerk.change_user(id, traces, |user| {
        if banned && user["banned"] == true && quirks.banning_twice_is_error {
            return Err(ApiError::new(
                400,
                "bad_request",
                "This user is already banned",
            ));
        }
        user["banned"] = banned.into();
        Ok(())
    })?;
    if banned {
        clerk.revoke_sessions_of(id);
    }
    Ok(user)
}

fn set_locked(clerk: &FakeClerk, id: &str, locked: bool) -> Result<Value, ApiError> {
    clerk.change_user(id, write_traces(clerk), |user| {
        user["locked"] = locked.into();
        user["lockout_expires_in_seconds"] = locked.then_some(LOCKOUT_SECONDS).into();
        Ok(())
    })
}
