//! Signing oneself out: the session is refused here at once, and then ended at Clerk.
//!
//! A token verifies for a minute after its session ends, so the table `sign_outs` remembers the
//! session. It also holds the sessions that Clerk has yet to end, which are tried again.

use std::sync::Arc;
use std::time::Duration;

use staffroom_model::{Action, AppError, AppResult, ErrorCode, Outcome};
use staffroom_platform::audit::{self, Entry, history};
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::{DAY_MS, now_ms};
use staffroom_platform::db::{self, Db, Row};
use staffroom_platform::sql;

use super::Staff;
use crate::app::AppState;

const TICK: Duration = Duration::from_secs(2);
/// The wait before the first retry. It is longer than the first attempt can take, so a sign-out
/// still open by then was interrupted.
const FIRST_ATTEMPT_MS: i64 = 45_000;
const SHORTEST_PAUSE_MS: i64 = 2_000;
const LONGEST_PAUSE_MS: i64 = 600_000;
/// How long an ended session is remembered: far longer than any of its tokens lives.
const REMEMBERED_MS: i64 = 7 * DAY_MS;

impl Staff {
    /// Ends the session that this request's token names, and no other.
    pub async fn sign_out(&self) -> AppResult<()> {
        let context = self.context();
        let claims = context
            .info
            .as_ref()
            .and_then(|info| info.session.as_ref().ok());
        let session_id = claims.ok_or_else(AppError::not_staff)?.session_id();
        let mut entry = Entry::new(Action::SignOut)
            .by(context.actor.clone())
            .typed("session", session_id);
        match open(&context.app.db, session_id, &entry).await {
            Ok(seq) => entry.intent_seq = Some(seq),
            Err(error) => return Err(context.failed(entry, error).await),
        }
        context.mark_recorded();
        end_at_clerk(&context.app, CallPriority::Staff, session_id, entry).await
    }
}

/// Commits the intent entry and the row that blocks the session. Returns the entry's number.
async fn open(db: &Db, session_id: &str, entry: &Entry) -> AppResult<i64> {
    let mut tx = db.write().await?;
    let seq = audit::append(&mut tx, &[entry.clone().outcome(Outcome::Intent)]).await?;
    let now = now_ms();
    let insert = sql!(
        "INSERT INTO sign_outs (session_id, intent_seq, state, created_at, retry_at)
         VALUES (?, ?, 'open', ?, ?) ON CONFLICT (session_id) DO NOTHING",
        session_id,
        seq,
        now,
        now + FIRST_ATTEMPT_MS,
    );
    if tx.execute(insert).await? == 0 {
        return Err(AppError::not_staff());
    }
    let prune = "DELETE FROM sign_outs WHERE state = 'ended' AND retry_at < ?";
    tx.execute(sql!(prune, now - REMEMBERED_MS)).await?;
    tx.commit().await?;
    Ok(seq)
}

async fn end_at_clerk(
    app: &AppState,
    priority: CallPriority,
    session_id: &str,
    entry: Entry,
) -> AppResult<()> {
    let result = app
        .clerk
        .end_session(priority, session_id)
        .await
        .map_err(|error| {
            let message = format!(
                "You are signed out of the dashboard, but may still be signed in to your \
             application: {error}. The server keeps trying to end that session."
            );
            AppError::new(ErrorCode::Unconfirmed, message)
        });
    if let Err(error) = record(&app.db, session_id, entry, &result).await {
        tracing::error!(%error, "the outcome of a sign-out awaits the database");
    }
    result
}

/// Records the intent's outcome, or a success that follows a failure. Later failures add nothing.
async fn record(
    db: &Db,
    session_id: &str,
    mut entry: Entry,
    result: &AppResult<()>,
) -> db::Result<()> {
    let mut tx = db.write().await?;
    let select =
        "SELECT state, created_at FROM sign_outs WHERE session_id = ? AND state <> 'ended'";
    let Some(row) = tx.first(sql!(select, session_id)).await? else {
        return Ok(());
    };
    let was_open = row.get::<String>("state")? == "open";
    let now = now_ms();
    let pause = (now - row.get::<i64>("created_at")?).clamp(SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS);
    let state = if result.is_ok() { "ended" } else { "failed" };
    let update = "UPDATE sign_outs SET state = ?, retry_at = ? WHERE session_id = ?";
    tx.execute(sql!(update, state, now + pause, session_id))
        .await?;
    entry.intent_seq = entry.intent_seq.filter(|_| was_open);
    if let Err(error) = result {
        entry = entry.ended_by(error);
    }
    if was_open || result.is_ok() {
        audit::append(&mut tx, &[entry]).await?;
    }
    tx.commit().await
}

/// Ends the sessions that a crash or an outage left alive at Clerk. Never returns.
pub async fn keep_ending_sessions(app: Arc<AppState>) {
    loop {
        tokio::time::sleep(TICK).await;
        let due = sql!(
            "SELECT session_id, intent_seq FROM sign_outs WHERE state <> 'ended' AND retry_at <= ?",
            now_ms()
        );
        for row in app.db.all(due).await.unwrap_or_default() {
            if let Err(error) = retry(&app, row).await {
                tracing::warn!(
                    code = error.code.name(),
                    "a signed-out session lives on at Clerk"
                );
            }
        }
    }
}

async fn retry(app: &AppState, row: Row) -> AppResult<()> {
    let session_id: String = row.get("session_id")?;
    let seq: i64 = row.get("intent_seq")?;
    let intent = history::find(&app.db, seq).await?;
    let entry = Entry::following(&intent).detail("settled", "Tried again afterwards");
    end_at_clerk(app, CallPriority::Background, &session_id, entry).await
}
