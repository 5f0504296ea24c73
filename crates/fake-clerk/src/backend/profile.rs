//! Editing a user, and removing their picture, an address or a number.

use axum::Json;
use axum::extract::{Path, State};
use serde_json::Value;

use super::body;
use super::fields::Text;
use super::users::write_traces;
use crate::FakeClerk;
use crate::directory::Entry;
use crate::error::{ApiError, Reply, refuse_if};
use crate::records::deleted;

/// Clerk takes more, such as a password. The stand-in refuses them, so that no test can send one.
const FIELDS: [&str; 4] = ["first_name", "last_name", "username", "external_id"];

pub async fn update(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    Json(body): Json<Value>,
) -> Reply {
    body::only(&body, &FIELDS)?;
    let given = |name: &str| body[name].as_str().filter(|text| !text.is_empty());
    if let Some(username) = given("username") {
        check_username(username)?;
    }
    for (name, field) in [
        ("username", Text::Username),
        ("external_id", Text::ExternalId),
    ] {
        let holder = given(name).and_then(|text| holder_of(&clerk, field, text));
        refuse_if(
            holder.is_some_and(|holder| holder != id),
            422,
            "form_identifier_exists",
        )?;
    }
    let change = |user: &mut Value| {
        for name in FIELDS.into_iter().filter(|name| body.get(name).is_some()) {
            user[name] = given(name).into();
        }
        user["username"] = user["username"].as_str().map(str::to_lowercase).into();
        Ok(())
    };
    clerk
        .change_user(&id, write_traces(&clerk), change)
        .map(Json)
}

fn check_username(username: &str) -> Result<(), ApiError> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    refuse_if(
        !(4..=64).contains(&username.len()),
        422,
        "form_username_invalid_length",
    )?;
    refuse_if(
        !username.chars().all(is_allowed),
        422,
        "form_username_invalid_character",
    )?;
    let is_number = username.chars().all(|c| c.is_ascii_digit());
    refuse_if(is_number, 422, "form_username_needs_non_number_char")
}

/// The id of a user who has this text in this field.
pub fn holder_of(clerk: &FakeClerk, field: Text, text: &str) -> Option<String> {
    let has_it = |entry: &Entry| {
        let own = field.of(*entry, &clerk.0.population);
        own.iter().any(|own| own.eq_ignore_ascii_case(text))
    };
    clerk
        .0
        .directory
        .read()
        .walk(true, None)
        .find(has_it)
        .map(Entry::id)
}

pub async fn remove_image(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    let change = |user: &mut Value| {
        user["has_image"] = false.into();
        user["image_url"] = "https://img.clerk.com/initials".into();
        Ok(())
    };
    clerk
        .change_user(&id, write_traces(&clerk), change)
        .map(Json)
}

pub async fn remove_email(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    remove_identifier(&clerk, "email_addresses", "email_address", &id)
}

pub async fn remove_phone(State(clerk): State<FakeClerk>, Path(id): Path<String>) -> Reply {
    remove_identifier(&clerk, "phone_numbers", "phone_number", &id)
}

/// Removes it whoever has it, even if it is primary or a second factor: the path names no user.
fn remove_identifier(clerk: &FakeClerk, list: &str, object: &str, id: &str) -> Reply {
    let place = |user: &Value| {
        user[list]
            .as_array()?
            .iter()
            .position(|one| one["id"] == id)
    };
    let directory = clerk.0.directory.read();
    let owner = directory
        .walk(true, None)
        .find(|entry| place(&entry.record()).is_some());
    let owner = owner.ok_or_else(ApiError::not_found)?.id();
    drop(directory);
    clerk.change_user(&owner, write_traces(clerk), |user| {
        let count = |list: &Value| list.as_array().map_or(0, Vec::len);
        let place = place(user).ok_or_else(ApiError::not_found)?;
        let is_last = count(&user["email_addresses"]) + count(&user["phone_numbers"]) == 1;
        refuse_if(is_last, 400, "identification_deletion_failed")?;
        let is_linked = count(&user[list][place]["linked_to"]) > 0;
        refuse_if(is_linked, 400, "delete_linked_identification_disallowed")?;
        user[list].as_array_mut().map(|all| all.remove(place));
        Ok(())
    })?;
    Ok(Json(deleted(object, id)))
}
