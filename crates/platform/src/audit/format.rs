//! The permanent format of an entry. `docs/audit.md` specifies it; nothing here may change
//! except under a new version.

use aws_lc_rs::digest::{Context, SHA256};

use crate::db::{self, Row, Sql};
use crate::sql;

pub const VERSION: i64 = 1;
/// The `prev_hash` of the first entry.
pub const GENESIS: &str = "0000000000000000000000000000000000000000000000000000000000000000";

/// An entry as it is stored.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub seq: i64,
    pub version: i64,
    pub time: i64,
    pub action: String,
    pub outcome: String,
    pub code: Option<String>,
    pub actor_id: Option<String>,
    pub actor_email: Option<String>,
    pub target_id: Option<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub request_id: Option<String>,
    pub intent_seq: Option<i64>,
    pub payload_hash: String,
    pub prev_hash: String,
    pub hash: String,
    /// The reason and details; `None` when the entry's row in `audit_details` is gone.
    pub payload: Option<Payload>,
}

/// The part of an entry that can identify its target. Only its salted hash is in the chain, so it
/// can be erased.
#[derive(Clone, Debug)]
pub struct Payload {
    pub salt: String,
    pub reason: Option<String>,
    /// A JSON object, hashed as this exact text.
    pub details: String,
}

fn digest(domain: &str, fields: &[Option<&str>]) -> String {
    let mut hash = Context::new(&SHA256);
    for field in std::iter::once(&Some(domain)).chain(fields) {
        match field {
            None => hash.update(&[0]),
            Some(text) => {
                hash.update(&[1]);
                hash.update(&(text.len() as u64).to_be_bytes());
                hash.update(text.as_bytes());
            }
        }
    }
    hex::encode(hash.finish())
}

impl Payload {
    pub fn digest(&self) -> String {
        let fields = [
            Some(self.salt.as_str()),
            self.reason.as_deref(),
            Some(&self.details),
        ];
        digest("staffroom-audit-payload-v1", &fields)
    }
}

impl Record {
    pub fn digest(&self) -> String {
        let intent_seq = self.intent_seq.map(|seq| seq.to_string());
        digest(
            "staffroom-audit-entry-v1",
            &[
                Some(&self.seq.to_string()),
                Some(&self.time.to_string()),
                Some(&self.action),
                Some(&self.outcome),
                self.code.as_deref(),
                self.actor_id.as_deref(),
                self.actor_email.as_deref(),
                self.target_id.as_deref(),
                self.ip.as_deref(),
                self.user_agent.as_deref(),
                self.request_id.as_deref(),
                intent_seq.as_deref(),
                Some(&self.payload_hash),
                Some(&self.prev_hash),
            ],
        )
    }

    /// Selects what [`Self::from_row`] reads, from `audit_log a`.
    pub fn select() -> Sql {
        Self::columns().then(sql!(
            "FROM audit_log a LEFT JOIN audit_details d ON d.seq = a.seq"
        ))
    }

    /// [`Self::select`] without its `FROM`.
    pub fn columns() -> Sql {
        sql!("SELECT a.*, d.salt, d.reason, d.details")
    }

    pub fn from_rows(rows: Vec<Row>) -> db::Result<Vec<Self>> {
        rows.iter().map(Self::from_row).collect()
    }

    pub fn from_row(row: &Row) -> db::Result<Self> {
        let payload = match row.get("salt")? {
            Some(salt) => Some(Payload {
                salt,
                reason: row.get("reason")?,
                details: row.get("details")?,
            }),
            None => None,
        };
        Ok(Self {
            seq: row.get("seq")?,
            version: row.get("version")?,
            time: row.get("time")?,
            action: row.get("action")?,
            outcome: row.get("outcome")?,
            code: row.get("code")?,
            actor_id: row.get("actor_id")?,
            actor_email: row.get("actor_email")?,
            target_id: row.get("target_id")?,
            ip: row.get("ip")?,
            user_agent: row.get("user_agent")?,
            request_id: row.get("request_id")?,
            intent_seq: row.get("intent_seq")?,
            payload_hash: row.get("payload_hash")?,
            prev_hash: row.get("prev_hash")?,
            hash: row.get("hash")?,
            payload,
        })
    }

    pub fn has_altered_payload(&self) -> bool {
        self.payload
            .as_ref()
            .is_some_and(|payload| payload.digest() != self.payload_hash)
    }

    /// Who acted: their email or, failing that, their id.
    pub fn actor(&self) -> &str {
        self.actor_email
            .as_deref()
            .or(self.actor_id.as_deref())
            .unwrap_or_default()
    }

    pub fn reason(&self) -> Option<&str> {
        self.payload.as_ref()?.reason.as_deref()
    }

    pub fn details(&self) -> serde_json::Map<String, serde_json::Value> {
        let text = self.payload.as_ref().map_or("", |payload| &payload.details);
        serde_json::from_str(text).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The example in `docs/audit.md`, whose hashes were computed separately from that text.
    #[test]
    fn the_documented_example_hashes_as_documented() {
        let payload = Payload {
            salt: "00112233445566778899aabbccddeeff".into(),
            reason: Some("Spam, café".into()),
            details: r#"{"after":{"banned":true}}"#.into(),
        };
        let record = Record {
            seq: 1,
            time: 1_767_225_600_000,
            action: "ban_user".into(),
            outcome: "intent".into(),
            actor_id: Some("user_a".into()),
            actor_email: Some("a@do.dev".into()),
            target_id: Some("user_b".into()),
            ip: Some("192.0.2.1".into()),
            payload_hash: payload.digest(),
            prev_hash: GENESIS.into(),
            ..Record::default()
        };
        assert_eq!(
            record.payload_hash,
            "8643a1c17c7329802f2ac2c900af9af54d755df3991beae8cf94435055b89071"
        );
        assert_eq!(
            record.digest(),
            "9b0dfa7fec663bbfbcc2932e15970e272a7a2e6c8d4dbe3445ea880ca79916e9"
        );
    }
}
