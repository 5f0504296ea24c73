//! Organizations, their domains and the roles that they offer.

use axum::Json;
use axum::extract::{Path, State};
use parking_lot::MutexGuard;
use serde_json::{Value, json};

use super::body;
use crate::FakeClerk;
use crate::clock::now_ms;
use crate::error::{ApiError, Reply, refuse_if};
use crate::params::Params;
use crate::records::{self, ADMIN, ROLES, deleted, new_id};
use crate::state::{Member, Organizations};

const DEFAULT_SEATS: u64 = 5;
const LONGEST_NAME: usize = 256;

/// The organizations, unless the instance has them switched off.
pub fn enabled(clerk: &FakeClerk) -> Result<MutexGuard<'_, Organizations>, ApiError> {
    refuse_if(
        clerk.quirks().organizations_disabled,
        403,
        "organization_not_enabled_in_instance",
    )?;
    Ok(clerk.0.organizations.lock())
}

/// The organizations, and the one with this id or slug.
pub fn find<'a>(
    clerk: &'a FakeClerk,
    id: &str,
) -> Result<(MutexGuard<'a, Organizations>, Value), ApiError> {
    let organizations = enabled(clerk)?;
    let found = organizations
        .all
        .iter()
        .find(|one| one["id"] == id || one["slug"] == id);
    let found = found.cloned().ok_or_else(ApiError::not_found)?;
    Ok((organizations, found))
}

fn count_members(clerk: &FakeClerk, all: &mut Organizations, params: &Params, one: &mut Value) {
    if params.get("include_members_count") == Some("true") {
        let id = one["id"].as_str().unwrap_or_default();
        one["members_count"] = all.member_count(id, &clerk.0.directory.read()).into();
    }
}

pub async fn list(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    let mut organizations = enabled(&clerk)?;
    let newest_first = organizations.all.iter().rev();
    let found = newest_first.filter(|one| params.query_finds(one, &["name", "slug"]));
    let mut listing = params.listing(found.cloned().collect())?;
    for one in listing["data"].as_array_mut().into_iter().flatten() {
        count_members(&clerk, &mut organizations, &params, one);
    }
    Ok(Json(listing))
}

pub async fn get(State(clerk): State<FakeClerk>, Path(id): Path<String>, params: Params) -> Reply {
    let (mut organizations, mut organization) = find(&clerk, &id)?;
    count_members(&clerk, &mut organizations, &params, &mut organization);
    Ok(Json(organization))
}

/// Takes any name, so that a test can plant text which [`update`] would refuse.
pub async fn create(State(clerk): State<FakeClerk>, Json(body): Json<Value>) -> Reply {
    body::only(&body, &["name", "created_by", "max_allowed_memberships"])?;
    let mut organizations = enabled(&clerk)?;
    let id = new_id("org");
    let seats = body["max_allowed_memberships"]
        .as_u64()
        .unwrap_or(DEFAULT_SEATS);
    let organization = records::organization(&id, body::required(&body, "name")?, seats, now_ms());
    organizations.all.push(organization.clone());
    if let Some(user_id) = body["created_by"].as_str() {
        let (user_id, role) = (user_id.to_owned(), ADMIN.to_owned());
        organizations.put_member(
            &id,
            Member {
                user_id,
                role,
                joined_at: now_ms(),
            },
        );
    }
    Ok(Json(organization))
}

pub async fn update(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    Json(body): Json<Value>,
) -> Reply {
    body::only(&body, &["name", "max_allowed_memberships"])?;
    let mut organizations = enabled(&clerk)?;
    let organization = organizations
        .all
        .iter_mut()
        .find(|one| one["id"] == id.as_str());
    let organization = organization.ok_or_else(ApiError::not_found)?;
    if let Some(name) = body["name"].as_str() {
        let is_markup = name.contains("://") || name.contains('<');
        if name.is_empty() || name.chars().count() > LONGEST_NAME || is_markup {
            return Err(ApiError::invalid("name"));
        }
        organization["name"] = name.into();
    }
    if let Some(seats) = body["max_allowed_memberships"].as_u64() {
        organization["max_allowed_memberships"] = seats.into();
    }
    organization["updated_at"] = now_ms().into();
    Ok(Json(organization.clone()))
}

pub async fn delete(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let (mut organizations, organization) = find(&clerk, &id)?;
    organizations.all.retain(|one| *one != organization);
    Ok(Json(deleted("organization", &id)))
}

pub async fn domains(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    params: Params,
) -> Reply {
    let (organizations, _) = find(&clerk, &id)?;
    let is_disabled = clerk.quirks().organization_domains_disabled;
    refuse_if(is_disabled, 403, "organization_domains_not_enabled")?;
    let own = organizations
        .domains
        .iter()
        .filter(|one| one["organization_id"] == id.as_str());
    params.listing(own.cloned().collect()).map(Json)
}

fn role_records(object: &str) -> Vec<Value> {
    let role = |(key, name): (&str, &str)| json!({"object": object, "id": key.replace("org:", "role_"), "key": key, "name": name, "permissions": []});
    ROLES.map(role).into()
}

pub async fn roles(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    drop(enabled(&clerk)?);
    params.listing(role_records("role")).map(Json)
}

pub async fn role_set(State(clerk): State<FakeClerk>, Path(key): Path<String>) -> Reply {
    drop(enabled(&clerk)?);
    refuse_if(key != "role_set:default", 404, "resource_not_found")?;
    Ok(Json(
        json!({"object": "role_set", "key": key, "roles": role_records("role_set_item")}),
    ))
}

pub async fn settings(State(clerk): State<FakeClerk>) -> Json<Value> {
    let quirks = clerk.quirks();
    Json(json!({
        "object": "organization_settings",
        "enabled": !quirks.organizations_disabled,
        "domains_enabled": !quirks.organization_domains_disabled,
        "max_allowed_memberships": DEFAULT_SEATS,
        "creator_role": ADMIN,
    }))
}
