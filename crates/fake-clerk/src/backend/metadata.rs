//! Merging and replacing a user's metadata.

use axum::Json;
use axum::extract::{Path, State};
use serde_json::{Map, Value};

use super::users::write_traces;
use crate::FakeClerk;
use crate::error::{ApiError, Reply};

const FIELDS: [&str; 3] = ["public_metadata", "private_metadata", "unsafe_metadata"];
const MAX_BYTES: usize = 8 * 1024;

pub async fn merge(State(clerk): State<FakeClerk>, Path(id): Path<String>, body: String) -> Reply {
    write(&clerk, &id, &body, |field, patch| {
        if !patch.is_null() {
            deep_merge(field, patch);
        }
    })
}

pub async fn replace(
    State(clerk): State<FakeClerk>,
    Path(id): Path<String>,
    body: String,
) -> Reply {
    write(&clerk, &id, &body, |field, value| *field = value)
}

fn write(clerk: &FakeClerk, id: &str, body: &str, apply: impl Fn(&mut Value, Value)) -> Reply {
    let fields: Map<String, Value> = serde_json::from_str(body)
        .map_err(|_| ApiError::new(400, "request_body_invalid", "The request body is invalid"))?;
    let limit_is_total = clerk.quirks().metadata_limit_is_total;
    let user = clerk.change_user(id, write_traces(clerk), |user| {
        for (name, value) in fields {
            if !FIELDS.contains(&name.as_str()) {
                return Err(ApiError::unknown(&name));
            }
            if !value.is_object() && !value.is_null() {
                return Err(ApiError::invalid(&name));
            }
            apply(&mut user[name], value);
        }
        let sizes = FIELDS.iter().map(|name| user[*name].to_string().len());
        let size = if limit_is_total {
            sizes.sum()
        } else {
            sizes.max().unwrap_or(0)
        };
        if size > MAX_BYTES {
            let message = "Metadata exceeds the maximum allowed size of 8192 bytes";
            return Err(ApiError::new(
                422,
                "form_param_exceeds_allowed_size",
                message,
            ));
        }
        Ok(())
    });
    user.map(Json)
}

/// Objects merge at every depth, a null deletes its key, and anything else is replaced whole.
fn deep_merge(target: &mut Value, patch: Value) {
    let Value::Object(patch) = patch else {
        *target = patch;
        return;
    };
    let mut merged = match target.take() {
        Value::Object(existing) => existing,
        _ => Map::new(),
    };
    for (key, value) in patch {
        if value.is_null() {
            merged.remove(&key);
        } else {
            deep_merge(merged.entry(key).or_insert(Value::Null), value);
        }
    }
    *target = merged.into();
}
