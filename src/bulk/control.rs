//! Starting, retrying and cancelling a bulk action.

use super::run::{entry, load, load_within, set_state, spent};
use crate::access::policy::Target;
use crate::access::{Caller, Staff};
use crate::audit::Entry;
use crate::clock::{Zone, now_ms};
use crate::config::Config;
use crate::db::{self, Sql, Tx};
use crate::jobs::sponsors::Work;
use crate::jobs::{self, Kind};
use crate::sql;
use staffroom_model::text::{count, counted};
use staffroom_model::{
    Action, AppResult, BulkRun, ErrorCode, ItemState, Role, RunState, input, refuse_if,
};

/// What starting, or starting again, acts on.
const TO_DO: [ItemState; 2] = [ItemState::Matched, ItemState::Failed];

pub async fn needs_approval(caller: &Caller, id: i64) -> AppResult<bool> {
    match load(caller.for_routing(), id, &Zone::UTC).await {
        Ok(run) => Ok(caller.needs_approval(Action::StartBulk, Target::BulkRun(&run))),
        Err(error) if error.code == ErrorCode::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// Starts a preview, or retries the failures of a finished run.
pub async fn start(staff: &Staff, id: i64, reason: &str) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let run = startable(&mut tx, staff, id).await?;
        begin(tx, staff.caller(), &run, reason).await
    };
    staff
        .caller()
        .change(attempt(Action::StartBulk, id).reason(reason), work)
        .await
}

/// Returns how many users it is to act on.
pub async fn await_approval(tx: &mut Tx, staff: &Staff, id: i64) -> AppResult<u64> {
    let run = startable(tx, staff, id).await?;
    set_state(tx, id, RunState::Waiting).await?;
    Ok(run.count(&TO_DO))
}

/// Has every running action wait for approval, and returns each with how many users it has left.
/// One whose sponsor has lapsed is left for its job to stop.
pub async fn pause_all(tx: &mut Tx) -> AppResult<Vec<(BulkRun, u64)>> {
    let mut paused = Vec::new();
    for row in tx
        .all(sql!("SELECT id FROM bulk_runs WHERE state = 'running'"))
        .await?
    {
        let run = load_within(tx, row.number()?).await?;
        if !Work::bulk(run.id).has_lapsed(tx).await? {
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

/// For a paused run that nobody approved. Left as finished, its owner could start the rest again.
pub async fn cancel_if_waiting(tx: &mut Tx, id: i64) -> db::Result<()> {
    if is_waiting(tx, id).await? {
        set_state(tx, id, RunState::Cancelled).await?;
    }
    Ok(())
}

fn select_waiting(id: i64) -> Sql {
    sql!(
        "SELECT started_at FROM bulk_runs WHERE id = ? AND state = 'waiting'",
        id
    )
}

/// Puts a run back as it was, unless its approval has started it.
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

pub async fn start_approved(caller: &Caller, id: i64, reason: &str) -> AppResult<()> {
    // A server that was killed may have started it without closing the request.
    if caller
        .for_routing()
        .first(select_waiting(id))
        .await?
        .is_none()
    {
        return Ok(());
    }
    let work = |mut tx, _| async move {
        let run = load_within(&mut tx, id).await?;
        within_cap(&mut tx, caller.config(), &run).await?;
        begin(tx, caller, &run, reason).await
    };
    caller
        .change(attempt(Action::StartBulk, id).reason(reason), work)
        .await
}

/// What is done stays done. An admin can cancel anyone's.
pub async fn cancel(staff: &Staff, id: i64) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let run = load_within(&mut tx, id).await?;
        staff
            .caller()
            .permit(Action::CancelBulk, Target::BulkRun(&run))?;
        let is_open = matches!(run.state, RunState::Preview | RunState::Running);
        refuse_if(
            !is_open,
            ErrorCode::NoChange,
            "This bulk action is not running.",
        )?;
        set_state(&mut tx, id, RunState::Cancelled).await?;
        Ok((tx, entry(Action::CancelBulk, &run)))
    };
    staff
        .caller()
        .change(attempt(Action::CancelBulk, id), work)
        .await
}

fn attempt(action: Action, id: i64) -> Entry {
    Entry::new(action).detail("bulk", id)
}

async fn startable(tx: &mut Tx, staff: &Staff, id: i64) -> AppResult<BulkRun> {
    let run = load_within(tx, id).await?;
    staff
        .caller()
        .decide(Action::StartBulk, Target::BulkRun(&run))?;
    let is_idle = matches!(run.state, RunState::Preview | RunState::Finished);
    let not_idle = format!(
        "This bulk action cannot be started: it is {}.",
        run.state.name()
    );
    refuse_if(!is_idle, ErrorCode::Conflict, &not_idle)?;
    refuse_if(
        run.count(&TO_DO) == 0,
        ErrorCode::NoChange,
        "There is nobody to act on.",
    )?;
    within_cap(tx, staff.config(), &run).await.map(|()| run)
}

async fn within_cap(tx: &mut Tx, config: &Config, run: &BulkRun) -> AppResult<()> {
    let cap = u64::from(config.bulk_per_day);
    let left = cap.saturating_sub(
        tx.number(spent(&run.owner_id, run.id))
            .await?
            .unsigned_abs(),
    );
    let message = format!(
        "One person can act on {} in bulk within 24 hours. This needs {}, and {} are left.",
        counted(cap, "user"),
        count(run.size()),
        count(left)
    );
    refuse_if(run.size() > left, ErrorCode::OverCap, &message)
}

async fn begin(mut tx: Tx, caller: &Caller, run: &BulkRun, reason: &str) -> AppResult<(Tx, Entry)> {
    caller.permit(Action::StartBulk, Target::BulkRun(run))?;
    caller
        .sponsor(&mut tx, &Work::bulk(run.id), Role::Support)
        .await?;
    let reason = input::reason(reason)?;
    let started = "UPDATE bulk_runs SET reason = ?, started_at = ? WHERE id = ?";
    tx.execute(sql!(started, &reason, now_ms(), run.id)).await?;
    let again = "UPDATE bulk_items SET state = 'matched', note = NULL, attempts = 0
                 WHERE run_id = ? AND state = 'failed'";
    tx.execute(sql!(again, run.id)).await?;
    set_state(&mut tx, run.id, RunState::Running).await?;
    tx.execute(jobs::schedule(Kind::Bulk, &run.id.to_string(), now_ms()))
        .await?;
    Ok((tx, entry(Action::StartBulk, run).reason(&reason)))
}
