//! The job of an approval request: checks it while it is open, and executes it once approved.

use std::sync::Arc;

use futures::future::BoxFuture;
use staffroom_model::{Action, AppResult, RequestState};
use staffroom_platform::clock::now_ms;
use staffroom_platform::jobs::Next;

use super::request::{ApprovalRequest, SPONSOR_LAPSED};
use super::requested_action::{Baseline, RequestedAction};
use crate::access::{AuditContext, PreviousAttempt, previous_attempt};
use crate::app::AppState;
use crate::auth::AccessKind;

/// How often an open request's sponsors are checked, which catches a revoke made at Clerk. A revoke
/// made here is noticed at once.
const REVIEW_MS: i64 = 30_000;
const SETTLING_MS: i64 = 1_000;

/// Does what an approved request asks for, in its requester's name.
pub type ExecuteRequest =
    for<'a> fn(&'a AuditContext, &'a ApprovalRequest) -> BoxFuture<'a, AppResult<()>>;

pub async fn advance(app: &Arc<AppState>, id: i64, execute: ExecuteRequest) -> AppResult<Next> {
    let request = ApprovalRequest::from_row(&app.db.one(ApprovalRequest::select(id)).await?)?;
    if !request.is_open() {
        return Ok(Next::Done);
    }
    let is_due = request.state == RequestState::Approved
        && !matches!(request.effect, RequestedAction::Export { .. });
    if is_due && let Some(target) = &request.target_id {
        match previous_attempt(app, request.work().name(), target).await? {
            PreviousAttempt::Succeeded => {
                return close(app, &request, RequestState::Done, None).await;
            }
            PreviousAttempt::Unsettled => return Ok(Next::after(SETTLING_MS)),
            PreviousAttempt::Nothing => {}
        }
    }
    if request.has_expired() {
        return close(app, &request, RequestState::Expired, None).await;
    }
    let void = request
        .why_void(&mut app.db.write().await?, &app.config)
        .await?;
    if void.is_some() {
        return close(app, &request, RequestState::Void, void).await;
    }
    let kind = if is_due {
        AccessKind::Write
    } else {
        AccessKind::Read
    };
    let requester = (request.requester_id.as_str(), request.effect.role());
    let Some(mut context) =
        AuditContext::on_behalf_of(app, requester, kind, request.work()).await?
    else {
        return close(app, &request, RequestState::Void, Some(SPONSOR_LAPSED)).await;
    };
    if let Some(Baseline::Member(facts)) = &request.basis {
        context = context.with_preconditions(facts.clone());
    }
    if !is_due {
        return Ok(Next::At(request.expires_at.min(now_ms() + REVIEW_MS)));
    }
    match execute(&context, &request).await {
        Ok(()) => close(app, &request, RequestState::Done, None).await,
        Err(error) if error.is_retryable() => Err(error),
        Err(error) => close(app, &request, RequestState::Failed, Some(&error.message)).await,
    }
}

async fn close(
    app: &Arc<AppState>,
    request: &ApprovalRequest,
    state: RequestState,
    note: Option<&str>,
) -> AppResult<Next> {
    let entry = request
        .entry(Action::CloseRequest)
        .detail("state", state.name());
    let work = |mut tx, entry| async move {
        request.move_to(&mut tx, state, note).await?;
        Ok((tx, entry))
    };
    AuditContext::system(app)
        .write_local(entry.reason(note.unwrap_or_default()), work)
        .await?;
    Ok(Next::Done)
}
