//! Reads single fields of Clerk's JSON.

use serde_json::Value;
use staffroom_model::Moment;

use crate::clock::Zone;

/// A string field, unless it is missing or empty.
pub fn text(value: &Value) -> Option<String> {
    value
        .as_str()
        .filter(|text| !text.is_empty())
        .map(str::to_owned)
}

/// A time in Unix milliseconds.
pub fn moment(value: &Value, zone: &Zone) -> Option<Moment> {
    value.as_i64().map(|time| zone.moment(time))
}

/// The named fields of an object that are set, joined by `separator`.
pub fn joined(object: &Value, fields: &[&str], separator: &str) -> Option<String> {
    let parts: Vec<String> = fields
        .iter()
        .filter_map(|field| text(&object[field]))
        .collect();
    (!parts.is_empty()).then(|| parts.join(separator))
}
