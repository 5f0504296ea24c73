//! A bulk action's job. It acts on each user through the same code as a single action.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::future::join_all;

use super::run::{PREVIEW_KEPT_MS, RESULTS_KEPT_MS, entry, load, load_within, set_state};
use crate::access::{Caller, Earlier, Need, earlier, is_plan_limit};
use crate::app::App;
use crate::audit::Entry;
use crate::changes::publish;
use crate::clock::{Zone, now_ms};
use crate::db::{Row, Sql};
use crate::jobs::Next;
use crate::jobs::sponsors::Work;
use crate::{sql, users};
use staffroom_model::{
    Action, AppError, AppResult, BulkAction, BulkRun, ErrorCode, ItemState, Role, RunState, Topic,
};

const USERS_AT_ONCE: i64 = 4;
/// Clerk is asked afresh about its sponsors this often. A revoke made here counts at the next user.
const TURN: Duration = Duration::from_secs(5);
const ATTEMPTS: i64 = 3;
const PAUSE_MS: i64 = 1_000;

pub async fn advance(app: &Arc<App>, id: i64) -> AppResult<Next> {
    let run = load(&app.db, id, &Zone::UTC).await?;
    let kept_for = match run.state {
        RunState::Running => return take_turn(app, &run).await,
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
    tx.execute(Work::bulk(id).remove_sponsors()).await?;
    tx.commit().await?;
    Ok(Next::Done)
}

async fn take_turn(app: &Arc<App>, run: &BulkRun) -> AppResult<Next> {
    let (started, mut need) = (Instant::now(), Need::Write);
    let work = Work::bulk(run.id);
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
        let owner = (run.owner_id.as_str(), Role::Support);
        let Some(caller) = Caller::on_behalf_of(app, owner, need, work.clone()).await? else {
            let why = "Whoever started or approved it lost the access that it takes.";
            return end(app, run.id, RunState::Stopped, why).await;
        };
        let caller = caller.in_background();
        let mut acting = Vec::new();
        for item in &items {
            acting.push(act(app, &caller, run, work.name(), item));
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
        need = Need::Read;
    }
    Ok(Next::after(0))
}

struct ItemResult {
    state: ItemState,
    error: Option<AppError>,
}

/// Returns the statement that notes the result. An item that stays matched is tried again.
async fn act(
    app: &App,
    caller: &Caller,
    run: &BulkRun,
    work_id: &str,
    item: &Row,
) -> AppResult<(Sql, ItemResult)> {
    let (user_id, mut attempts): (String, i64) = (item.get("user_id")?, item.get("attempts")?);
    let (state, error) = match earlier(app, work_id, &user_id).await? {
        Earlier::Succeeded => (ItemState::Done, None),
        Earlier::Unsettled => (ItemState::Matched, None),
        Earlier::Nothing => {
            attempts += 1;
            let error = perform(caller, run, &user_id).await.err();
            let state = error
                .as_ref()
                .map_or(ItemState::Done, |error| match error.code {
                    ErrorCode::NoChange => ItemState::Unchanged,
                    ErrorCode::TargetIsStaff => ItemState::Protected,
                    ErrorCode::Unconfirmed => ItemState::Matched,
                    _ if error.may_pass() && attempts < ATTEMPTS => ItemState::Matched,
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

async fn perform(caller: &Caller, run: &BulkRun, user_id: &str) -> AppResult<()> {
    let reason = run.reason.as_deref().unwrap_or_default();
    match run.action {
        BulkAction::Ban => users::ban_as(caller, user_id, reason, Ok(None)).await,
        BulkAction::Unban => users::unban_as(caller, user_id, reason).await,
        BulkAction::Tag => {
            users::tag_as(
                caller,
                user_id,
                run.tag.as_deref().unwrap_or_default(),
                reason,
            )
            .await
        }
    }
}

/// One that has been cancelled meanwhile stays so.
async fn end(app: &Arc<App>, id: i64, state: RunState, why: &str) -> AppResult<Next> {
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
    Caller::system(app)
        .change(attempt, work)
        .await
        .map(|()| Next::after(0))
}
