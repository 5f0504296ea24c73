//! The table of bulk actions and their states, which `bulk` and `approvals` both change.

use staffroom_model::{
    Action, AppError, AppResult, BulkAction, BulkRun, ErrorCode, ItemState, RunState, Topic,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{DAY_MS, Zone, now_ms};
use staffroom_platform::db::{self, Db, Row, Sql, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::sql;

use crate::policy::NO_SUCH_BULK_RUN;

pub const PREVIEW_KEPT_MS: i64 = DAY_MS;
/// How long a run's results are kept. The audit log keeps each user's outcome for good.
pub const RESULTS_KEPT_MS: i64 = 90 * DAY_MS;

pub async fn load(db: &Db, id: i64, zone: &Zone) -> AppResult<BulkRun> {
    from_rows(db.all(select(id)).await?, zone)
}

pub async fn load_within(tx: &mut Tx, id: i64) -> AppResult<BulkRun> {
    from_rows(tx.all(select(id)).await?, &Zone::UTC)
}

/// Selects a run, with one row for each state that its items are in.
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
pub fn select_recent_targets(owner_id: &str, except: i64) -> Sql {
    sql!(
        "SELECT COUNT(*) FROM bulk_runs r JOIN bulk_items i ON i.run_id = r.id
         WHERE r.owner_id = ? AND r.started_at > ? AND r.id <> ?
         AND (i.state IN ('done', 'unchanged', 'failed') OR i.state = 'matched' AND r.state = 'running')",
        owner_id,
        now_ms() - DAY_MS,
        except
    )
}

/// The states of the items that a start or a retry acts on.
pub const TO_DO: [ItemState; 2] = [ItemState::Matched, ItemState::Failed];

/// Has every running action wait for approval, and returns each with how many users it has left.
/// One whose sponsor has lapsed is left for its job to stop.
pub async fn pause_all(tx: &mut Tx) -> AppResult<Vec<(BulkRun, u64)>> {
    let mut paused = Vec::new();
    for row in tx
        .all(sql!("SELECT id FROM bulk_runs WHERE state = 'running'"))
        .await?
    {
        let run = load_within(tx, row.number()?).await?;
        if !QueuedWork::bulk(run.id).has_lapsed(tx).await? {
            set_state(tx, run.id, RunState::Waiting).await?;
            let to_do = run.count(&TO_DO);
            paused.push((run, to_do));
        }
    }
    Ok(paused)
}

pub async fn is_waiting(tx: &mut Tx, id: i64) -> db::Result<bool> {
    tx.finds(select_waiting(id)).await
}

/// Cancels a paused run that nobody approved. If it were left as finished, its owner could start
/// the rest again.
pub async fn cancel_if_waiting(tx: &mut Tx, id: i64) -> db::Result<()> {
    if is_waiting(tx, id).await? {
        set_state(tx, id, RunState::Cancelled).await?;
    }
    Ok(())
}

pub fn select_waiting(id: i64) -> Sql {
    sql!(
        "SELECT started_at FROM bulk_runs WHERE id = ? AND state = 'waiting'",
        id
    )
}

/// Returns a waiting run to its earlier state. Does nothing if approval has already started it.
pub async fn stop_waiting(tx: &mut Tx, id: i64) -> db::Result<()> {
    match tx
        .first(select_waiting(id))
        .await?
        .map(|row| row.number())
        .transpose()?
    {
        None => Ok(()),
        Some(0) => set_state(tx, id, RunState::Preview).await,
        Some(_) => set_state(tx, id, RunState::Finished).await,
    }
}
