//! Converts a stored entry to and from a line of JSON.

use serde::Deserialize;
use serde_json::json;
use serde_json::value::RawValue;

use super::Record;
use super::format::Payload;
use crate::clock::timestamp;

/// One line of an export. Unknown fields are refused, as the hashes would not cover them.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    seq: i64,
    version: i64,
    time: String,
    action: String,
    outcome: String,
    code: Option<String>,
    actor_id: Option<String>,
    actor_email: Option<String>,
    target_id: Option<String>,
    ip: Option<String>,
    user_agent: Option<String>,
    request_id: Option<String>,
    intent_seq: Option<i64>,
    payload_hash: String,
    prev_hash: String,
    hash: String,
    salt: Option<String>,
    reason: Option<String>,
    details: Option<Box<RawValue>>,
}

impl Record {
    /// One line of an export. `details` comes last, byte for byte, so that it can be rehashed.
    pub fn json_line(&self) -> String {
        let details = self
            .payload
            .as_ref()
            .map_or("null", |payload| &payload.details);
        let fields = [
            ("seq", json!(self.seq)),
            ("version", json!(self.version)),
            ("time", json!(format!("{:.3}", timestamp(self.time)))),
            ("action", json!(self.action)),
            ("outcome", json!(self.outcome)),
            ("code", json!(self.code)),
            ("actor_id", json!(self.actor_id)),
            ("actor_email", json!(self.actor_email)),
            ("target_id", json!(self.target_id)),
            ("ip", json!(self.ip)),
            ("user_agent", json!(self.user_agent)),
            ("request_id", json!(self.request_id)),
            ("intent_seq", json!(self.intent_seq)),
            ("payload_hash", json!(self.payload_hash)),
            ("prev_hash", json!(self.prev_hash)),
            ("hash", json!(self.hash)),
            (
                "salt",
                json!(self.payload.as_ref().map(|payload| &payload.salt)),
            ),
            ("reason", json!(self.reason())),
        ]
        .map(|(name, value)| format!("\"{name}\":{value}"));
        format!("{{{},\"details\":{details}}}", fields.join(","))
    }

    pub fn from_json_line(text: &str) -> Option<Self> {
        let line: Line = serde_json::from_str(text).ok()?;
        let payload = match (line.salt, line.reason, line.details) {
            (None, None, None) => None,
            (salt, reason, details) => Some(Payload {
                salt: salt?,
                reason,
                details: details?.get().to_owned(),
            }),
        };
        Some(Self {
            seq: line.seq,
            version: line.version,
            time: line.time.parse::<jiff::Timestamp>().ok()?.as_millisecond(),
            action: line.action,
            outcome: line.outcome,
            code: line.code,
            actor_id: line.actor_id,
            actor_email: line.actor_email,
            target_id: line.target_id,
            ip: line.ip,
            user_agent: line.user_agent,
            request_id: line.request_id,
            intent_seq: line.intent_seq,
            payload_hash: line.payload_hash,
            prev_hash: line.prev_hash,
            hash: line.hash,
            payload,
        })
    }
}
