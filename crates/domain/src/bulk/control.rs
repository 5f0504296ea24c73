//! Starting, retrying and cancelling a bulk action.

use staffroom_model::text::{count, counted};
use staffroom_model::{
    Action, AppResult, AwaitingApproval, BulkRun, ErrorCode, RunState, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::config::Config;
use staffroom_platform::db::{Db, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::jobs::{self, Kind};
use staffroom_platform::sql;

use crate::access::{AuditContext, Staff};
use crate::approvals::{self, RequestedAction};
use crate::bulk_runs::{
    TO_DO, entry, load, load_within, select_recent_targets, select_waiting, set_state,
};
use crate::policy::Target;

pub async fn needs_approval(context: &AuditContext, id: i64) -> AppResult<bool> {
    match load(context.unaudited_db(), id, &Zone::UTC).await {
        Ok(run) => Ok(context.needs_approval(Action::StartBulk, Target::BulkRun(&run))),
        Err(error) if error.code == ErrorCode::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// Starts a preview, or retries the failures of a finished run.
pub async fn start(staff: &Staff, id: i64, reason: &str) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let run = startable(&mut tx, staff, id).await?;
        begin(tx, staff.context(), &run, reason).await
    };
    staff
        .context()
        .write_local(attempt_entry(Action::StartBulk, id).reason(reason), work)
        .await
}

/// Marks a run as waiting for approval, and returns how many users it will act on.
pub async fn await_approval(tx: &mut Tx, staff: &Staff, id: i64) -> AppResult<u64> {
    let run = startable(tx, staff, id).await?;
    set_state(tx, id, RunState::Waiting).await?;
    Ok(run.count(&TO_DO))
}

pub async fn start_approved(context: &AuditContext, id: i64, reason: &str) -> AppResult<()> {
    // A server that was killed may have started it without closing the request.
    if context
        .unaudited_db()
        .first(select_waiting(id))
        .await?
        .is_none()
    {
        return Ok(());
    }
    let work = |mut tx, _| async move {
        let run = load_within(&mut tx, id).await?;
        within_cap(&mut tx, context.config(), &run).await?;
        begin(tx, context, &run, reason).await
    };
    context
        .write_local(attempt_entry(Action::StartBulk, id).reason(reason), work)
        .await
}

/// Cancels a preview or a running bulk action, and undoes nothing. An admin can cancel anyone's.
pub async fn cancel(staff: &Staff, id: i64) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let run = load_within(&mut tx, id).await?;
        staff
            .context()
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
        .context()
        .write_local(attempt_entry(Action::CancelBulk, id), work)
        .await
}

fn attempt_entry(action: Action, id: i64) -> Entry {
    Entry::new(action).detail("bulk", id)
}

async fn startable(tx: &mut Tx, staff: &Staff, id: i64) -> AppResult<BulkRun> {
    let run = load_within(tx, id).await?;
    staff
        .context()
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
        tx.number(select_recent_targets(&run.owner_id, run.id))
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

async fn begin(
    mut tx: Tx,
    context: &AuditContext,
    run: &BulkRun,
    reason: &str,
) -> AppResult<(Tx, Entry)> {
    context.permit(Action::StartBulk, Target::BulkRun(run))?;
    context
        .sponsor(
            &mut tx,
            &QueuedWork::bulk(run.id),
            Action::StartBulk.required_role(),
        )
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

/// Starts a previewed bulk action, or retries the failures of a finished one.
/// Returns the request, if the two-person rule makes it wait.
pub async fn start_or_request(
    staff: &Staff,
    run: i64,
    reason: &str,
) -> AppResult<Option<AwaitingApproval>> {
    if !needs_approval(staff.context(), run).await? {
        return start(staff, run, reason).await.map(|()| None);
    }
    let propose = |db| async move {
        let mut tx = Db::write(db).await?;
        let users = await_approval(&mut tx, staff, run).await?;
        Ok((tx, RequestedAction::BulkBan { run, users }, None))
    };
    approvals::request(staff, None, reason, propose).await
}
