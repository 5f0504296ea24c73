//! Looks up past entries by number, target, actor or action.
//!
//! `column || ''` hides a column from the planner, to keep it on the index that the query is for.

use staffroom_model::Action;

use super::Record;
use crate::db::{self, Db, Sql};
use crate::sql;

/// The entry with this number, which must exist.
pub async fn find(db: &Db, seq: i64) -> db::Result<Record> {
    Record::from_row(
        &db.one(Record::select().then(sql!("WHERE a.seq = ?", seq)))
            .await?,
    )
}

/// The entry with this number or, for an intent that has one, its outcome.
pub async fn find_outcome(db: &Db, seq: i64) -> db::Result<Option<Record>> {
    let select = Record::select().then(sql!(
        "WHERE a.seq = COALESCE((
             SELECT (SELECT o.seq FROM audit_log o WHERE o.seq > i.seq AND o.intent_seq = i.seq ORDER BY o.seq LIMIT 1)
             FROM audit_log i WHERE i.seq = ? AND i.outcome = 'intent'), ?)",
        seq,
        seq
    ));
    Ok(Record::from_rows(db.all(select).await?)?.pop())
}

/// The successes of these actions on one target, newest first, numbered below `before`.
pub async fn successes_on(
    db: &Db,
    target: &str,
    actions: &[Action],
    before: i64,
    limit: i64,
) -> db::Result<Vec<Record>> {
    let names = actions.iter().map(|action| action.name());
    let select = Record::select()
        .then(sql!("WHERE a.target_id = ? AND a.seq < ?", target, before))
        .then(sql!("AND a.outcome = 'success' AND a.action || ''").among(names))
        .then(sql!("ORDER BY a.seq DESC LIMIT ?", limit));
    Record::from_rows(db.all(select).await?)
}

/// Selects the entry of the last ban made in Staffroom, unless the user has been unbanned since.
/// The mirror notes ban changes made at Clerk in `user_updates`.
pub fn select_ban_in_force(user_id: &str) -> Sql {
    Record::select().then(sql!(
        r#"WHERE a.seq = (SELECT seq FROM audit_log WHERE target_id = ? AND outcome = 'success'
           AND action || '' IN ('ban_user', 'unban_user') ORDER BY seq DESC LIMIT 1)
           AND a.action = 'ban_user' AND NOT EXISTS
           (SELECT 1 FROM user_updates WHERE user_id = ? AND time > a.time AND fields LIKE '%"ban"%')"#,
        user_id,
        user_id
    ))
}

/// Every entry of one action on any of these targets, whatever its outcome.
pub async fn attempts_on(db: &Db, targets: Vec<&str>, action: Action) -> db::Result<Vec<Record>> {
    let condition = sql!("WHERE a.action || '' = ? AND a.target_id", action.name());
    Record::from_rows(
        db.all(Record::select().then(condition.among(targets)))
            .await?,
    )
}

/// The latest successes among these actions, newest first.
pub async fn latest_successes(db: &Db, actions: &[Action], limit: i64) -> db::Result<Vec<Record>> {
    // One index scan for each action, as a single scan would pass all the reads in between.
    let newest = |action: &Action| {
        sql!(
            "SELECT seq FROM (SELECT seq FROM audit_log WHERE action = ? AND outcome = 'success'
             ORDER BY time DESC, seq DESC LIMIT ?) AS newest",
            action.name(),
            limit
        )
    };
    let select = Record::select()
        .then(sql!("WHERE a.seq IN ("))
        .then(Sql::join(actions.iter().map(newest), "UNION ALL"))
        .then(sql!(") ORDER BY a.seq DESC LIMIT ?", limit));
    Record::from_rows(db.all(select).await?)
}

/// When this person last acted as staff. Only entries made past the gate hold an actor's email.
pub async fn last_admitted(db: &Db, actor_id: &str) -> db::Result<Option<i64>> {
    let select = sql!(
        "SELECT time FROM audit_log WHERE actor_id = ? AND actor_email || '' IS NOT NULL
         ORDER BY time DESC LIMIT 1",
        actor_id
    );
    db.first(select).await?.map(|row| row.number()).transpose()
}

/// A subquery that counts the successes on a target under one `request_id`.
pub fn count_successes(target: &str, request_id: &str) -> Sql {
    sql!(
        "SELECT COUNT(*) FROM audit_log WHERE target_id = ? AND request_id = ? AND outcome = 'success'",
        target,
        request_id
    )
}
