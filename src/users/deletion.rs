//! Deleting a user, at once or after a grace period during which they are banned.

use std::sync::Arc;

use super::bans::{current_timers, has_run_out, timer};
use crate::access::{Caller, Sequel, Staff};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::{User, Write};
use crate::clock::{DAY_MS, LATEST_TIME, now_ms, written};
use crate::jobs::sponsors::Work;
use crate::jobs::{Next, Timer, Timers};
use staffroom_model::{Action, AppError, AppResult, ErrorCode, input, refuse_if};

const MOST_GRACE_DAYS: u32 = 365;

pub async fn delete(staff: &Staff, user_id: &str, reason: &str, confirm: &str) -> AppResult<()> {
    delete_as(staff.caller(), user_id, reason, confirm).await
}

pub async fn delete_as(
    caller: &Caller,
    user_id: &str,
    reason: &str,
    confirm: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::DeleteUser).reason(reason);
    let write = input::reason(reason).map(|_| Write::Deleted);
    let allows = |user: &User| confirmed(user, confirm);
    caller.write_at_clerk(entry, user_id, write, allows).await
}

pub async fn schedule_deletion(
    caller: &Caller,
    user_id: &str,
    reason: &str,
    confirm: &str,
    days: u32,
) -> AppResult<()> {
    let ends_at = now_ms() + i64::from(days) * DAY_MS;
    let entry = Entry::new(Action::ScheduleDeletion)
        .reason(reason)
        .detail("until", written(ends_at));
    let write = input::reason(reason)
        .and(grace_period(days))
        .map(|()| Write::Banned(true));
    let plan = |user: &User, timers: Timers| {
        confirmed(user, confirm)?;
        let deletion = Timer {
            was_banned: user.banned,
            ..timer(caller, reason, ends_at)
        };
        Ok(Sequel::Timers(Timers {
            deletion: Some(deletion),
            ..timers
        }))
    };
    caller.write_with_sequel(entry, user_id, write, plan).await
}

/// Leaves them as they were before: not banned, banned for good, or banned until a set time.
pub async fn cancel_deletion(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let caller = staff.caller();
    let entry = Entry::new(Action::CancelDeletion).reason(reason);
    let was_banned = |timers: &Timers| timers.deletion.as_ref().map(|timer| timer.was_banned);
    let expected = was_banned(&Timers::of(caller.for_routing(), user_id).await?);
    let write = input::reason(reason).map(|_| Write::Banned(expected.unwrap_or_default()));
    let plan = |_: &User, timers: Timers| {
        let changed = "Their ban changed meanwhile. Try again.";
        refuse_if(
            was_banned(&timers) != expected,
            ErrorCode::Conflict,
            changed,
        )?;
        Ok(Sequel::Timers(Timers {
            deletion: None,
            ..timers
        }))
    };
    caller.write_with_sequel(entry, user_id, write, plan).await
}

/// The job at the end of a grace period. It holds the deletion if a sponsor of it has lapsed.
pub async fn end_grace_period(app: &Arc<App>, user_id: &str) -> AppResult<Next> {
    let Some(timer) = current_timers(app, user_id).await?.deletion else {
        return Ok(Next::Done);
    };
    let entry = Entry::new(Action::DeleteUser)
        .reason(&timer.reason)
        .detail("scheduled_by", timer.author);
    let Some((caller, sponsors)) = Caller::system_for(app, Work::deletion(user_id)).await? else {
        let held = AppError::new(
            ErrorCode::ApprovalRequired,
            "It is on hold until an admin confirms it.",
        );
        Caller::system(app)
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
        Ok(Sequel::None)
    };
    caller
        .write_with_sequel(entry, user_id, Ok(Write::Deleted), plan)
        .await?;
    Ok(Next::Done)
}

pub fn grace_period(days: u32) -> AppResult<()> {
    let invalid = || AppError::invalid(format!("A grace period is 1 to {MOST_GRACE_DAYS} days."));
    (1..=MOST_GRACE_DAYS)
        .contains(&days)
        .then_some(())
        .ok_or_else(invalid)
}

pub fn confirmed(user: &User, confirm: &str) -> AppResult<()> {
    refuse_if(
        !input::confirms_user(confirm, &user.id, user.email()),
        ErrorCode::Invalid,
        "To delete this user, type their email or id exactly.",
    )
}
