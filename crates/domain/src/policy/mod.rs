//! The one place where a permission is decided.
//!
//! [`decide`] takes who acts, the action's row in the table, the target's present state and what the
//! actor was shown of it. The audit wrappers ask it inside every operation, and record a refusal.
//! Pages ask it too, to disable a control with the same reason. It reads nothing itself.

mod preconditions;
mod staff_addresses;
mod target;
mod target_rules;

pub use preconditions::Preconditions;
pub use staff_addresses::StaffAddresses;
pub use target::{Target, UserState};
pub use target_rules::{may_delete, may_grant, may_revoke, may_schedule_deletion};

use staffroom_model::{
    Action, ActionKind, AppResult, BulkAction, ErrorCode, Role, RunState, SensitiveStep, refuse_if,
};
use staffroom_platform::config::Config;
use staffroom_platform::jobs::sponsors::RESTORE;

/// Who acts. Only staff are bound by roles and the two-person rule.
#[derive(Clone, Debug)]
pub enum Principal {
    Staff {
        id: String,
        role: Role,
    },
    /// Whoever runs the command line.
    Operator,
    /// The server itself, as when a timer runs out.
    System,
}

/// When an action that is allowed may run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    Now,
    /// Only once a second admin has approved it.
    AfterApproval,
}

/// Allows or refuses an action. It checks the role, how actor and target are related, what the
/// actor saw, and the target's state, in that order.
pub fn decide(
    config: &Config,
    principal: &Principal,
    action: Action,
    target: Target,
    preconditions: &Preconditions,
) -> AppResult<Decision> {
    if let Principal::Staff { id, role } = principal {
        role.covers(target_rules::least_role(id, action, target)?)?;
        check_relation(id, action, target)?;
    }
    preconditions.check(config, target)?;
    target_rules::check(config, action, target)?;
    let is_staff = matches!(principal, Principal::Staff { .. });
    Ok(if is_staff && is_guarded(config, action, target) {
        Decision::AfterApproval
    } else {
        Decision::Now
    })
}

/// The rules about how the actor and the target are related.
fn check_relation(own_id: &str, action: Action, target: Target) -> AppResult<()> {
    use Action::*;
    match (action, target) {
        (ScheduleDeletion, Target::HeldDeletion { state, sponsors }) => {
            let is_restored = sponsors.iter().any(|one| one.user_id == RESTORE);
            let is_sponsor = sponsors.iter().any(|one| one.user_id == own_id);
            refuse_self(own_id, &state.user.id)?;
            refuse_if(
                is_sponsor && !is_restored,
                ErrorCode::SelfAction,
                "You scheduled or approved this, so another admin has to confirm it.",
            )
        }
        (
            StrikeNote,
            Target::Note {
                author_id, about, ..
            },
        ) if author_id != own_id => refuse_if(
            about == own_id,
            ErrorCode::SelfAction,
            "This note is about you, so its author or another admin has to strike it out.",
        ),
        // Staff may annotate their own account. Any other change to it takes someone else.
        (AddNote | StrikeNote | AddTag | RemoveTag | UpdateCustomData | UpdateMetadata, _) => {
            Ok(())
        }
        // Leaving an organisation gains nothing.
        (RemoveOrganizationMember, _) => Ok(()),
        _ if action.kind() == ActionKind::Change || action == KeepAccess => {
            refuse_self(own_id, target.user_id().unwrap_or_default())
        }
        (
            ApproveRequest | RejectRequest,
            Target::Request {
                requester,
                about,
                needs_second_person,
            },
        ) => {
            let own = "You asked for this, so another admin has to decide it.";
            refuse_if(
                needs_second_person && requester == own_id,
                ErrorCode::SelfAction,
                own,
            )?;
            let about_you = "This is about you, so another admin has to decide it.";
            refuse_if(about == Some(own_id), ErrorCode::SelfAction, about_you)
        }
        (WithdrawRequest, Target::Request { requester, .. }) => refuse_if(
            requester != own_id,
            ErrorCode::Forbidden,
            "Only whoever asked can withdraw a request.",
        ),
        (StartBulk, Target::BulkRun(run)) => refuse_if(
            run.owner_id != own_id,
            ErrorCode::Forbidden,
            "Only whoever made the preview can start it.",
        ),
        // A preview that was never put forward has no reason, and is its owner's alone.
        (ViewBulk, Target::BulkRun(run)) if run.owner_id != own_id => {
            let is_shared = run.reason.is_some() || run.state == RunState::Waiting;
            refuse_if(!is_shared, ErrorCode::NotFound, NO_SUCH_BULK_RUN)
        }
        _ => Ok(()),
    }
}

pub const NO_SUCH_BULK_RUN: &str = "There is no such bulk action. A preview is kept for a day.";

pub(crate) fn refuse_self(own_id: &str, user_id: &str) -> AppResult<()> {
    let message = "You cannot do that to yourself. Ask another staff member.";
    refuse_if(own_id == user_id, ErrorCode::SelfAction, message)
}

/// Whether the two-person rule covers this action on this target.
fn is_guarded(config: &Config, action: Action, target: Target) -> bool {
    let applies = match target {
        // Taking access away never waits.
        Target::RoleChange { state, new } => new.exceeds(state.assignment, config),
        Target::BulkRun(run) => run.action == BulkAction::Ban,
        // The admin who confirms it is the second person.
        Target::HeldDeletion { .. } => false,
        _ => true,
    };
    let group = action.approval_group();
    applies && group.is_some_and(|group| config.guarded.contains(&group))
}

/// The name under which the operator can demand a fresh factor for this action. Where that depends
/// on the target, it is `None` until the target is given.
pub fn sensitive_step(config: &Config, action: Action, target: Target) -> Option<SensitiveStep> {
    match (action, target) {
        (Action::ApproveRequest, _) => Some(SensitiveStep::Approve),
        (Action::RevealUser, _) => Some(SensitiveStep::Reveal),
        (Action::ChangeRole, Target::RoleChange { state, new }) => new
            .exceeds(state.assignment, config)
            .then_some(SensitiveStep::Grant),
        (Action::StartBulk, Target::BulkRun(run)) => {
            (run.action == BulkAction::Ban).then_some(SensitiveStep::BulkBan)
        }
        (Action::ChangeRole | Action::StartBulk, _) => None,
        _ => action.approval_group().map(SensitiveStep::from),
    }
}
