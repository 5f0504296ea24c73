//! Connects approved requests and bulk actions to the features that do the work.

use std::sync::Arc;

use staffroom_model::{AppResult, BulkAction, BulkRun};
use staffroom_platform::jobs::Next;

use crate::access::AuditContext;
use crate::app::AppState;
use crate::approvals::{self, ApprovalRequest, RequestedAction};
use crate::auth::RoleAssignment;
use crate::team::{self, AssignmentChange};
use crate::{bulk, organizations, users};

/// The job of the request with this number.
pub async fn advance_request(app: &Arc<AppState>, id: i64) -> AppResult<Next> {
    approvals::advance(app, id, |context, request| {
        Box::pin(execute_request(context, request))
    })
    .await
}

/// The job of the bulk action with this number.
pub async fn advance_bulk(app: &Arc<AppState>, id: i64) -> AppResult<Next> {
    bulk::advance(app, id, |context, run, user_id| {
        Box::pin(execute_bulk_item(context, run, user_id))
    })
    .await
}

async fn execute_request(context: &AuditContext, request: &ApprovalRequest) -> AppResult<()> {
    let id = request.target_id.as_deref().unwrap_or_default();
    let reason = &request.reason;
    match request.effect {
        // The requester confirmed whom they meant when they asked.
        RequestedAction::Delete { grace_days: None } => {
            users::delete_as(context, id, reason, id).await
        }
        RequestedAction::Delete {
            grace_days: Some(days),
        } => users::schedule_deletion(context, id, reason, id, days).await,
        RequestedAction::DeleteOrganization { .. } => {
            organizations::delete_as(context, id, reason, id).await
        }
        RequestedAction::Grant { role, until } => {
            team::grant_assignment(
                context,
                id,
                reason,
                Ok(RoleAssignment {
                    role: Some(role),
                    until,
                }),
            )
            .await
        }
        RequestedAction::ChangeRole { role, until } => {
            team::change_assignment(
                context,
                id,
                reason,
                Ok(AssignmentChange::exactly(role, until)),
                true,
            )
            .await
        }
        RequestedAction::BulkBan { run, .. } | RequestedAction::ResumeBulk { run, .. } => {
            bulk::start_approved(context, run, reason).await
        }
        RequestedAction::Export { .. } => Ok(()),
    }
}

async fn execute_bulk_item(context: &AuditContext, run: &BulkRun, user_id: &str) -> AppResult<()> {
    let reason = run.reason.as_deref().unwrap_or_default();
    match run.action {
        BulkAction::Ban => users::ban_as(context, user_id, reason, Ok(None)).await,
        BulkAction::Unban => users::unban_as(context, user_id, reason).await,
        BulkAction::Tag => {
            users::tag_as(
                context,
                user_id,
                run.tag.as_deref().unwrap_or_default(),
                reason,
            )
            .await
        }
    }
}
