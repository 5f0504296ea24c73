//! Deleting a user, at once or after a grace period during which they are banned.

use std::sync::Arc;

use super::bans::{current_timers, has_run_out, timer};
use crate::access::{Caller, Sequel, Staff};
use crate::app::App;
use crate::audit::Entry;
use crate::clerk::{User, Write};
use crate::clock::{DAY_MS, now_ms, written};
use crate::jobs::{Next, Timer, Timers};
use crate::model::{Action, AppError, AppResult, ErrorCode, input, refuse_if};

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
    let allows = |user: &User| may_delete(user).and(confirmed(user, confirm));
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
        may_schedule_deletion(user, &timers).and(confirmed(user, confirm))?;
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
    let (caller, entry) = (
        staff.caller(),
        Entry::new(Action::CancelDeletion).reason(reason),
    );
    let was_banned = |timers: &Timers| timers.deletion.as_ref().map(|timer| timer.was_banned);
    let expected = was_banned(&Timers::of(caller.for_routing(), user_id).await?);
    let write = input::reason(reason).map(|_| Write::Banned(expected.unwrap_or_default()));
    let plan = |user: &User, timers: Timers| {
        let is_scheduled = user.banned && expected.is_some() && was_banned(&timers) == expected;
        refuse_if(
            !is_scheduled,
            ErrorCode::NoChange,
            "Their deletion is not scheduled.",
        )?;
        Ok(Sequel::Timers(Timers {
            deletion: None,
            ..timers
        }))
    };
    caller.write_with_sequel(entry, user_id, write, plan).await
}

/// The job at the end of a grace period.
pub async fn end_grace_period(app: &Arc<App>, user_id: &str) -> AppResult<Next> {
    let Some(timer) = current_timers(app, user_id).await?.deletion else {
        return Ok(Next::Done);
    };
    let entry = Entry::new(Action::DeleteUser)
        .reason(&timer.reason)
        .detail("scheduled_by", timer.author);
    let plan = |user: &User, timers: Timers| {
        refuse_if(
            !user.banned,
            ErrorCode::NoChange,
            "They were unbanned at Clerk.",
        )?;
        may_delete(user).and(has_run_out(timers.deletion.as_ref()))?;
        Ok(Sequel::None)
    };
    Caller::system(app)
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

pub fn may_delete(user: &User) -> AppResult<()> {
    refuse_if(
        user.flagged,
        ErrorCode::TargetIsStaff,
        "Revoke their staff access before deleting them.",
    )
}

pub fn may_schedule_deletion(user: &User, timers: &Timers) -> AppResult<()> {
    may_delete(user)?;
    refuse_if(
        timers.deletion.is_some(),
        ErrorCode::NoChange,
        "Their deletion is already scheduled.",
    )
}
