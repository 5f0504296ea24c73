//! Invitations to the application, and its waitlist.

use axum::Json;
use axum::extract::{Path, State};
use serde_json::Value;

use super::body;
use super::fields::Text;
use super::profile::holder_of;
use crate::FakeClerk;
use crate::clock::now_ms;
use crate::error::{ApiError, Reply, refuse_if};
use crate::params::Params;
use crate::records::{invitation, new_id, waitlist_entry};

pub const INVITATION_STATUSES: [&str; 4] = ["pending", "accepted", "revoked", "expired"];
const WAITLIST_STATUSES: [&str; 4] = ["pending", "invited", "completed", "rejected"];

/// What the parameters select, newest first. What is revoked shows only when asked for.
fn selected(all: &[Value], params: &Params, statuses: &[&str]) -> Result<Vec<Value>, ApiError> {
    let status = params.status(statuses)?;
    let found = all.iter().rev().filter(|one| {
        status.map_or(one["status"] != "revoked", |status| one["status"] == status)
            && params.query_finds(one, &["email_address"])
    });
    Ok(found.cloned().collect())
}

fn with_id<'a>(all: &'a mut [Value], id: &str) -> Result<&'a mut Value, ApiError> {
    all.iter_mut()
        .find(|one| one["id"] == id)
        .ok_or_else(ApiError::not_found)
}

pub async fn invitations(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    let found = selected(
        &clerk.0.sign_ups.lock().invitations,
        &params,
        &INVITATION_STATUSES,
    )?;
    params
        .listing_if_asked(found, !clerk.quirks().lists_as_bare_arrays)
        .map(Json)
}

pub async fn invite(State(clerk): State<FakeClerk>, Json(body): Json<Value>) -> Reply {
    let fields = [
        "email_address",
        "notify",
        "ignore_existing",
        "public_metadata",
        "expires_in_days",
    ];
    body::only(&body, &fields)?;
    let address = body::email(&body)?;
    let is_user = holder_of(&clerk, Text::Email, &address).is_some();
    let invitations = &mut clerk.0.sign_ups.lock().invitations;
    if body["ignore_existing"] != true {
        refuse_if(is_user, 422, "form_identifier_exists")?;
        let is_repeat =
            |one: &Value| one["email_address"] == address.as_str() && one["status"] == "pending";
        refuse_if(invitations.iter().any(is_repeat), 400, "duplicate_record")?;
    }
    let mut invitation = invitation(&new_id("inv"), &address, now_ms());
    if let Some(metadata) = body.get("public_metadata") {
        invitation["public_metadata"] = metadata.clone();
    }
    invitations.push(invitation.clone());
    Ok(Json(invitation))
}

pub async fn revoke(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let mut sign_ups = clerk.0.sign_ups.lock();
    let invitation = with_id(&mut sign_ups.invitations, &id)?;
    refuse_if(
        invitation["status"] == "revoked",
        400,
        "invitation_already_revoked",
    )?;
    refuse_if(
        invitation["status"] == "accepted",
        400,
        "invitation_already_accepted",
    )?;
    invitation["status"] = "revoked".into();
    invitation["revoked"] = true.into();
    Ok(Json(invitation.clone()))
}

pub async fn waitlist(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    let found = selected(
        &clerk.0.sign_ups.lock().waitlist,
        &params,
        &WAITLIST_STATUSES,
    )?;
    params.listing(found).map(Json)
}

pub async fn join_waitlist(State(clerk): State<FakeClerk>, Json(body): Json<Value>) -> Reply {
    body::only(&body, &["email_address", "notify"])?;
    let address = body::email(&body)?;
    let waitlist = &mut clerk.0.sign_ups.lock().waitlist;
    if let Some(existing) = waitlist
        .iter()
        .find(|one| one["email_address"] == address.as_str())
    {
        return Ok(Json(existing.clone()));
    }
    let entry = waitlist_entry(&new_id("wle"), &address, now_ms());
    waitlist.push(entry.clone());
    Ok(Json(entry))
}

pub async fn admit(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let mut sign_ups = clerk.0.sign_ups.lock();
    let entry = with_id(&mut sign_ups.waitlist, &id)?;
    check_undecided(entry)?;
    let address = entry["email_address"].as_str().unwrap_or_default();
    let invitation = invitation(&new_id("inv"), address, now_ms());
    entry["status"] = "invited".into();
    entry["invitation"] = invitation.clone();
    let entry = entry.clone();
    sign_ups.invitations.push(invitation);
    Ok(Json(entry))
}

pub async fn reject(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let mut sign_ups = clerk.0.sign_ups.lock();
    let entry = with_id(&mut sign_ups.waitlist, &id)?;
    check_undecided(entry)?;
    entry["status"] = "rejected".into();
    Ok(Json(entry.clone()))
}

fn check_undecided(entry: &Value) -> Result<(), ApiError> {
    refuse_if(entry["is_locked"] == true, 409, "waitlist_entry_locked")?;
    refuse_if(
        entry["status"] == "invited",
        409,
        "waitlist_entry_already_invited",
    )?;
    refuse_if(
        entry["status"] == "rejected",
        409,
        "waitlist_entry_already_rejected",
    )?;
    refuse_if(
        entry["status"] == "completed",
        409,
        "waitlist_entry_already_completed",
    )
}
