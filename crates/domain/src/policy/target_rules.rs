//! The rules that depend on an action's target: the role it takes, and what its state allows.

use staffroom_model::{Action, AppError, AppResult, ErrorCode, Role, refuse_if};
use staffroom_platform::clerk::User;
use staffroom_platform::config::Config;
use staffroom_platform::jobs::Timers;

use super::{Target, UserState};
use crate::auth::{RoleAssignment, check_eligibility};

/// The least role for an action: the one in the action table, unless this target calls for more.
pub(super) fn least_role(own_id: &str, action: Action, target: Target) -> AppResult<Role> {
    Ok(match (action, target) {
        (Action::SaveView, Target::View(view)) if view.shared => Role::Support,
        (Action::RemoveView, Target::View(view)) if view.owner_id != own_id => Role::Admin,
        (Action::CancelBulk, Target::BulkRun(run)) if run.owner_id != own_id => Role::Admin,
        (Action::StrikeNote, Target::Note { author_id, .. }) if author_id != own_id => Role::Admin,
        // A lock keeps a staff member out, so lifting it gives access back.
        (Action::UnlockUser, Target::User(state)) if state.user.flagged => Role::Admin,
        (Action::UpdateProfile | Action::RemoveProfileImage, Target::User(state))
            if state.user.flagged =>
        {
            Role::Admin
        }
        (_, Target::Identifiers(_)) => Role::Admin,
        (_, Target::InvitationBatch { owner_id }) if owner_id != own_id => Role::Admin,
        _ => action.least_role().ok_or_else(|| {
            AppError::new(ErrorCode::Forbidden, "Staff cannot do this in any role.")
        })?,
    })
}

/// Refuses what the target's present state does not allow, whoever acts.
pub(super) fn check(config: &Config, action: Action, target: Target) -> AppResult<()> {
    match target {
        Target::User(UserState { user, timers, .. }) => match action {
            Action::BanUser => may_ban(user, timers),
            Action::UnbanUser => may_unban(user, timers),
            Action::UnlockUser => may_unlock(user),
            Action::RemoveIdentifier => may_change_identifiers(user),
            Action::RemoveProfileImage => refuse_if(
                user.image_url.is_none(),
                ErrorCode::NoChange,
                "They have no picture of their own.",
            ),
            Action::DeleteUser => may_delete(user),
            Action::ScheduleDeletion => may_schedule_deletion(user, timers),
            Action::CancelDeletion => may_cancel_deletion(user, timers),
            Action::GrantStaffAccess => may_grant(user, &config.staff_domains),
            Action::RevokeStaffAccess => may_revoke(user),
            _ => Ok(()),
        },
        Target::Identifiers(user) => may_change_identifiers(user),
        Target::Member { is_staff } => refuse_if(
            is_staff,
            ErrorCode::TargetIsStaff,
            "Staff, and anyone with a staff address, cannot be given a role in an organisation here. \
             Its own admins can do that.",
        ),
        Target::Restriction { shuts_out_staff } => refuse_if(
            shuts_out_staff,
            ErrorCode::TargetIsStaff,
            "That could shut out a staff domain or a staff member, so it cannot be done here.",
        ),
        Target::RoleChange { state, new } => may_change_role(state, new),
        Target::HeldDeletion { state, sponsors } => {
            let is_held = state.timers.deletion.is_some() && sponsors.iter().any(|one| one.lapsed);
            let message = "No deletion of this user is on hold.";
            refuse_if(!is_held, ErrorCode::NoChange, message)?;
            may_delete(&state.user)
        }
        Target::Note { is_struck, .. } => refuse_if(
            is_struck,
            ErrorCode::NoChange,
            "This note is already struck out.",
        ),
        _ => Ok(()),
    }
}

fn must_not_be_staff(user: &User, doing: &str) -> AppResult<()> {
    let message = format!("Revoke their staff access before {doing} them.");
    refuse_if(user.flagged, ErrorCode::TargetIsStaff, &message)
}

fn may_change_identifiers(user: &User) -> AppResult<()> {
    let message =
        "A staff member's addresses, numbers, username and external ID cannot be changed here.";
    refuse_if(user.flagged, ErrorCode::TargetIsStaff, message)
}

fn may_ban(user: &User, timers: &Timers) -> AppResult<()> {
    must_not_be_staff(user, "banning")?;
    let deletion = timers.deletion.as_ref();
    let is_timed = timers.ban.is_some() || deletion.is_some_and(|timer| !timer.was_banned);
    let message = "This user is already banned.";
    refuse_if(user.banned && !is_timed, ErrorCode::NoChange, message)
}

/// Lifting a flag holder's ban would let them back in without a grant.
fn may_unban(user: &User, timers: &Timers) -> AppResult<()> {
    refuse_if(
        !user.banned,
        ErrorCode::NoChange,
        "This user is not banned.",
    )?;
    must_not_be_staff(user, "unbanning")?;
    let message = "Their deletion is scheduled. An admin has to cancel that first.";
    refuse_if(timers.deletion.is_some(), ErrorCode::NotEligible, message)
}

fn may_unlock(user: &User) -> AppResult<()> {
    refuse_if(
        !user.locked,
        ErrorCode::NoChange,
        "This user is not locked.",
    )
}

pub fn may_delete(user: &User) -> AppResult<()> {
    must_not_be_staff(user, "deleting")
}

pub fn may_schedule_deletion(user: &User, timers: &Timers) -> AppResult<()> {
    may_delete(user)?;
    let message = "Their deletion is already scheduled.";
    refuse_if(timers.deletion.is_some(), ErrorCode::NoChange, message)
}

fn may_cancel_deletion(user: &User, timers: &Timers) -> AppResult<()> {
    match timers.deletion.as_ref().filter(|_| user.banned) {
        None => Err(AppError::new(
            ErrorCode::NoChange,
            "Their deletion is not scheduled.",
        )),
        Some(timer) if timer.was_banned => Ok(()),
        Some(_) => must_not_be_staff(user, "unbanning"),
    }
}

pub fn may_grant(user: &User, staff_domains: &[String]) -> AppResult<()> {
    let refusal = check_eligibility(user, staff_domains).err().map(|refusal| {
        let mut why = refusal.why.to_owned();
        if user.locked {
            why += " Clerk locks an account after failed sign-ins, which anyone can cause. \
                    Unlock it on their page, or wait for the lock to end.";
        }
        why
    });
    match (user.flagged, refusal) {
        (false, None) => Ok(()),
        (false, Some(why)) => Err(AppError::new(ErrorCode::NotEligible, why)),
        (true, None) => Err(AppError::new(
            ErrorCode::NoChange,
            "They already hold staff access.",
        )),
        (true, Some(why)) => Err(AppError::new(
            ErrorCode::NoChange,
            format!("They hold the staff flag already, but are not admitted. {why}"),
        )),
    }
}

pub fn may_revoke(user: &User) -> AppResult<()> {
    refuse_if(
        !user.flagged,
        ErrorCode::NoChange,
        "They do not have staff access.",
    )
}

fn may_change_role(state: &UserState, new: RoleAssignment) -> AppResult<()> {
    may_revoke(&state.user)?;
    let has_ended = "Their access has ended. Grant it again once the flag is cleared.";
    refuse_if(
        state.assignment.has_ended(),
        ErrorCode::NotEligible,
        has_ended,
    )?;
    refuse_if(
        new.has_ended(),
        ErrorCode::Invalid,
        "The end has already passed.",
    )?;
    refuse_if(
        new == state.assignment,
        ErrorCode::NoChange,
        "That is already their role.",
    )
}
