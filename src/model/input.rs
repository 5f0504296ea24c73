//! Limits on what staff type. The browser checks them early; the server enforces them.

use serde_json::{Map, Value};

use super::{AppError, AppResult, ErrorCode};

pub const MAX_REASON_CHARS: usize = 2_000;
pub const MAX_NOTE_CHARS: usize = 10_000;
pub const MAX_TAG_CHARS: usize = 50;
pub const MAX_TAGS_PER_USER: usize = 50;
pub const MAX_SEARCH_CHARS: usize = 320;
/// Clerk's limit on metadata, which custom data shares. Counted without whitespace.
pub const MAX_JSON_BYTES: usize = 8_192;
pub const MAX_JSON_DEPTH: usize = 20;

pub fn reason(typed: &str) -> AppResult<String> {
    required_text("reason", typed, MAX_REASON_CHARS)
}

pub fn note(typed: &str) -> AppResult<String> {
    required_text("note", typed, MAX_NOTE_CHARS)
}

/// Tags are lower case with single spaces, so that near-identical ones do not pile up.
pub fn tag(typed: &str) -> AppResult<String> {
    let words: Vec<&str> = typed.split_whitespace().collect();
    required_text("tag", &words.join(" ").to_lowercase(), MAX_TAG_CHARS)
}

fn required_text(what: &str, typed: &str, max_chars: usize) -> AppResult<String> {
    let text = typed.trim();
    let is_invisible = |c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    };
    if text.chars().all(is_invisible) {
        return Err(AppError::invalid(format!("A {what} is required.")));
    }
    if text.chars().any(|c| c.is_control() && !c.is_whitespace()) {
        return Err(AppError::invalid(format!(
            "A {what} cannot contain control characters."
        )));
    }
    let length = text.chars().count();
    if length > max_chars {
        return Err(AppError::invalid(format!(
            "A {what} can have at most {max_chars} characters; this one has {length}."
        )));
    }
    Ok(text.to_owned())
}

/// Reads a JSON object within the limits. A syntax error gives its line and column.
pub fn json_object(typed: &str) -> AppResult<Map<String, Value>> {
    let too_deep = || {
        AppError::invalid(format!(
            "JSON can be nested at most {MAX_JSON_DEPTH} levels deep."
        ))
    };
    let value: Value = serde_json::from_str(typed).map_err(|error| {
        if error.to_string().starts_with("recursion limit") {
            too_deep()
        } else {
            AppError::invalid(format!("That is not valid JSON: {error}."))
        }
    })?;
    if depth(&value) > MAX_JSON_DEPTH {
        return Err(too_deep());
    }
    let bytes = value.to_string().len();
    if bytes > MAX_JSON_BYTES {
        return Err(AppError::new(
            ErrorCode::TooLarge,
            format!("The limit is {MAX_JSON_BYTES} bytes; this is {bytes}."),
        ));
    }
    match value {
        Value::Object(object) => Ok(object),
        _ => Err(AppError::invalid(
            "The JSON must be an object, such as {\"plan\": \"pro\"}.",
        )),
    }
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(fields) => 1 + fields.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

/// Whether `typed` is this user's id or primary email, as deleting them requires.
pub fn confirms_user(typed: &str, id: &str, email: Option<&str>) -> bool {
    let typed = typed.trim();
    typed == id || email.is_some_and(|email| email.eq_ignore_ascii_case(typed))
}
