//! What staff did in a stretch of the log, read from the chained fields alone.

use std::ops::Range;

use staffroom_model::Action;

use super::Record;
use crate::db::{self, Db, Sql};
use crate::sql;

/// Up to `most` entries after `seq`, in order, without their reasons and details.
pub async fn bare_records_after(db: &Db, seq: i64, most: i64) -> db::Result<Vec<Record>> {
    let select = "SELECT a.*, CAST(NULL AS TEXT) AS salt FROM audit_log a
        WHERE a.seq > ? ORDER BY a.seq LIMIT ?";
    Record::from_rows(db.all(sql!(select, seq, most)).await?)
}

/// The number of the last entry before this time; 0 if there is none.
pub async fn last_seq_before(db: &Db, time: i64) -> db::Result<i64> {
    let select = "SELECT MAX(seq) FROM
        (SELECT seq FROM audit_log WHERE time < ? ORDER BY time DESC LIMIT 1) AS latest";
    db.number(sql!(select, time)).await
}

fn by_actor(actor_id: &str, period: &Range<i64>) -> Sql {
    let condition = "WHERE a.actor_id = ? AND a.time >= ? AND a.time < ?";
    sql!(condition, actor_id, period.start, period.end)
}

fn successes(actions: &[Action]) -> Sql {
    sql!("a.outcome = 'success' AND a.action || ''")
        .among(actions.iter().map(|action| action.name()))
}

/// Whether this person got past the gate in the period. Only such entries hold an actor's email.
pub async fn was_admitted(db: &Db, actor_id: &str, period: &Range<i64>) -> db::Result<bool> {
    let select = sql!("SELECT 1 FROM audit_log a")
        .then(by_actor(actor_id, period))
        .then(sql!("AND a.actor_email || '' IS NOT NULL LIMIT 1"));
    Ok(db.first(select).await?.is_some())
}

/// How many different users this person took any of these actions on.
pub async fn count_users(
    db: &Db,
    actor_id: &str,
    period: &Range<i64>,
    actions: &[Action],
) -> db::Result<u64> {
    let select = sql!("SELECT COUNT(DISTINCT a.target_id) FROM audit_log a")
        .then(by_actor(actor_id, period))
        .then(sql!("AND substr(a.target_id, 1, 5) = 'user_' AND"))
        .then(successes(actions));
    db.count(select).await
}

/// This person's successes of one rare action.
pub async fn successes_by(
    db: &Db,
    actor_id: &str,
    period: &Range<i64>,
    action: Action,
) -> db::Result<Vec<Record>> {
    let select = Record::select()
        .then(by_actor(actor_id, period))
        .then(sql!("AND"))
        .then(successes(&[action]));
    Record::from_rows(db.all(select).await?)
}
