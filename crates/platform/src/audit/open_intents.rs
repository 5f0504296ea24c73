//! The table of writes to Clerk that have an intent entry and no outcome yet.
//!
//! A target has at most one row, so the table also keeps two writes to one target apart.

use serde::Serialize;
use serde_json::{Value, json};

use crate::clock::now_ms;
use crate::db::{self, Db, Row, Sql, Tx};
use crate::sql;

/// A condition on the entry `a`: it is an intent that is still open.
pub const IS_OPEN: &str = "a.seq IN (SELECT seq FROM open_intents)";

/// A write to Clerk whose outcome is not recorded yet.
#[derive(Clone)]
pub struct OpenIntent {
    /// The number of the intent entry.
    pub seq: i64,
    pub target: String,
    pub write: Value,
    /// The local changes that go with the write. They are stored just before it is sent.
    pub follow_up: Option<Value>,
    /// What the write was about to change. It is stored with the follow-up.
    pub before: Option<Value>,
}

impl OpenIntent {
    fn from_row(row: &Row) -> db::Result<Self> {
        Ok(Self {
            seq: row.get("seq")?,
            target: row.get("target_id")?,
            write: row.json("effect")?,
            follow_up: row.json_or_default("sequel")?,
            before: row.json_or_default("target_before")?,
        })
    }
}

/// Opens an intent. Unless it is postponed, recovery takes it over at `abandoned_at`.
pub fn insert(seq: i64, target: &str, write: &impl Serialize, abandoned_at: i64) -> Sql {
    sql!(
        "INSERT INTO open_intents (seq, target_id, effect, settle_after) VALUES (?, ?, ?, ?)",
        seq,
        target,
        json!(write).to_string(),
        abandoned_at,
    )
}

pub fn set_follow_up(seq: i64, follow_up: &impl Serialize, before: &Value) -> Sql {
    let update = "UPDATE open_intents SET sequel = ?, target_before = ? WHERE seq = ?";
    sql!(
        update,
        json!(follow_up).to_string(),
        before.to_string(),
        seq
    )
}

pub fn postpone(seq: i64, abandoned_at: i64) -> Sql {
    let update = "UPDATE open_intents SET settle_after = ? WHERE seq = ?";
    sql!(update, abandoned_at, seq)
}

pub fn delete(seq: i64) -> Sql {
    sql!("DELETE FROM open_intents WHERE seq = ?", seq)
}

pub async fn is_open(tx: &mut Tx, seq: i64) -> db::Result<bool> {
    tx.finds(sql!("SELECT seq FROM open_intents WHERE seq = ?", seq))
        .await
}

/// The write to this target that is under way, if any.
pub async fn on(tx: &mut Tx, target: &str) -> db::Result<Option<OpenIntent>> {
    let select = sql!("SELECT * FROM open_intents WHERE target_id = ?", target);
    tx.first(select)
        .await?
        .as_ref()
        .map(OpenIntent::from_row)
        .transpose()
}

/// A subquery that counts the writes under way to this target.
pub fn count_on(target: &str) -> Sql {
    sql!(
        "SELECT COUNT(*) FROM open_intents WHERE target_id = ?",
        target
    )
}

/// Selects all that each write under way stores, as `text`.
pub fn select_texts() -> Sql {
    sql!(
        "SELECT target_id || ' ' || effect || ' ' || COALESCE(sequel, '') || ' ' || COALESCE(target_before, '') AS text
         FROM open_intents"
    )
}

/// The intents whose writer has stopped postponing them. A row that cannot be read is left out.
pub async fn abandoned(db: &Db) -> db::Result<Vec<OpenIntent>> {
    let select = sql!(
        "SELECT * FROM open_intents WHERE settle_after <= ?",
        now_ms()
    );
    let readable = |row: &Row| {
        OpenIntent::from_row(row)
            .inspect_err(|error| tracing::warn!(%error, "an open intent cannot be read"))
            .ok()
    };
    Ok(db.all(select).await?.iter().filter_map(readable).collect())
}
