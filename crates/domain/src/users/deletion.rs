//! Deleting a user, at once or after a grace period during which they are banned.

use std::sync::Arc;

use staffroom_model::{Action, AppError, AppResult, AwaitingApproval, ErrorCode, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{User, UserWrite};
use staffroom_platform::clock::{DAY_MS, LATEST_TIME, now_ms, to_rfc3339};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::jobs::{Next, Timer, Timers};

use super::bans::{current_timers, has_run_out, timer};
use crate::access::{AuditContext, FollowUp, Staff};
use crate::app::AppState;
use crate::approvals::{self, RequestedAction};
use crate::policy::Target;

pub use input::grace_period;

pub async fn delete(staff: &Staff, user_id: &str, reason: &str, confirm: &str) -> AppResult<()> {
    delete_as(staff.context(), user_id, reason, confirm).await
}

pub async fn delete_as(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    confirm: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::DeleteUser).reason(reason);
    let write = input::reason(reason).map(|_| UserWrite::Deleted);
    let allows = |user: &User| confirmed(user, confirm);
    context.write_user(entry, user_id, write, allows).await
}

pub async fn schedule_deletion(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    confirm: &str,
    days: u32,
) -> AppResult<()> {
    let ends_at = now_ms() + i64::from(days) * DAY_MS;
    let entry = Entry::new(Action::ScheduleDeletion)
        .reason(reason)
        .detail("until", to_rfc3339(ends_at));
    let write = input::reason(reason)
        .and(grace_period(days))
        .map(|()| UserWrite::Banned(true));
    let plan = |user: &User, timers: Timers| {
        confirmed(user, confirm)?;
        let deletion = Timer {
            was_banned: user.banned,
            ..timer(context, reason, ends_at)
        };
        Ok(FollowUp::Timers(Timers {
            deletion: Some(deletion),
            ..timers
        }))
    };
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

/// Cancels a scheduled deletion, and leaves the user as they were before it: not banned, banned for
/// good, or banned until a set time.
pub async fn cancel_deletion(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::CancelDeletion).reason(reason);
    let was_banned = |timers: &Timers| timers.deletion.as_ref().map(|timer| timer.was_banned);
    let expected = was_banned(&Timers::of(context.unaudited_db(), user_id).await?);
    let write = input::reason(reason).map(|_| UserWrite::Banned(expected.unwrap_or_default()));
    let plan = |_: &User, timers: Timers| {
        let changed = "Their ban changed meanwhile. Try again.";
        refuse_if(
            was_banned(&timers) != expected,
            ErrorCode::Conflict,
            changed,
        )?;
        Ok(FollowUp::Timers(Timers {
            deletion: None,
            ..timers
        }))
    };
    context
        .write_user_with_follow_up(entry, user_id, write, plan)
        .await
}

/// The job at the end of a grace period. It holds the deletion if a sponsor of it has lapsed.
pub async fn end_grace_period(app: &Arc<AppState>, user_id: &str) -> AppResult<Next> {
    let Some(timer) = current_timers(app, user_id).await?.deletion else {
        return Ok(Next::Done);
    };
    let entry = Entry::new(Action::DeleteUser)
        .reason(&timer.reason)
        .detail("scheduled_by", timer.author);
    let Some((context, sponsors)) =
        AuditContext::system_for(app, QueuedWork::deletion(user_id)).await?
    else {
        let held = AppError::new(
            ErrorCode::ApprovalRequired,
            "It is on hold until an admin confirms it.",
        );
        AuditContext::system(app)
            .record(entry.target(user_id).ended_by(&held))
            .await?;
        // Confirming it schedules the job again.
        return Ok(Next::At(LATEST_TIME));
    };
    let entry = entry.detail("sponsors", sponsors);
    let plan = |user: &User, timers: Timers| {
        refuse_if(
            !user.banned,
            ErrorCode::NoChange,
            "They were unbanned at Clerk.",
        )?;
        has_run_out(timers.deletion.as_ref())?;
        Ok(FollowUp::None)
    };
    context
        .write_user_with_follow_up(entry, user_id, Ok(UserWrite::Deleted), plan)
        .await?;
    Ok(Next::Done)
}

/// Refuses unless `confirm` is the user's email or id.
pub fn confirmed(user: &User, confirm: &str) -> AppResult<()> {
    refuse_if(
        !input::confirms_user(confirm, &user.id, user.email()),
        ErrorCode::Invalid,
        "To delete this user, type their email or id exactly.",
    )
}

/// Deletes a user, or bans them now and deletes them after `grace_days`.
/// Returns the request, if the two-person rule makes it wait.
pub async fn delete_or_request(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    confirm: &str,
    grace_days: Option<u32>,
) -> AppResult<Option<AwaitingApproval>> {
    let context = staff.context();
    let action = grace_days.map_or(Action::DeleteUser, |_| Action::ScheduleDeletion);
    if !context.needs_approval(action, Target::UserId(user_id)) {
        match grace_days {
            Some(days) => schedule_deletion(context, user_id, reason, confirm, days).await?,
            None => delete(staff, user_id, reason, confirm).await?,
        }
        return Ok(None);
    }
    let propose = |db| async move {
        grace_days.map(grace_period).transpose()?;
        let (tx, state) = approvals::begin_checked_request(staff, db, action, user_id).await?;
        confirmed(&state.user, confirm)?;
        Ok((tx, RequestedAction::Delete { grace_days }, None))
    };
    approvals::request(staff, Some(user_id), reason, propose).await
}
