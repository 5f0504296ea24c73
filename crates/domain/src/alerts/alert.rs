//! An alert as it is stored: a kind, ids and a time, and never any text.

use staffroom_model::AlertKind;
use staffroom_model::text::is_plain_id;
use staffroom_platform::audit::Record;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{self, Row, Sql};
use staffroom_platform::sql;

pub struct Alert {
    /// What raised it. A second alert with the same cause is dropped.
    pub cause: String,
    pub kind: AlertKind,
    pub time: i64,
    pub actor_id: Option<String>,
    pub target_id: Option<String>,
    /// The audit entry that it is about.
    pub seq: Option<i64>,
}

impl Alert {
    /// `occasion` tells this alert from others of its kind.
    pub fn new(kind: AlertKind, occasion: impl std::fmt::Display) -> Self {
        Self {
            cause: format!("{}:{occasion}", kind.name()),
            kind,
            time: now_ms(),
            actor_id: None,
            target_id: None,
            seq: None,
        }
    }

    pub fn about(self, record: &Record) -> Self {
        // Whoever can write to the database can put anything in these columns.
        let plain = |id: &Option<String>| id.clone().filter(|id| is_plain_id(id));
        Self {
            time: record.time,
            actor_id: plain(&record.actor_id),
            target_id: plain(&record.target_id),
            seq: Some(record.seq),
            ..self
        }
    }

    pub fn from_row(row: &Row) -> db::Result<Self> {
        Ok(Self {
            cause: row.get("cause")?,
            kind: row.choice("kind", AlertKind::from_name)?,
            time: row.get("time")?,
            actor_id: row.get("actor_id")?,
            target_id: row.get("target_id")?,
            seq: row.get("seq")?,
        })
    }

    pub fn insert(&self, is_to_be_sent: bool) -> Sql {
        sql!(
            "INSERT INTO alerts (cause, kind, time, actor_id, target_id, seq, send_at, attempts)
            VALUES (?, ?, ?, ?, ?, ?, ?, 0) ON CONFLICT DO NOTHING",
            &self.cause,
            self.kind.name(),
            self.time,
            &self.actor_id,
            &self.target_id,
            self.seq,
            is_to_be_sent.then(now_ms),
        )
    }

    /// The path of the page that tells more.
    pub fn link(&self) -> String {
        let actor = self.actor_id.as_deref().unwrap_or_default();
        let entries = |filter: &str| format!("/staff/audit-logs?actor={actor}&{filter}");
        match (self.kind, self.seq) {
            (AlertKind::RequestWaiting, _) => "/staff/approvals".to_owned(),
            (AlertKind::StaleMirror, _) => "/staff/settings".to_owned(),
            (AlertKind::BrokenChain, _) => "/staff/audit-logs".to_owned(),
            (AlertKind::ManyOpened, _) => entries("outcome=success"),
            (AlertKind::ManyRevealed, _) => entries("action=reveal_user"),
            (AlertKind::ManyRefusals, _) => entries("outcome=denied"),
            (_, Some(seq)) => format!("/staff/audit-logs/{seq}"),
            (_, None) => "/staff/alerts".to_owned(),
        }
    }
}
