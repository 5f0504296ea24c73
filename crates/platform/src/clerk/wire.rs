//! Reads Clerk's JSON leniently: unknown fields are ignored and a null is a missing value.

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Map, Value, json};
use staffroom_model::Identifier;
use staffroom_model::input::{PARSERS_OWN_KEY, any_within, would_be_altered};
use staffroom_model::text::is_user_id;

use super::field::text;
use super::user::{STAFF_FLAG, UNREADABLE};
use super::{User, accounts};
use crate::clock::{LATEST_TIME, now_ms};

/// Parses a response, replacing each unreadable value by a marker and keeping the rest.
///
/// Users write their own unsafe metadata, and can put there what `serde_json` refuses: endless
/// nesting, or half a surrogate pair. That must not hide them, or the other users on their page.
pub fn parse(body: &[u8]) -> Option<Value> {
    match serde_json::from_slice(body) {
        Ok(value) if depth_within(&value, SAFE_DEPTH) => Some(value),
        _ => Some(salvage(
            serde_json::from_str(&without_parsers_own_key(body)).ok()?,
            3,
        )),
    }
}

/// Replaces [`PARSERS_OWN_KEY`], which `serde_json` cannot even skip over, by the marker. Escapes
/// that could disguise the key are undone first.
pub(super) fn without_parsers_own_key(body: &[u8]) -> String {
    let body = String::from_utf8_lossy(body);
    let mut plain = String::with_capacity(body.len());
    let mut characters = body.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        let escaped = rest
            .strip_prefix("u00")
            .and_then(|hex| u8::from_str_radix(hex.get(..2)?, 16).ok());
        match escaped
            .map(char::from)
            .filter(|own| PARSERS_OWN_KEY.contains(*own))
        {
            _ if character != '\\' => plain.push(character),
            Some(own) => plain.extend(characters.nth(4).map(|_| own)),
            None => plain.extend(std::iter::once(character).chain(characters.next())),
        }
    }
    plain.replace(
        &format!("\"{PARSERS_OWN_KEY}\""),
        &format!("\"{UNREADABLE}\""),
    )
}

/// The deepest nesting kept. It leaves room, under the parser's limit of 128, for the JSON that
/// wraps a stored value.
const SAFE_DEPTH: usize = 100;

fn depth_within(value: &Value, levels: usize) -> bool {
    let within = |inner: &Value| levels > 0 && depth_within(inner, levels - 1);
    match value {
        Value::Array(items) => items.iter().all(within),
        Value::Object(fields) => fields.values().all(within),
        _ => true,
    }
}

fn salvage(raw: &RawValue, levels: usize) -> Value {
    let text = raw.get();
    let whole = serde_json::from_str(text).ok();
    let pieces = || {
        let levels = levels.checked_sub(1)?;
        if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(text) {
            return Some(
                items
                    .into_iter()
                    .map(|item| salvage(item, levels))
                    .collect(),
            );
        }
        let fields: std::collections::BTreeMap<String, &RawValue> =
            serde_json::from_str(text).ok()?;
        Some(
            fields
                .into_iter()
                .map(|(name, field)| (name, salvage(field, levels)))
                .collect(),
        )
    };
    whole
        .filter(|value| depth_within(value, SAFE_DEPTH))
        .or_else(pieces)
        .unwrap_or_else(|| json!(UNREADABLE))
}

