//! Reads single fields of Clerk's JSON.

use serde_json::Value;

/// A string field, unless it is missing or empty.
pub fn text(value: &Value) -> Option<String> {
    value
        .as_str()
        .filter(|text| !text.is_empty())
        .map(str::to_owned)
}
