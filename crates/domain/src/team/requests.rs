//! Grants and changes of role by staff: each is done at once, or waits for a second admin.
//!
//! These return the request if there is one to wait for.

use staffroom_model::{Action, AppResult, AwaitingApproval};
use staffroom_platform::db::Db;

use super::{AssignmentChange, candidate, change_assignment, grant_assignment, read_assignment};
use crate::access::Staff;
use crate::approvals::{self, Baseline, RequestedAction, member_facts};
use crate::auth::RoleAssignment;
use crate::mirror;
use crate::policy::{Target, UserState};

pub async fn grant_or_request(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    role: &str,
    until: &str,
) -> AppResult<Option<AwaitingApproval>> {
    let context = staff.context();
    let assignment = read_assignment(role, until, &staff.viewer().zone);
    if !context.needs_approval(Action::GrantStaffAccess, Target::UserId(user_id)) {
        return grant_assignment(context, user_id, reason, assignment)
            .await
            .map(|()| None);
    }
    let propose = |db| async move {
        let assignment: RoleAssignment = assignment?;
        let (tx, _) =
            approvals::begin_checked_request(staff, db, Action::GrantStaffAccess, user_id).await?;
        let effect = RequestedAction::Grant {
            role: assignment.role(staff.config()),
            until: assignment.until,
        };
        Ok((tx, effect, None))
    };
    approvals::request(staff, Some(user_id), reason, propose).await
}

pub async fn add_or_request(
    staff: &Staff,
    email: &str,
    reason: &str,
    role: &str,
    until: &str,
) -> AppResult<Option<AwaitingApproval>> {
    let user_id = candidate(staff.context(), email, reason).await?;
    grant_or_request(staff, &user_id, reason, role, until).await
}

/// Changes a member's role assignment. Only a higher role or a later end can need approval.
pub async fn change_role_or_request(
    staff: &Staff,
    user_id: &str,
    reason: &str,
    role: &str,
    until: &str,
) -> AppResult<Option<AwaitingApproval>> {
    let context = staff.context();
    let config = staff.config();
    let assignment = AssignmentChange::read(role, until, &staff.viewer().zone);
    let mut raise = None;
    if let (Ok(assignment), Some(user)) = (
        &assignment,
        mirror::find(context.unaudited_db(), user_id).await?,
    ) {
        let state = UserState::of(context.unaudited_db(), user).await?;
        raise = context
            .needs_approval(Action::ChangeRole, assignment.target(&state))
            .then_some(*assignment);
    }
    let Some(assignment) = raise else {
        return change_assignment(context, user_id, reason, assignment, true)
            .await
            .map(|()| None);
    };
    let propose = |db| async move {
        let mut tx = Db::write(db).await?;
        let (old, new) = assignment.applied_to(&mut tx, context, user_id).await?;
        let effect = RequestedAction::ChangeRole {
            role: new.role(config),
            until: new.until,
        };
        Ok((
            tx,
            effect,
            Some(Baseline::Member(member_facts(old, config))),
        ))
    };
    approvals::request(staff, Some(user_id), reason, propose).await
}
