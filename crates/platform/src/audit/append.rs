//! Adds entries to the chain.

use futures::future::BoxFuture;
use serde_json::json;
use staffroom_model::{Action, Outcome, Topic};

use super::format::{GENESIS, Payload, VERSION};
use super::{Entry, Record};
use crate::clock::now_ms;
use crate::db::{self, Db, Sql, Tx, Value};
use crate::{changes, sql};

/// Appends entries within `tx`, whose write lock keeps the chain linear. Returns the last `seq`.
pub fn append<'a>(tx: &'a mut Tx, entries: &'a [Entry]) -> BoxFuture<'a, db::Result<i64>> {
    Box::pin(async move { append_after(tx, i64::MIN, entries).await })
}

/// Tests that the database can take an audit entry. The test entry is rolled back.
pub async fn try_appending(db: &Db) -> db::Result<()> {
    let mut tx = db.write().await?;
    append(&mut tx, &[Entry::new(Action::RequestError)]).await?;
    drop(tx);
    db.try_writing().await
}

/// Appends entries numbered above `used`. Only a recorded break may leave such a gap.
pub(super) async fn append_after(tx: &mut Tx, used: i64, entries: &[Entry]) -> db::Result<i64> {
    let head = sql!("SELECT seq, hash FROM audit_log ORDER BY seq DESC LIMIT 1");
    let (mut seq, mut hash) = match tx.first(head).await? {
        Some(row) => (row.get("seq")?, row.get("hash")?),
        None => (0, GENESIS.to_owned()),
    };
    seq = used.max(seq);
    let mut records = Vec::new();
    for entry in entries {
        seq = seq.saturating_add(1);
        let record = seal(entry, seq, hash)?;
        hash = record.hash.clone();
        records.push(record);
    }
    let mut statements = announcements(entries);
    statements.extend(insertions(&records));
    tx.execute_together(statements).await?;
    Ok(seq)
}

fn seal(entry: &Entry, seq: i64, prev_hash: String) -> db::Result<Record> {
    let mut salt = [0; 16];
    aws_lc_rs::rand::fill(&mut salt).map_err(|_| std::io::Error::other("no randomness"))?;
    let stored = |text: &Option<String>| text.as_deref().map(Value::storable);
    let payload = Payload {
        salt: hex::encode(salt),
        reason: stored(&entry.reason),
        details: json!(entry.details).to_string(),
    };
    let mut record = Record {
        seq,
        version: VERSION,
        time: now_ms(),
        action: entry.action.name().to_owned(),
        outcome: entry.outcome.name().to_owned(),
        code: stored(&entry.code),
        actor_id: stored(&entry.actor.id),
        actor_email: stored(&entry.actor.email),
        target_id: stored(&entry.target_id),
        ip: stored(&entry.actor.ip),
        user_agent: stored(&entry.actor.user_agent),
        request_id: stored(&entry.actor.request_id),
        intent_seq: entry.intent_seq,
        payload_hash: payload.digest(),
        prev_hash,
        hash: String::new(),
        payload: Some(payload),
    };
    record.hash = record.digest();
    Ok(record)
}

fn insertions(records: &[Record]) -> [Sql; 2] {
    let chained = |record: &Record| {
        sql!(
            "(?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
            record.seq,
            record.version,
            record.time,
            &record.action,
            &record.outcome,
            &record.code,
            &record.actor_id,
            &record.actor_email,
            &record.target_id,
            &record.ip,
            &record.user_agent,
            &record.request_id,
            record.intent_seq,
            &record.payload_hash,
            &record.prev_hash,
            &record.hash,
        )
    };
    let log = sql!(
        "INSERT INTO audit_log (seq, version, time, action, outcome, code, actor_id, actor_email,
             target_id, ip, user_agent, request_id, intent_seq, payload_hash, prev_hash, hash) VALUES"
    );
    let payload = |record: &Record| {
        let Payload {
            salt,
            reason,
            details,
        } = record.payload.as_ref()?;
        Some(sql!("(?,?,?,?)", record.seq, salt, reason, details))
    };
    let details = sql!("INSERT INTO audit_details (seq, salt, reason, details) VALUES");
    [
        log.then(Sql::join(records.iter().map(chained), ",")),
        details.then(Sql::join(records.iter().filter_map(payload), ",")),
    ]
}

fn announcements(entries: &[Entry]) -> Vec<Sql> {
    // Pages that follow the log make these entries when they refresh, so announcing them would
    // cause a refresh loop.
    let is_quiet = |entry: &Entry| {
        matches!(
            entry.action,
            Action::ViewAuditLog
                | Action::ListSeen
                | Action::ViewTimeline
                | Action::ViewStatus
                | Action::RequestError
        )
    };
    let announced: Vec<&Entry> = entries.iter().filter(|entry| !is_quiet(entry)).collect();
    let is_change = |entry: &&Entry| {
        Action::CHANGES.contains(&entry.action) && entry.outcome != Outcome::Intent
    };
    let changes: Vec<&Entry> = announced.iter().copied().filter(is_change).collect();
    let mut statements = Vec::new();
    for (topic, entries) in [(Topic::Audit, announced), (Topic::Actions, changes)] {
        // The empty id matches no user, so an entry without a target refreshes no user's page.
        let mut targets: Vec<&str> = entries
            .iter()
            .map(|entry| entry.target_id.as_deref().unwrap_or_default())
            .collect();
        targets.sort_unstable();
        targets.dedup();
        if !targets.is_empty() {
            statements.push(changes::announcement(topic, &targets));
        }
    }
    statements
}
