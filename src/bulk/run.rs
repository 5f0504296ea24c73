//! A stored bulk action.

use crate::access::policy::NO_SUCH_BULK_RUN;
use crate::audit::Entry;
use crate::changes::publish;
use crate::clock::{DAY_MS, Zone, now_ms};
use crate::db::{self, Db, Row, Sql, Tx};
use crate::sql;
use staffroom_model::{
    Action, AppError, AppResult, BulkAction, BulkRun, ErrorCode, ItemState, RunState, Topic,
};

pub const PREVIEW_KEPT_MS: i64 = DAY_MS;
/// The audit log keeps each user's outcome for good.
pub const RESULTS_KEPT_MS: i64 = 90 * DAY_MS;

pub async fn load(db: &Db, id: i64, zone: &Zone) -> AppResult<BulkRun> {
    from_rows(db.all(select(id)).await?, zone)
}

pub async fn load_within(tx: &mut Tx, id: i64) -> AppResult<BulkRun> {
    from_rows(tx.all(select(id)).await?, &Zone::UTC)
}

/// A row for each state that its items are in.
fn select(id: i64) -> Sql {
    sql!(
        "SELECT r.*, i.item_state, i.items FROM bulk_runs r CROSS JOIN
         (SELECT state AS item_state, COUNT(*) AS items FROM bulk_items WHERE run_id = ? GROUP BY state) i
         WHERE r.id = ?",
        id,
        id
    )
}

fn from_rows(rows: Vec<Row>, zone: &Zone) -> AppResult<BulkRun> {
    let row = rows
        .first()
        .ok_or_else(|| AppError::new(ErrorCode::NotFound, NO_SUCH_BULK_RUN))?;
    let count = |row: &Row| {
        Ok((
            row.choice("item_state", ItemState::from_name)?,
            row.get::<i64>("items")?.unsigned_abs(),
        ))
    };
    Ok(BulkRun {
        id: row.get("id")?,
        state: row.choice("state", RunState::from_name)?,
        action: row.choice("action", BulkAction::from_name)?,
        tag: row.get("tag")?,
        reason: row.get("reason")?,
        owner_id: row.get("owner_id")?,
        owner_email: row.get("owner_email")?,
        created: zone.moment(row.get("created_at")?),
        counts: rows.iter().map(count).collect::<db::Result<_>>()?,
    })
}

pub async fn set_state(tx: &mut Tx, id: i64, state: RunState) -> db::Result<()> {
    tx.execute(sql!(
        "UPDATE bulk_runs SET state = ? WHERE id = ?",
        state.name(),
        id
    ))
    .await?;
    publish(tx, Topic::Bulk, &[]).await
}

pub fn entry(action: Action, run: &BulkRun) -> Entry {
    let entry = Entry::new(action)
        .detail("bulk", run.id)
        .detail("action", run.action.name());
    let entry = entry.typed("tag", run.tag.as_deref().unwrap_or_default());
    run.counts.iter().fold(entry, |entry, (state, count)| {
        entry.detail(state.name(), *count)
    })
}

/// Counts the users in this person's other bulk actions of the last 24 hours.
pub fn spent(owner_id: &str, except: i64) -> Sql {
    sql!(
        "SELECT COUNT(*) FROM bulk_runs r JOIN bulk_items i ON i.run_id = r.id
         WHERE r.owner_id = ? AND r.started_at > ? AND r.id <> ?
         AND (i.state IN ('done', 'unchanged', 'failed') OR i.state = 'matched' AND r.state = 'running')",
        owner_id,
        now_ms() - DAY_MS,
        except
    )
}
