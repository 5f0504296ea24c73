//! Changes a staff member's role assignment, and revokes their access when it ends.

use std::sync::Arc;

use staffroom_model::{Action, AppError, AppResult, ErrorCode, Role, input, refuse_if};
use staffroom_platform::audit::{Entry, open_intents};
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::Zone;
use staffroom_platform::db::Tx;
use staffroom_platform::jobs::{Next, sponsors};
use staffroom_platform::sql;

use super::revoke;
use crate::access::AuditContext;
use crate::app::AppState;
use crate::auth::RoleAssignment;
use crate::mirror;
use crate::policy::{Target, UserState};

/// Parses a grant's role and end. A blank role is the default one, and a blank end is none.
pub fn read_assignment(role: &str, until: &str, zone: &Zone) -> AppResult<RoleAssignment> {
    Ok(RoleAssignment {
        role: Role::from_parameter("role", role)?,
        until: zone.deadline(until)?,
    })
}

/// A change to a role assignment: a new role and, optionally, a new end.
#[derive(Clone, Copy)]
pub struct AssignmentChange {
    role: Role,
    until: Option<Option<i64>>,
}

impl AssignmentChange {
    /// Parses a change. `until` is a deadline, `never`, or blank to keep the current end.
    pub fn read(role: &str, until: &str, zone: &Zone) -> AppResult<Self> {
        let role = Role::from_parameter("role", role)?;
        Ok(Self {
            role: role.ok_or_else(|| AppError::invalid("A role is required."))?,
            until: match until.trim() {
                "" => None,
                "never" => Some(None),
                typed => Some(zone.deadline(typed)?),
            },
        })
    }

    pub fn exactly(role: Role, until: Option<i64>) -> Self {
        Self {
            role,
            until: Some(until),
        }
    }

    /// The assignment that results from applying this change to `old`.
    pub fn over(self, old: RoleAssignment) -> RoleAssignment {
        RoleAssignment {
            role: Some(self.role),
            until: self.until.unwrap_or(old.until),
        }
    }

    /// Checks the change against the policy, and returns the member's assignment before and after.
    pub async fn applied_to(
        self,
        tx: &mut Tx,
        context: &AuditContext,
        user_id: &str,
    ) -> AppResult<(RoleAssignment, RoleAssignment)> {
        let state = member_state(tx, user_id).await?;
        context.decide(Action::ChangeRole, self.target(&state))?;
        Ok((state.assignment, self.over(state.assignment)))
    }

    pub(crate) fn target(self, state: &UserState) -> Target<'_> {
        let new = self.over(state.assignment);
        Target::RoleChange { state, new }
    }
}

async fn member_state(tx: &mut Tx, user_id: &str) -> AppResult<UserState> {
    let user = mirror::find_within(tx, user_id).await?;
    Ok(UserState::within(tx, user).await?)
}

/// Changes a member's role assignment. Unless `may_raise`, a higher role or a later end is refused
/// even where the policy allows it.
pub async fn change_assignment(
    context: &AuditContext,
    user_id: &str,
    reason: &str,
    assignment: AppResult<AssignmentChange>,
    may_raise: bool,
) -> AppResult<()> {
    let config = context.config();
    let entry = Entry::new(Action::ChangeRole)
        .target(user_id)
        .reason(reason);
    let work = |mut tx, entry: Entry| async move {
        input::reason(reason)?;
        let assignment = assignment?;
        let state = member_state(&mut tx, user_id).await?;
        context.permit(Action::ChangeRole, assignment.target(&state))?;
        let old = state.assignment;
        let new = assignment.over(state.assignment);
        let needs_approval = !may_raise && new.exceeds(old, config);
        refuse_if(
            needs_approval,
            ErrorCode::ApprovalRequired,
            "That needs a second admin's approval.",
        )?;
        refuse_if_busy(&mut tx, context, user_id).await?;
        new.save(&mut tx, user_id).await?;
        sponsors::lapse(&mut tx, user_id, Some(new.role(config))).await?;
        let entry = entry.detail("before", old.described(config));
        Ok((tx, entry.detail("after", new.described(config))))
    };
    context.write_local(entry, work).await
}

/// Refuses while the target or the actor has an open intent, so that of two admins who demote or
/// revoke each other at once, one stays.
async fn refuse_if_busy(tx: &mut Tx, context: &AuditContext, user_id: &str) -> AppResult<()> {
    let mut is_busy = open_intents::on(tx, user_id).await?.is_some();
    if let Some(own_id) = context.staff_id() {
        is_busy |= open_intents::on(tx, own_id).await?.is_some();
    }
    refuse_if(
        is_busy,
        ErrorCode::Conflict,
        "Another change is under way. Try again in a moment.",
    )
}

/// The job that clears the staff flag once an assignment has ended; the access check already
/// refuses the user. The ended assignment is kept, so that a flag set again at Clerk gives nothing.
pub async fn end_access(app: &Arc<AppState>, user_id: &str) -> AppResult<Next> {
    let assignment = RoleAssignment::of(&app.db, user_id).await?;
    if !assignment.has_ended() {
        return Ok(assignment.until.map_or(Next::Done, Next::At));
    }
    let user = mirror::refresh(app, CallPriority::Staff, user_id).await?;
    let mut tx = app.db.write().await?;
    // A grant under way will set the flag after this read of Clerk, then replace the assignment.
    let is_busy = open_intents::on(&mut tx, user_id).await?.is_some();
    if is_busy || !RoleAssignment::within(&mut tx, user_id).await?.has_ended() {
        return Ok(Next::after(1_000));
    }
    let flagged = sql!("SELECT id FROM users WHERE id = ? AND flagged = 1", user_id);
    let is_flagged = tx.finds(flagged).await?;
    drop(tx);
    if is_flagged || user.is_some_and(|user| user.flagged) {
        let revoked = revoke(&AuditContext::system(app), user_id, "Their access ran out.").await;
        // Make every error retryable, as the flag must not stay set.
        revoked.map_err(|error| AppError::new(ErrorCode::Unconfirmed, error.message))?;
    }
    Ok(Next::Done)
}
