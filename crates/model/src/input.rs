//! Limits on what staff type. The browser checks them early; the server enforces them.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::text::{clipped, unicode_domain};
use super::{AppError, AppResult, ErrorCode, ProfileEdit, refuse_if};

pub const MAX_REASON_CHARS: usize = 2_000;
pub const MAX_NOTE_CHARS: usize = 10_000;
pub const MAX_TAG_CHARS: usize = 50;
pub const MAX_TAGS_PER_USER: usize = 50;
pub const MAX_VIEW_NAME_CHARS: usize = 40;
/// Clerk's limit on an organisation's name, which a user's fields share here.
pub const MAX_NAME_CHARS: usize = 256;
pub const MAX_BULK_USERS: usize = 10_000;
pub const MAX_LIST_BYTES: usize = 5 * 1024 * 1024;
pub const MAX_GRACE_DAYS: u32 = 365;
pub const MAX_SEARCH_CHARS: usize = 320;
/// The prefix that makes a search for an address also find the addresses that contain it.
pub const WIDEN: char = '*';
/// Clerk's limit on metadata, which custom data shares. Counted without whitespace.
pub const MAX_JSON_BYTES: usize = 8_192;
pub const MAX_JSON_DEPTH: usize = 20;
/// The object key that `serde_json` reserves, and so cannot read as ordinary data.
pub const PARSERS_OWN_KEY: &str = "$serde_json::private::RawValue";

pub fn reason(typed: &str) -> AppResult<String> {
    required_text("reason", typed, MAX_REASON_CHARS)
}

pub fn note(typed: &str) -> AppResult<String> {
    required_text("note", typed, MAX_NOTE_CHARS)
}

pub fn view_name(typed: &str) -> AppResult<String> {
    required_text("name", typed, MAX_VIEW_NAME_CHARS)
}

/// Refuses text that cannot be an organisation's id, as if there were no such organisation.
pub fn organization_id(text: &str) -> AppResult<()> {
    crate::text::is_organization_id(text)
        .then_some(())
        .ok_or_else(AppError::no_such_organization)
}

/// Checks the id of an invitation, a waitlist entry or a restriction.
pub fn record_id(text: &str) -> AppResult<String> {
    let message = "“id” must be the ID that Clerk gave it.";
    refuse_if(!crate::text::is_plain_id(text), ErrorCode::Invalid, message)?;
    Ok(text.to_owned())
}

pub fn organization_name(typed: &str) -> AppResult<String> {
    one_line("name", typed)
}

/// Checks and trims each field that is given. Clerk keeps usernames in lower case.
pub fn profile_edit(edit: ProfileEdit) -> AppResult<ProfileEdit> {
    let nothing = "Give at least one of first_name, last_name, username and external_id.";
    refuse_if(edit == ProfileEdit::default(), ErrorCode::Invalid, nothing)?;
    let field = |what: &str, typed: Option<String>| {
        let checked = |typed: String| match typed.trim() {
            "" => Ok(String::new()),
            text => one_line(what, text),
        };
        typed.map(checked).transpose()
    };
    Ok(ProfileEdit {
        first_name: field("first name", edit.first_name)?,
        last_name: field("last name", edit.last_name)?,
        username: field("username", edit.username)?.map(|name| name.to_lowercase()),
        external_id: field("user's external ID", edit.external_id)?,
    })
}

/// Parses an organisation's seat limit, in which 0 is no limit.
pub fn seat_limit(typed: &str) -> AppResult<u64> {
    let seats: u32 = typed.trim().parse().map_err(|_| {
        AppError::invalid("The seat limit must be a whole number, or 0 for no limit.")
    })?;
    Ok(seats.into())
}

fn one_line(what: &str, typed: &str) -> AppResult<String> {
    let text = required_text(what, typed, MAX_NAME_CHARS)?;
    let message = format!("A {what} must be one line, without tabs.");
    refuse_if(
        text.contains(char::is_control),
        ErrorCode::Invalid,
        &message,
    )?;
    Ok(text)
}

/// Parses the number of days until a scheduled deletion.
pub fn grace_days(typed: &str) -> AppResult<u32> {
    let days = typed.trim().parse().unwrap_or_default();
    grace_period(days).map(|()| days)
}

pub fn grace_period(days: u32) -> AppResult<()> {
    let message = format!("A grace period is 1 to {MAX_GRACE_DAYS} days.");
    refuse_if(
        !(1..=MAX_GRACE_DAYS).contains(&days),
        ErrorCode::Invalid,
        &message,
    )
}

/// Checks a tag, and puts it in lower case with single spaces so that near-duplicates merge.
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
    if any_within(&value, &would_be_altered) {
        return Err(AppError::invalid(
            "That JSON has a number too large, or a key too odd, to be kept exactly. Write it as text.",
        ));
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

pub fn any_within(value: &Value, test: &impl Fn(&Value) -> bool) -> bool {
    test(value)
        || match value {
            Value::Array(items) => items.iter().any(|item| any_within(item, test)),
            Value::Object(fields) => fields.values().any(|field| any_within(field, test)),
            _ => false,
        }
}

/// Whether `serde_json` cannot keep this value exactly: it rounds integers beyond 64 bits, and
/// reserves [`PARSERS_OWN_KEY`].
pub fn would_be_altered(value: &Value) -> bool {
    match value {
        Value::Number(number) => {
            number.is_f64() && number.as_f64().is_some_and(|number| number.abs() > 9e18)
        }
        Value::Object(fields) => fields.contains_key(PARSERS_OWN_KEY),
        _ => false,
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
    let readable = |address: &str| {
        let address = address.to_lowercase();
        let (mailbox, domain) = address.rsplit_once('@').unwrap_or((&address, ""));
        format!("{mailbox}@{}", unicode_domain(domain))
    };
    typed == id || email.is_some_and(|email| readable(email) == readable(typed))
}

/// Checks a list's query string, and returns it without its leading `?`. An unknown filter is
/// refused, as ignoring it would select everyone. So is one given two different values.
pub fn filters<'a>(query_string: &'a str, names: &[&str]) -> AppResult<&'a str> {
    let query_string = query_string.trim().trim_start_matches('?');
    let mut seen = BTreeMap::new();
    for (name, value) in form_urlencoded::parse(query_string.as_bytes()) {
        // Clerk and link trackers add these to any address.
        let is_foreign = name.starts_with("__") || name.starts_with("utm_");
        if is_foreign || name == "after" || name == "before" {
            continue;
        }
        if !names.contains(&&*name) {
            return Err(AppError::invalid(format!(
                "“{}” is not a filter of this list, which has: {}.",
                clipped(&name, 40),
                names.join(", ")
            )));
        }
        if *seen.entry(name.clone()).or_insert(value.clone()) != value {
            return Err(AppError::invalid(format!("“{name}” is given twice.")));
        }
    }
    Ok(query_string)
}

/// Refuses text that cannot be a user's id, as if there were no such user.
pub fn user_id(text: &str) -> AppResult<()> {
    crate::text::is_user_id(text)
        .then_some(())
        .ok_or_else(AppError::no_such_user)
}
