//! Who belongs to an organization, and who is invited to it.

use axum::Json;
use axum::extract::{Path, State};
use serde_json::{Value, json};

use super::body;
use super::organizations::{enabled, find};
use super::sign_ups::INVITATION_STATUSES;
use crate::clock::now_ms;
use crate::error::{ApiError, Reply, refuse_if};
use crate::params::Params;
use crate::records::{ADMIN, invitation, new_id, role_name, to_organization};
use crate::state::{Member, Organizations};
use crate::users::primary_email;
use crate::{FakeClerk, PRIVATE_MARKER};

fn user_data(clerk: &FakeClerk, user_id: &str) -> Value {
    let user = clerk.user(user_id).unwrap_or_default();
    json!({
        "user_id": user_id,
        "identifier": primary_email(&user).or(user["phone_numbers"][0]["phone_number"].as_str()),
        "first_name": user["first_name"],
        "last_name": user["last_name"],
        "has_image": false,
    })
}

fn record(clerk: &FakeClerk, organization: &Value, member: &Member) -> Value {
    let id = organization["id"].as_str().unwrap_or_default();
    json!({
        "object": "organization_membership",
        "id": format!("orgmem_{id}{}", member.user_id),
        "role": member.role,
        "role_name": role_name(&member.role),
        "permissions": ["org:sys_memberships:read"],
        "public_metadata": {},
        "private_metadata": {"secret": PRIVATE_MARKER},
        "organization": organization,
        "public_user_data": user_data(clerk, &member.user_id),
        "created_at": member.joined_at,
        "updated_at": member.joined_at,
    })
}

pub async fn of_user(
    State(clerk): State<FakeClerk>,
    Path(user_id): Path<String>,
    params: Params,
) -> Reply {
    let organizations = enabled(&clerk)?;
    clerk.user(&user_id).ok_or_else(ApiError::not_found)?;
    let membership = |organization: &Value| {
        let member = organizations.member(organization["id"].as_str()?, &user_id)?;
        Some(record(&clerk, organization, &member))
    };
    params
        .listing(organizations.all.iter().filter_map(membership).collect())
        .map(Json)
}

pub async fn list(State(clerk): State<FakeClerk>, Path(id): Path<String>, params: Params) -> Reply {
    let (organizations, organization) = find(&clerk, &id)?;
    let mut members = organizations.members(&id, &clerk.0.directory.read());
    members
        .retain(|one| params.allows("user_id", &one.user_id) && params.allows("role", &one.role));
    if params.get("query").is_some() {
        let fields = ["user_id", "identifier", "first_name", "last_name"];
        members.retain(|one| params.query_finds(&user_data(&clerk, &one.user_id), &fields));
    }
    let page = params.page()?.of(&members).into_iter();
    let data: Vec<Value> = page.map(|one| record(&clerk, &organization, one)).collect();
    Ok(Json(json!({"data": data, "total_count": members.len()})))
}

fn role(body: &Value) -> Result<&str, ApiError> {
    let role = body::required(body, "role")?;
    role_name(role)
        .map(|_| role)
        .ok_or_else(ApiError::not_found)
}

fn is_pending_in(invitation: &Value, id: &str) -> bool {
    invitation["organization_id"] == id && invitation["status"] == "pending"
}

/// Refuses once the members and the pending invitations take every seat.
fn check_seats(
    clerk: &FakeClerk,
    all: &Organizations,
    organization: &Value,
) -> Result<(), ApiError> {
    let id = organization["id"].as_str().unwrap_or_default();
    let seats = organization["max_allowed_memberships"]
        .as_u64()
        .unwrap_or(0);
    let invited = all
        .invitations
        .iter()
        .filter(|one| is_pending_in(one, id))
        .count();
    let taken = all.members(id, &clerk.0.directory.read()).len() + invited;
    refuse_if(
        seats > 0 && taken as u64 >= seats,
        403,
        "organization_membership_quota_exceeded",
    )
}

