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

/// Whether this person got past the gate in the period. Only such entries hold an actor's email.
pub async fn was_admitted(db: &Db, actor_id: &str, period: &Range<i64>) -> db::Result<bool> {
    let select = sql!("SELECT 1 FROM audit_log a")
        .then(by_actor(actor_id, period))
        .then(sql!("AND a.actor_email || '' IS NOT NULL LIMIT 1"));
    Ok(db.first(select).await?.is_some())
}

/// For each group of actions, how many different users this person took any of them on.
pub async fn count_users<const GROUPS: usize>(
    db: &Db,
    actor_id: &str,
    period: &Range<i64>,
    groups: [&[Action]; GROUPS],
) -> db::Result<[u64; GROUPS]> {
    let count = |actions: &&[Action]| {
        sql!("COUNT(DISTINCT a.target_id) FILTER (WHERE a.action")
            .among(actions.iter().map(|action| action.name()))
            .then(sql!(")"))
    };
    let select = sql!("SELECT")
        .then(Sql::join(groups.iter().map(count), ","))
        .then(sql!("FROM audit_log a"))
        .then(by_actor(actor_id, period))
        .then(sql!(
            "AND a.outcome = 'success' AND substr(a.target_id, 1, 5) = 'user_'"
        ));
    let row = db.one(select).await?;
    let mut counts = [0; GROUPS];
    for (column, count) in counts.iter_mut().enumerate() {
        *count = row.number_at(column)?.unsigned_abs();
    }
    Ok(counts)
}

/// This person's successes of one rare action.
pub async fn successes_by(
    db: &Db,
    actor_id: &str,
    period: &Range<i64>,
    action: Action,
) -> db::Result<Vec<Record>> {
    // An expression, so that the action's index leads.
    let condition = "WHERE a.action = ? AND a.time >= ? AND a.time < ?
        AND a.actor_id || '' = ? AND a.outcome = 'success'";
    let (name, &Range { start, end }) = (action.name(), period);
    let select = Record::select().then(sql!(condition, name, start, end, actor_id));
    Record::from_rows(db.all(select).await?)
}
