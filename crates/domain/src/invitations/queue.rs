//! Pasted lists of addresses, and the job that invites them as Clerk's hourly limit allows.

use std::sync::Arc;
use std::time::{Duration, Instant};

use staffroom_model::text::{clipped, count};
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, MAX_QUEUED_INVITATIONS, input, refuse_if,
};
use staffroom_platform::audit::{Entry, open_intents};
use staffroom_platform::clock::{DAY_MS, now_ms};
use staffroom_platform::db::{self, Sql, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::jobs::{self, INVITATION_QUEUE, Kind, Next};
use staffroom_platform::pasted::EmailOrId;

use super::announce;
use super::batches::{self, Waiting};
use super::hourly_limit::HourlyLimit;
use super::invite::{invite_as, lock_of};
use crate::access::{AuditContext, Staff};
use crate::app::AppState;
use crate::auth::AccessKind;
use crate::people_list::{self, Listed};
use crate::policy::Target;

/// What the queue leaves of each hour's limit, so that one ticket never waits behind a long list.
const SPARE: usize = 10;
const KEPT_MS: i64 = 7 * DAY_MS;
const TURN: Duration = Duration::from_secs(5);
/// With pauses that double, an address is given up after about an hour of Clerk's failures.
const ATTEMPTS: i64 = 8;
const FIRST_RETRY_MS: i64 = 30_000;
const PAUSE_MS: i64 = 1_000;

/// Queues every address in `list`. Its entry holds none of them, as each gets its own when it is sent.
pub async fn queue(staff: &Staff, list: String, reason: &str) -> AppResult<()> {
    let context = staff.context();
    let work = |db, entry: Entry| async move {
        let reason = input::reason(reason)?;
        let listed = people_list::read_in_background(list.into_bytes()).await?;
        let mut emails: Vec<String> = listed.into_iter().map(email_of).collect::<AppResult<_>>()?;
        let mut seen = std::collections::HashSet::new();
        emails.retain(|email| seen.insert(email.clone()));

        let mut tx = db::Db::write(db).await?;
        let room =
            MAX_QUEUED_INVITATIONS.saturating_sub(batches::count_waiting(&mut tx).await? as usize);
        let too_many = format!(
            "This list has {} addresses, and the queue has room for {}. Split it, and queue the rest later.",
            count(emails.len() as u64),
            count(room as u64)
        );
        refuse_if(emails.len() > room, ErrorCode::TooLarge, &too_many)?;
        let batch = batches::create(&mut tx, staff, &reason, &emails).await?;
        context
            .sponsor(
                &mut tx,
                &QueuedWork::invitations(batch),
                Action::QueueInvitations.required_role(),
            )
            .await?;
        tx.execute(wake()).await?;
        announce(&mut tx).await?;
        Ok((
            tx,
            entry
                .detail("batch", batch)
                .detail("addresses", emails.len()),
            (),
        ))
    };
    let entry = Entry::new(Action::QueueInvitations).reason(reason);
    context.read_then_write(entry, work).await.map(drop)
}

fn email_of(listed: Listed) -> AppResult<String> {
    let text = match listed {
        Listed::Named(EmailOrId::Email(email), _)
        | Listed::Named(_, Some(EmailOrId::Email(email))) => return Ok(email),
        Listed::Named(EmailOrId::Id(text), _) | Listed::Unreadable(text) => clipped(&text, 80),
    };
    Err(AppError::invalid(format!(
        "Nothing was queued, because “{text}” is not an email address. Mend or remove it."
    )))
}

fn wake() -> Sql {
    jobs::schedule(Kind::Bulk, INVITATION_QUEUE, now_ms())
}

/// Cancels what has not been sent of one list.
pub async fn cancel(staff: &Staff, batch: i64, reason: &str) -> AppResult<()> {
    let why = input::reason(reason).map(|_| "The list was cancelled.");
    stop(staff.context(), batch, reason, why).await
}

async fn stop(
    context: &AuditContext,
    batch: i64,
    reason: &str,
    why: AppResult<&str>,
) -> AppResult<()> {
    let work = |mut tx: Tx, entry: Entry| async move {
        let missing = || AppError::new(ErrorCode::NotFound, "There is no such list.");
        let owner_id = &batches::owner_id(&mut tx, batch)
            .await?
            .ok_or_else(missing)?;
        context.permit(
            Action::CancelInvitations,
            Target::InvitationBatch { owner_id },
        )?;
        let stopped = tx.execute(batches::give_up_batch(batch, why?)).await?;
        refuse_if(
            stopped == 0,
            ErrorCode::NoChange,
            "Nothing of that list is still waiting.",
        )?;
        tx.execute(wake()).await?;
        announce(&mut tx).await?;
        Ok((tx, entry.detail("addresses", stopped)))
    };
    let entry = Entry::new(Action::CancelInvitations)
        .detail("batch", batch)
        .reason(reason);
    context.write_local(entry, work).await
}

/// Has the job stop every list, as a backup does not know what was sent or cancelled after it.
pub(crate) async fn stop_queue_after_restore(tx: &mut Tx) -> db::Result<()> {
    for batch in batches::unfinished(tx).await? {
        tx.execute(QueuedWork::invitations(batch).hold_after_restore())
            .await?;
        tx.execute(wake()).await?;
    }
    Ok(())
}

/// The job. It invites each address in the name of whoever queued it.
pub async fn advance_queue(app: &Arc<AppState>) -> AppResult<Next> {
    let started = Instant::now();
    // The batches whose owner is locked at Clerk. They wait, and hold up nobody else's.
    let mut skipped = Vec::new();
    let mut kind = AccessKind::Write;
    while started.elapsed() < TURN {
        let Some(waiting) = batches::next(&app.db, &skipped).await? else {
            if skipped.is_empty() {
                return forget_old_batches(app).await;
            }
            return Ok(Next::after(FIRST_RETRY_MS));
        };
        let owner = (
            waiting.owner_id.as_str(),
            Action::QueueInvitations.required_role(),
        );
        let work = QueuedWork::invitations(waiting.batch);
        let context = match AuditContext::on_behalf_of(app, owner, kind, work).await {
            Err(error) if error.code == ErrorCode::Conflict => {
                skipped.push(waiting.batch);
                continue;
            }
            other => other?,
        };
        let Some(context) = context else {
            let why = "Whoever queued the list lost their access, or a backup was restored.";
            stop(&AuditContext::system(app), waiting.batch, why, Ok(why)).await?;
            return Ok(Next::after(0));
        };
        let spare = if waiting.is_alone { 0 } else { SPARE };
        if let Some(time) = HourlyLimit::Application.next_turn(&app.db, spare).await? {
            return Ok(Next::At(time));
        }
        if let Some(pause) = send(app, &context.in_background(), &waiting).await? {
            return Ok(Next::after(pause));
        }
        kind = AccessKind::Read;
    }
    Ok(Next::after(0))
}

/// Invites one address, or gives it up. If it still waits, returns how long the queue should pause.
async fn send(app: &AppState, context: &AuditContext, waiting: &Waiting) -> AppResult<Option<i64>> {
    if app
        .db
        .number(open_intents::count_on(&lock_of(&waiting.email)))
        .await?
        > 0
    {
        return Ok(Some(PAUSE_MS));
    }
    let Err(error) = invite_as(context, &waiting.email, &waiting.reason, Some(waiting.id)).await
    else {
        return Ok(None);
    };
    // The limit, or a lapsed sponsor, is for the next turn to find.
    if matches!(
        error.code,
        ErrorCode::RateLimited | ErrorCode::Conflict | ErrorCode::NotStaff
    ) {
        return Ok(Some(PAUSE_MS));
    }
    let tries_again = error.is_retryable() && waiting.attempts + 1 < ATTEMPTS;
    let update = if tries_again {
        batches::count_attempt(waiting.id)
    } else {
        batches::give_up(waiting.id, &error.message)
    };
    let mut tx = app.db.write().await?;
    tx.execute(update).await?;
    announce(&mut tx).await?;
    tx.commit().await?;
    Ok(tries_again.then(|| FIRST_RETRY_MS << waiting.attempts.clamp(0, ATTEMPTS)))
}

async fn forget_old_batches(app: &AppState) -> AppResult<Next> {
    let mut tx = app.db.write().await?;
    for batch in batches::delete_finished(&mut tx, now_ms() - KEPT_MS).await? {
        tx.execute(QueuedWork::invitations(batch).remove_sponsors())
            .await?;
    }
    let oldest = batches::oldest(&mut tx).await?;
    tx.commit().await?;
    Ok(oldest.map_or(Next::Done, |created_at| Next::At(created_at + KEPT_MS)))
}