pub async fn add(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    Json(body): Json<Value>,
) -> Reply {
    body::only(&body, &["user_id", "role"])?;
    let (mut organizations, organization) = find(&clerk, &id)?;
    let user_id = body::required(&body, "user_id")?;
    clerk.user(user_id).ok_or_else(ApiError::not_found)?;
    let is_member = organizations.member(&id, user_id).is_some();
    refuse_if(is_member, 400, "already_a_member_in_organization")?;
    check_seats(&clerk, &organizations, &organization)?;
    let member = Member {
        user_id: user_id.to_owned(),
        role: role(&body)?.to_owned(),
        joined_at: now_ms(),
    };
    let membership = record(&clerk, &organization, &member);
    organizations.put_member(&id, member);
    Ok(Json(membership))
}

pub async fn change_role(
    State(clerk): State<FakeClerk>,
    Path((id, user_id)): Path<(String, String)>,
    Json(body): Json<Value>,
) -> Reply {
    body::only(&body, &["role"])?;
    set_role(&clerk, &id, &user_id, Some(role(&body)?))
}

pub async fn remove(
    State(clerk): State<FakeClerk>,
    Path((id, user_id)): Path<(String, String)>,
) -> Reply {
    set_role(&clerk, &id, &user_id, None)
}

/// With no role, removes the member.
fn set_role(clerk: &FakeClerk, id: &str, user_id: &str, role: Option<&str>) -> Reply {
    let (mut organizations, organization) = find(clerk, id)?;
    let mut member = organizations
        .member(id, user_id)
        .ok_or_else(ApiError::not_found)?;
    if member.role == ADMIN && role != Some(ADMIN) && !clerk.quirks().last_admin_can_leave {
        let members = organizations.members(id, &clerk.0.directory.read());
        let is_last = members.iter().filter(|one| one.role == ADMIN).count() == 1;
        refuse_if(is_last, 400, "organization_minimum_permissions_needed")?;
    }
    match role {
        Some(role) => {
            member.role = role.to_owned();
            organizations.put_member(id, member.clone());
        }
        None => organizations.remove_member(id, user_id),
    }
    Ok(Json(record(clerk, &organization, &member)))
}

pub async fn invitations(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    params: Params,
) -> Reply {
    let (organizations, _) = find(&clerk, &id)?;
    let status = params.status(&INVITATION_STATUSES)?;
    let found = organizations.invitations.iter().rev().filter(|one| {
        one["organization_id"] == id.as_str()
            && status.is_none_or(|status| one["status"] == status)
            && params.allows(
                "email_address",
                one["email_address"].as_str().unwrap_or_default(),
            )
    });
    params.listing(found.cloned().collect()).map(Json)
}

pub async fn invite(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    Json(body): Json<Value>,
) -> Reply {
    body::only(
        &body,
        &["email_address", "role", "notify", "expires_in_days"],
    )?;
    let (mut organizations, organization) = find(&clerk, &id)?;
    let address = body::email(&body)?;
    let is_repeat =
        |one: &Value| is_pending_in(one, &id) && one["email_address"] == address.as_str();
    refuse_if(
        organizations.invitations.iter().any(is_repeat),
        400,
        "organization_invitation_not_unique",
    )?;
    check_seats(&clerk, &organizations, &organization)?;
    let invitation = invitation(&new_id("orginv"), &address, now_ms());
    let invitation = to_organization(invitation, &id, role(&body)?);
    organizations.invitations.push(invitation.clone());
    Ok(Json(invitation))
}

fn with_invitation(
    clerk: &FakeClerk,
    (id, invitation_id): (String, String),
    change: fn(&mut Value) -> Result<(), ApiError>,
) -> Reply {
    let (mut organizations, _) = find(clerk, &id)?;
    let is_it = |one: &&mut Value| {
        one["organization_id"] == id.as_str() && one["id"] == invitation_id.as_str()
    };
    let invitation = organizations
        .invitations
        .iter_mut()
        .find(is_it)
        .ok_or_else(ApiError::not_found)?;
    change(invitation)?;
    Ok(Json(invitation.clone()))
}

pub async fn get_invitation(
    State(clerk): State<FakeClerk>,
    Path(ids): Path<(String, String)>,
) -> Reply {
    with_invitation(&clerk, ids, |_| Ok(()))
}

pub async fn revoke_invitation(
    State(clerk): State<FakeClerk>,
    Path(ids): Path<(String, String)>,
) -> Reply {
    with_invitation(&clerk, ids, |invitation| {
        refuse_if(
            invitation["status"] != "pending",
            404,
            "organization_invitation_not_pending",
        )?;
        invitation["status"] = "revoked".into();
        Ok(())
    })
}
