//! The columns of each export.

use serde_json::{Value, json};
use staffroom_model::{AuditRow, UserRow};
use staffroom_platform::clerk::User;

use super::spreadsheet::time;

pub const USER_HEADINGS: &[&str] = &[
    "id",
    "email",
    "email_verified",
    "first_name",
    "last_name",
    "username",
    "phone",
    "external_id",
    "banned",
    "locked",
    "staff",
    "tags",
    "signed_up_utc",
    "last_sign_in_utc",
    "last_active_utc",
    "public_metadata",
];

pub const ENTRY_HEADINGS: &[&str] = &[
    "seq",
    "time_utc",
    "action",
    "outcome",
    "code",
    "actor_id",
    "actor_email",
    "target_id",
    "target",
    "reason",
    "details",
    "before",
    "after",
    "ip",
    "user_agent",
    "request_id",
    "hash",
];

fn text(value: Option<String>) -> String {
    value.unwrap_or_default()
}

/// Quotes one of several values in a cell, as CSV itself does, if it has a comma or a quote.
fn delimited(value: &str) -> String {
    if value.contains([',', '"']) {
        format!("\"{}\"", value.replace('"', "\"\""))
    } else {
        value.to_owned()
    }
}

pub fn user((user, row): (User, UserRow)) -> Vec<String> {
    let is_verified = user.primary_email().is_some_and(|email| email.verified);
    let metadata = Some(user.public_metadata).filter(|fields| !fields.is_empty());
    vec![
        user.id,
        text(row.person.email),
        is_verified.to_string(),
        text(user.first_name),
        text(user.last_name),
        text(user.username),
        text(row.phone),
        text(user.external_id),
        user.banned.to_string(),
        user.locked.to_string(),
        row.staff.to_string(),
        row.tags
            .iter()
            .map(|tag| delimited(tag))
            .collect::<Vec<_>>()
            .join(", "),
        time(user.created_at),
        text(user.last_sign_in_at.map(time)),
        text(row.last_active_day),
        text(metadata.map(|fields| json!(fields).to_string())),
    ]
}

pub fn entry(row: AuditRow) -> Vec<String> {
    let compact =
        |json: String| serde_json::from_str::<Value>(&json).map_or(json, |value| value.to_string());
    let details = row
        .details
        .iter()
        .map(|(name, value)| format!("{name}: {}", delimited(value)));
    let (target_id, target) = row
        .target
        .map(|target| (target.id, target.name.or(target.email)))
        .unzip();
    vec![
        row.seq.to_string(),
        time(row.time.unix_ms),
        row.action,
        row.outcome.name().to_owned(),
        text(row.code),
        text(row.actor_id),
        text(row.actor_email),
        text(target_id),
        text(target.flatten().or(row.target_was)),
        text(row.reason),
        details.collect::<Vec<_>>().join(", "),
        text(row.before.map(compact)),
        text(row.after.map(compact)),
        text(row.ip),
        text(row.user_agent),
        text(row.request_id),
        row.hash,
    ]
}
