//! What keeps a user from signing in: bans, for good or until a set time, and locks.

use std::sync::Arc;

use staffroom_model::{Action, AppResult, ErrorCode, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{CallPriority, User, UserWrite};
use staffroom_platform::clock::{HOUR_MS, now_ms, to_rfc3339};
use staffroom_platform::jobs::{Next, Timer, Timers};

use crate::access::{AuditContext, FollowUp, Staff};
use crate::app::AppState;
use crate::mirror;

/// How often a ban's end looks again while a scheduled deletion holds it back.
const HELD_BACK_MS: i64 = HOUR_MS;

pub async fn ban(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    ban_as(staff.context(), user_id, reason, Ok(None)).await
}

/// Bans a user until a time, which is written as [`staffroom_platform::clock::Zone::deadline`] takes it.
pub async fn ban_until(staff: &Staff, user_id: &str, reason: &str, until: &str) -> AppResult<()> {
    ban_as(
        staff.context(),
        user_id,
        reason,
        staff.viewer().zone.deadline(until),
    )
    .await
}

/// Bans a user in the name of any actor. The new ban replaces a timed one, and its timer.
pub async fn ban_as(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    until: AppResult<Option<i64>>,
) -> AppResult<()> {
    let ends_at = until.clone().unwrap_or_default();
    let entry = Entry::new(Action::BanUser)
        .reason(reason)
        .typed("until", &ends_at.map(to_rfc3339).unwrap_or_default());
    let write = input::reason(reason)
        .and(until)
        .map(|_| UserWrite::Banned(true));
    let plan = |_: &User, timers: Timers| {
        let ban = ends_at.map(|ends_at| timer(context, reason, ends_at));
        // Cancelling the deletion must then leave this ban standing.
        let deletion = timers.deletion.clone().map(|timer| Timer {
            was_banned: true,
            ..timer
        });
        Ok(replacing(&timers, Timers { ban, deletion }))
    };
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

pub async fn unban(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    unban_as(staff.context(), user_id, reason).await
}

pub async fn unban_as(context: &AuditContext, user_id: &str, reason: &str) -> AppResult<()> {
    lift(context, user_id, reason, |_| Ok(())).await
}

async fn lift(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    allows: fn(&Timers) -> AppResult<()>,
) -> AppResult<()> {
    let entry = Entry::new(Action::UnbanUser).reason(reason);
    let write = input::reason(reason).map(|_| UserWrite::Banned(false));
    let plan = |_: &User, timers: Timers| {
        allows(&timers)?;
        Ok(replacing(&timers, Timers::default()))
    };
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

/// Lifts the lock that Clerk sets after too many failed sign-ins.
pub async fn unlock(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::UnlockUser).reason(reason);
    let write = input::reason(reason).map(|_| UserWrite::Unlocked);
    let context = staff.context();
    context.write_user(entry, user_id, write, |_| Ok(())).await
}

/// The job at the end of a timed ban.
pub async fn end_ban(app: &Arc<AppState>, user_id: &str) -> AppResult<Next> {
    let timers = current_timers(app, user_id).await?;
    match (timers.ban, timers.deletion) {
        (None, _) => Ok(Next::Done),
        (Some(_), Some(_)) => Ok(Next::after(HELD_BACK_MS)),
        (Some(timer), None) => {
            let reason = format!("The timed ban set by {} ran out.", timer.author);
            let is_due = |timers: &Timers| has_run_out(timers.ban.as_ref());
            lift(&AuditContext::system(app), user_id, &reason, is_due).await?;
            Ok(Next::Done)
        }
    }
}

/// A user's timers, read after a refresh from Clerk. An unban at Clerk cancels the timers, and an
/// outage stops the job here, before it writes an entry.
pub(super) async fn current_timers(app: &AppState, user_id: &str) -> AppResult<Timers> {
    mirror::refresh(app, CallPriority::Staff, user_id).await?;
    Ok(Timers::of(&app.db, user_id).await?)
}

/// Refuses unless the timer has run out, as someone can replace it while its job is starting.
pub(super) fn has_run_out(timer: Option<&Timer>) -> AppResult<()> {
    let is_replaced = timer.is_none_or(|timer| timer.ends_at > now_ms());
    refuse_if(
        is_replaced,
        ErrorCode::NoChange,
        "The timer was changed meanwhile.",
    )
}

pub(super) fn timer(context: &AuditContext, reason: &str, ends_at: i64) -> Timer {
    Timer {
        ends_at,
        reason: reason.trim().to_owned(),
        author: context.label().to_owned(),
        since: 0,
        was_banned: false,
    }
}

fn replacing(old: &Timers, new: Timers) -> FollowUp {
    if *old == new {
        FollowUp::None
    } else {
        FollowUp::Timers(new)
    }
}
