//! The JSON body of a write.

use serde_json::Value;

use crate::error::{ApiError, refuse_if};

/// Refuses a body with any field but these, as Clerk does.
pub fn only(body: &Value, known: &[&str]) -> Result<(), ApiError> {
    let mut names = body
        .as_object()
        .into_iter()
        .flat_map(|fields| fields.keys());
    match names.find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(ApiError::unknown(name)),
        None => Ok(()),
    }
}

pub fn required<'a>(body: &'a Value, name: &str) -> Result<&'a str, ApiError> {
    let text = body[name].as_str().filter(|text| !text.is_empty());
    text.ok_or_else(|| ApiError::new(422, "form_param_missing", format!("{name} is missing")))
}

/// `email_address`, in lower case.
pub fn email(body: &Value) -> Result<String, ApiError> {
    let address = required(body, "email_address")?;
    let is_valid = address
        .split_once('@')
        .is_some_and(|(_, domain)| domain.contains('.'));
    refuse_if(!is_valid, 422, "form_param_format_invalid")?;
    Ok(address.to_lowercase())
}