fn or_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(
    from: D,
) -> Result<T, D::Error> {
    Ok(Option::deserialize(from)?.unwrap_or_default())
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct WireUser {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    username: Option<String>,
    external_id: Option<String>,
    image_url: Option<String>,
    has_image: Option<bool>,
    primary_email_address_id: Option<String>,
    primary_phone_number_id: Option<String>,
    #[serde(deserialize_with = "or_default")]
    email_addresses: Vec<Value>,
    #[serde(deserialize_with = "or_default")]
    phone_numbers: Vec<Value>,
    password_enabled: Option<bool>,
    two_factor_enabled: Option<bool>,
    banned: Option<bool>,
    locked: Option<bool>,
    lockout_expires_in_seconds: Option<i64>,
    created_at: Option<i64>,
    updated_at: Option<i64>,
    last_sign_in_at: Option<i64>,
    last_active_at: Option<i64>,
}

/// Reads a user record. Returns `None` when a known field has the wrong type, or the id or sign-up
/// time is missing. Of private metadata, only the staff flag is taken.
pub fn user(record: &Value) -> Option<User> {
    let wire = WireUser::deserialize(record)
        .ok()
        .filter(|wire| is_user_id(&wire.id))?;
    let filled = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
    let time = |time: Option<i64>| time.map(|time| time.clamp(0, LATEST_TIME));
    let created_at = time(wire.created_at)?;
    let lockout = wire
        .lockout_expires_in_seconds
        .filter(|_| wire.locked == Some(true));
    Some(User {
        id: wire.id,
        first_name: filled(wire.first_name),
        last_name: filled(wire.last_name),
        username: filled(wire.username),
        external_id: filled(wire.external_id),
        image_url: wire.image_url.filter(|url| {
            wire.has_image == Some(true) && url.starts_with("https://img.clerk.com/")
        }),
        emails: identifiers(
            &wire.email_addresses,
            "email_address",
            wire.primary_email_address_id,
        ),
        phones: identifiers(
            &wire.phone_numbers,
            "phone_number",
            wire.primary_phone_number_id,
        ),
        connected_accounts: accounts::read(record),
        has_password: wire.password_enabled == Some(true),
        two_factor: wire.two_factor_enabled == Some(true),
        banned: wire.banned == Some(true),
        locked: wire.locked == Some(true),
        state_unknown: wire.banned.is_none() || wire.locked.is_none(),
        locked_until: lockout.map(|seconds| now_ms().saturating_add(seconds.saturating_mul(1_000))),
        flagged: record["private_metadata"][STAFF_FLAG] == Value::Bool(true),
        created_at,
        updated_at: time(wire.updated_at).unwrap_or(created_at),
        last_sign_in_at: time(wire.last_sign_in_at),
        last_active_at: time(wire.last_active_at),
        public_metadata: metadata(&record["public_metadata"]),
        unsafe_metadata: metadata(&record["unsafe_metadata"]),
    })
}

/// Reads a metadata object. A top-level value with any unreadable part is replaced whole by the
/// marker, so that a user reads the same in a list and alone.
fn metadata(value: &Value) -> Map<String, Value> {
    let is_flaw = |value: &Value| {
        value == UNREADABLE || value.get(UNREADABLE).is_some() || would_be_altered(value)
    };
    let unreadable = |name: &str| (name.to_owned(), json!(UNREADABLE));
    let field = |(name, value): (&String, &Value)| match name.as_str() {
        PARSERS_OWN_KEY | UNREADABLE => unreadable(UNREADABLE),
        _ if any_within(value, &is_flaw) || !depth_within(value, SAFE_DEPTH - 10) => {
            unreadable(name)
        }
        _ => (name.clone(), value.clone()),
    };
    match value {
        Value::Object(fields) => fields.iter().map(field).collect(),
        Value::Null => Map::new(),
        _ => Map::from_iter([unreadable(UNREADABLE)]),
    }
}

/// Reads emails or phone numbers: the primary first, then sorted, so that Clerk reordering them is
/// not a change.
fn identifiers(items: &[Value], field: &str, primary_id: Option<String>) -> Vec<Identifier> {
    let identifier = |item: &Value| {
        Some(Identifier {
            value: text(&item[field])?,
            primary: primary_id.is_some() && item["id"].as_str() == primary_id.as_deref(),
            verified: item["verification"]["status"] == "verified",
        })
    };
    let mut identifiers: Vec<Identifier> = items.iter().filter_map(identifier).collect();
    identifiers.sort_by(|a, b| {
        b.primary
            .cmp(&a.primary)
            .then_with(|| a.value.cmp(&b.value))
    });
    identifiers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hostile_metadata_hides_neither_its_owner_nor_their_neighbours() {
        let deep = format!("{}1{}", "[".repeat(500), "]".repeat(500));
        let own_key = format!(r#"{{"{PARSERS_OWN_KEY}":"bad"}}"#);
        let own_key_second = format!(r#"[{{"a":1,"{PARSERS_OWN_KEY}":"bad"}}]"#);
        for hostile in [
            &deep,
            r#""\ud800""#,
            "1e999",
            "[123456789012345678901234]",
            &own_key,
            &own_key_second,
            &own_key.replace('$', r"\u0024"),
        ] {
            let alone = format!(
                r#"{{"id":"user_a","created_at":1,"unsafe_metadata":{{"x":{hostile},"y":2}}}}"#
            );
            let page = format!(r#"[{alone}, {{"id":"user_b","created_at":2}}]"#);
            let page = parse(page.as_bytes()).unwrap();
            let users: Vec<User> = page.as_array().unwrap().iter().filter_map(user).collect();
            assert_eq!(users.len(), 2);
            assert_eq!(
                json!(users[0].unsafe_metadata),
                json!({"x": UNREADABLE, "y": 2})
            );
            assert_eq!(user(&parse(alone.as_bytes()).unwrap()).unwrap(), users[0]);
        }
    }

    #[test]
    fn html_is_not_json() {
        assert_eq!(parse(b"<!doctype html>"), None);
    }
}
