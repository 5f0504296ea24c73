//! The tables of pasted lists and of their addresses.

use std::collections::BTreeMap;

use staffroom_model::{Action, AppResult, InvitationBatch};
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{self, Db, Sql, Tx};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::policy::Target;

/// How many batches are listed besides those that are still being sent.
const FINISHED_SHOWN: i64 = 3;
const WITH_WAITING: &str =
    "SELECT DISTINCT batch_id FROM queued_invitations WHERE state = 'waiting'";

/// An address that waits to be invited, with what its batch says.
pub struct Waiting {
    pub id: i64,
    pub batch: i64,
    pub email: String,
    pub attempts: i64,
    pub is_alone: bool,
    pub owner_id: String,
    pub reason: String,
}

pub async fn create(
    tx: &mut Tx,
    staff: &Staff,
    reason: &str,
    emails: &[String],
) -> db::Result<i64> {
    let insert = "INSERT INTO invitation_batches (owner_id, owner_email, reason, created_at) VALUES (?, ?, ?, ?) RETURNING id";
    let id = tx
        .number(sql!(
            insert,
            staff.id(),
            staff.context().label(),
            reason,
            now_ms()
        ))
        .await?;
    let rows = emails
        .iter()
        .map(|email| sql!("(?, ?, 'waiting', 0)", id, email));
    let insert = sql!("INSERT INTO queued_invitations (batch_id, email, state, attempts) VALUES");
    tx.execute(insert.then(Sql::join(rows, ","))).await?;
    Ok(id)
}

pub async fn owner_id(tx: &mut Tx, batch: i64) -> db::Result<Option<String>> {
    let row = tx
        .first(sql!(
            "SELECT owner_id FROM invitation_batches WHERE id = ?",
            batch
        ))
        .await?;
    row.map(|row| row.text()).transpose()
}

pub async fn count_waiting(tx: &mut Tx) -> db::Result<i64> {
    tx.number(sql!(
        "SELECT COUNT(*) FROM queued_invitations WHERE state = 'waiting'"
    ))
    .await
}

/// The numbers of the batches that are still being sent.
pub async fn unfinished(tx: &mut Tx) -> db::Result<Vec<i64>> {
    tx.all(sql!(WITH_WAITING))
        .await?
        .iter()
        .map(db::Row::number)
        .collect()
}

/// The address to invite next, outside the batches in `skipped`. One that was queued alone is
/// someone's ticket and goes first, and one that has failed goes last.
pub async fn next(db: &Db, skipped: &[i64]) -> db::Result<Option<Waiting>> {
    let waiting = sql!(
        "SELECT q.*, b.owner_id, b.reason, sizes.size FROM queued_invitations q
         JOIN invitation_batches b ON b.id = q.batch_id
         JOIN (SELECT batch_id, COUNT(*) AS size FROM queued_invitations GROUP BY batch_id) AS sizes
           ON sizes.batch_id = b.id
         WHERE q.state = 'waiting'"
    );
    let others = skipped.iter().map(|batch| sql!("b.id <> ?", *batch));
    let order = sql!("ORDER BY q.attempts, sizes.size > 1, q.id LIMIT 1");
    let Some(row) = db.first(waiting.then(Sql::and(others)).then(order)).await? else {
        return Ok(None);
    };
    Ok(Some(Waiting {
        id: row.get("id")?,
        batch: row.get("batch_id")?,
        email: row.get("email")?,
        attempts: row.get("attempts")?,
        is_alone: row.get::<i64>("size")? == 1,
        owner_id: row.get("owner_id")?,
        reason: row.get("reason")?,
    }))
}

pub async fn is_waiting(tx: &mut Tx, id: i64) -> db::Result<bool> {
    tx.finds(sql!(
        "SELECT id FROM queued_invitations WHERE id = ? AND state = 'waiting'",
        id
    ))
    .await
}

pub fn mark_sent(id: i64) -> Sql {
    sql!(
        "UPDATE queued_invitations SET state = 'sent', note = NULL WHERE id = ?",
        id
    )
}

pub fn count_attempt(id: i64) -> Sql {
    sql!(
        "UPDATE queued_invitations SET attempts = attempts + 1 WHERE id = ?",
        id
    )
}

pub fn give_up(id: i64, why: &str) -> Sql {
    give_up_waiting(why).then(sql!("AND id = ?", id))
}

pub fn give_up_batch(batch: i64, why: &str) -> Sql {
    give_up_waiting(why).then(sql!("AND batch_id = ?", batch))
}

fn give_up_waiting(why: &str) -> Sql {
    sql!(
        "UPDATE queued_invitations SET state = 'unsent', note = ? WHERE state = 'waiting'",
        why
    )
}

/// Deletes the finished batches that were made before `time`, and returns their numbers.
pub async fn delete_finished(tx: &mut Tx, time: i64) -> db::Result<Vec<i64>> {
    let delete = sql!(
        "DELETE FROM invitation_batches WHERE created_at <= ? AND id NOT IN (",
        time
    );
    let deleted = tx
        .all(delete.then(sql!(WITH_WAITING)).then(sql!(") RETURNING id")))
        .await?;
    let orphans =
        "DELETE FROM queued_invitations WHERE batch_id NOT IN (SELECT id FROM invitation_batches)";
    tx.execute(sql!(orphans)).await?;
    deleted.iter().map(db::Row::number).collect()
}

/// When the oldest batch was made.
pub async fn oldest(tx: &mut Tx) -> db::Result<Option<i64>> {
    let row = tx
        .first(sql!(
            "SELECT created_at FROM invitation_batches ORDER BY id LIMIT 1"
        ))
        .await?;
    row.map(|row| row.number()).transpose()
}

/// The batches that the invitations page lists, newest first.
pub async fn recent(staff: &Staff, db: &Db) -> AppResult<Vec<InvitationBatch>> {
    let latest = "SELECT * FROM invitation_batches WHERE id IN (SELECT id FROM invitation_batches ORDER BY id DESC LIMIT ?) OR id IN (";
    let select = sql!(latest, FINISHED_SHOWN)
        .then(sql!(WITH_WAITING))
        .then(sql!(") ORDER BY id DESC"));
    let mut batches = Vec::new();
    for row in db.all(select).await? {
        let owner_id: &String = &row.get("owner_id")?;
        let mut batch = InvitationBatch {
            id: row.get("id")?,
            owner_email: row.get("owner_email")?,
            reason: row.get("reason")?,
            created: staff.viewer().zone.moment(row.get("created_at")?),
            waiting: 0,
            sent: 0,
            unsent: Vec::new(),
            cancel_blocked: staff.context().why_not(
                Action::CancelInvitations,
                Target::InvitationBatch { owner_id },
            ),
        };
        let mut unsent = BTreeMap::<String, Vec<String>>::new();
        for item in db
            .all(sql!(
                "SELECT * FROM queued_invitations WHERE batch_id = ? ORDER BY id",
                batch.id
            ))
            .await?
        {
            match item.get::<String>("state")?.as_str() {
                "waiting" => batch.waiting += 1,
                "sent" => batch.sent += 1,
                _ => unsent
                    .entry(item.get("note")?)
                    .or_default()
                    .push(item.get("email")?),
            }
        }
        batch.unsent.extend(unsent);
        batches.push(batch);
    }
    Ok(batches)
}
