//! A bulk action's job. It acts on each user through the same code as a single action.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::future::{BoxFuture, join_all};
use staffroom_model::{
    Action, AppError, AppResult, BulkRun, ErrorCode, ItemState, RunState, Topic,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::db::{Row, Sql};
use staffroom_platform::jobs::Next;
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::sql;

use crate::access::{AuditContext, PreviousAttempt, is_plan_limit, previous_attempt};
use crate::app::AppState;
use crate::auth::AccessKind;
use crate::bulk_runs::{PREVIEW_KEPT_MS, RESULTS_KEPT_MS, entry, load, load_within, set_state};

const USERS_AT_ONCE: i64 = 4;
/// How long the job runs at a time. Each turn asks Clerk afresh about the sponsors; a revoke made
/// here takes effect at the next user.
const TURN: Duration = Duration::from_secs(5);
const ATTEMPTS: i64 = 3;
const PAUSE_MS: i64 = 1_000;

/// Applies a bulk run's action to the user with this id.
pub type ExecuteItem =
    for<'a> fn(&'a AuditContext, &'a BulkRun, &'a str) -> BoxFuture<'a, AppResult<()>>;

pub async fn advance(app: &Arc<AppState>, id: i64, execute: ExecuteItem) -> AppResult<Next> {
    let run = load(&app.db, id, &Zone::UTC).await?;
    let kept_for = match run.state {
        RunState::Running => return take_turn(app, &run, execute).await,
        RunState::Waiting => return Ok(Next::after(PREVIEW_KEPT_MS)),
        RunState::Preview => PREVIEW_KEPT_MS,
        RunState::Finished | RunState::Cancelled | RunState::Stopped => RESULTS_KEPT_MS,
    };
    if now_ms() < run.created.unix_ms + kept_for {
        return Ok(Next::At(run.created.unix_ms + kept_for));
    }
    let mut tx = app.db.write().await?;
    let unchanged = sql!(
        "DELETE FROM bulk_runs WHERE id = ? AND state = ?",
        id,
        run.state.name()
    );
    if tx.execute(unchanged).await? == 0 {
        return Ok(Next::after(PAUSE_MS));
    }
    tx.execute(sql!("DELETE FROM bulk_items WHERE run_id = ?", id))
        .await?;
    tx.execute(QueuedWork::bulk(id).remove_sponsors()).await?;
    tx.commit().await?;
    Ok(Next::Done)
}

async fn take_turn(app: &Arc<AppState>, run: &BulkRun, execute: ExecuteItem) -> AppResult<Next> {
    let started = Instant::now();
    let mut kind = AccessKind::Write;
    let work = QueuedWork::bulk(run.id);
    while started.elapsed() < TURN {
        let next = sql!(
            "SELECT i.* FROM bulk_items i WHERE run_id = ? AND state = 'matched'
             AND EXISTS (SELECT 1 FROM bulk_runs WHERE id = ? AND state = 'running')
             ORDER BY place LIMIT ?",
            run.id,
            run.id,
            USERS_AT_ONCE
        );
        let items = app.db.all(next).await?;
        if items.is_empty() {
            return end(app, run.id, RunState::Finished, "").await;
        }
        let owner = (run.owner_id.as_str(), Action::StartBulk.required_role());
        let Some(context) = AuditContext::on_behalf_of(app, owner, kind, work.clone()).await?
        else {
            let why = "Whoever started or approved it lost the access that it takes.";
            return end(app, run.id, RunState::Stopped, why).await;
        };
        let context = context.in_background();
        let mut acting = Vec::new();
        for item in &items {
            acting.push(act(app, &context, run, work.name(), item, execute));
        }
        let (updates, results): (Vec<Sql>, Vec<ItemResult>) = join_all(acting)
            .await
            .into_iter()
            .collect::<AppResult<_>>()?;
        let mut tx = app.db.write().await?;
        tx.execute_together(updates).await?;
        publish(&mut tx, Topic::Bulk, &[]).await?;
        tx.commit().await?;
        let mut errors = results.iter().filter_map(|result| result.error.as_ref());
        if let Some(error) = errors.find(|error| is_plan_limit(error)) {
            return end(app, run.id, RunState::Stopped, &error.message).await;
        }
        if results
            .iter()
            .any(|result| result.state == ItemState::Matched)
        {
            return Ok(Next::after(PAUSE_MS));
        }
        kind = AccessKind::Read;
    }
    Ok(Next::after(0))
}

struct ItemResult {
    state: ItemState,
    error: Option<AppError>,
}

/// Acts on one user, and returns the SQL that stores the result. An item that stays `Matched` is
/// tried again.
async fn act(
    app: &AppState,
    context: &AuditContext,
    run: &BulkRun,
    work_id: &str,
    item: &Row,
    execute: ExecuteItem,
) -> AppResult<(Sql, ItemResult)> {
    let user_id: String = item.get("user_id")?;
    let mut attempts: i64 = item.get("attempts")?;
    let (state, error) = match previous_attempt(app, work_id, &user_id).await? {
        PreviousAttempt::Succeeded => (ItemState::Done, None),
        PreviousAttempt::Unsettled => (ItemState::Matched, None),
        PreviousAttempt::Nothing => {
            attempts += 1;
            let error = execute(context, run, &user_id).await.err();
            let state = error
                .as_ref()
                .map_or(ItemState::Done, |error| match error.code {
                    ErrorCode::NoChange => ItemState::Unchanged,
                    ErrorCode::TargetIsStaff => ItemState::Protected,
                    ErrorCode::Unconfirmed => ItemState::Matched,
                    _ if error.is_retryable() && attempts < ATTEMPTS => ItemState::Matched,
                    _ => ItemState::Failed,
                });
            (state, error)
        }
    };
    let update = sql!(
        "UPDATE bulk_items SET state = ?, note = ?, attempts = ? WHERE run_id = ? AND place = ?",
        state.name(),
        error.as_ref().map(|error| error.message.as_str()),
        attempts,
        run.id,
        item.get::<i64>("place")?
    );
    Ok((update, ItemResult { state, error }))
}

/// Ends a run and records that. A run that was cancelled meanwhile stays cancelled.
async fn end(app: &Arc<AppState>, id: i64, state: RunState, why: &str) -> AppResult<Next> {
    let work = |mut tx, _| async move {
        let run = load_within(&mut tx, id).await?;
        let state = if run.state == RunState::Running {
            state
        } else {
            run.state
        };
        set_state(&mut tx, id, state).await?;
        if state == RunState::Stopped {
            let explain = "UPDATE bulk_runs SET stopped_because = ? WHERE id = ?";
            tx.execute(sql!(explain, why, id)).await?;
        }
        Ok((
            tx,
            entry(Action::EndBulk, &run)
                .detail("state", state.name())
                .reason(why),
        ))
    };
    let attempt = Entry::new(Action::EndBulk).detail("bulk", id);
    AuditContext::system(app)
        .write_local(attempt, work)
        .await
        .map(|()| Next::after(0))
}
