//! Reads metadata keys and values that were copied from the JSON on a user's page.

use serde_json::Value;

const MOST_ITEMS: usize = 16;

/// The key and the value that the filter's two fields mean. The first may hold `"plan": "team"`.
pub fn key_and_value(key: &str, value: &str) -> (String, String) {
    let (key, value) = (key.trim(), value.trim());
    let (key, value) = match key.split_once("\":") {
        Some((name, rest)) if name.starts_with('"') && value.is_empty() => {
            (format!("{name}\""), rest.trim())
        }
        Some((name, "")) if name.starts_with('"') => (format!("{name}\""), value),
        _ => (key.to_owned(), value),
    };
    let key = serde_json::from_str(&key).unwrap_or(key);
    (key, value.to_owned())
}

/// The values that a text stands for: `"team",` is `team`, and a list is each of its items.
/// There is always at least one.
pub fn values(typed: &str) -> Vec<String> {
    let typed = typed.trim();
    let text = typed.strip_suffix(',').unwrap_or(typed);
    let scalar = |value: &Value| match value {
        Value::String(text) => Some(text.clone()),
        Value::Array(_) | Value::Object(_) => None,
        other => Some(other.to_string()),
    };
    let read = match serde_json::from_str(&text.replace(['“', '”'], "\"")) {
        Ok(Value::Array(items)) if (1..=MOST_ITEMS).contains(&items.len()) => {
            items.iter().map(scalar).collect()
        }
        Ok(Value::String(text)) => Some(vec![text]),
        Ok(Value::Array(_) | Value::Object(_)) | Err(_) => None,
        // As it is written, or the text `1.10` would become `1.1`.
        Ok(_) => Some(vec![text.to_owned()]),
    };
    read.unwrap_or_else(|| vec![typed.to_owned()])
}
