//! Approving, rejecting and withdrawing a request.

use std::time::Duration;

use staffroom_model::{Action, AppError, AppResult, ErrorCode, RequestState, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::db::Tx;
use staffroom_platform::sql;

use super::request::ApprovalRequest;
use super::requested_action::RequestedAction;
use crate::access::{PreviousAttempt, Staff, previous_attempt_within};
use crate::bulk_runs;

const OUTCOME_PATIENCE: Duration = Duration::from_secs(5);
const OUTCOME_POLL: Duration = Duration::from_millis(50);

/// Approves a request, then waits briefly for its job, to tell the approver if that failed.
pub async fn approve(staff: &Staff, id: i64, reason: &str) -> AppResult<()> {
    decide(
        staff,
        id,
        reason,
        Action::ApproveRequest,
        RequestState::Approved,
    )
    .await?;
    let outcome = async {
        loop {
            let request = ApprovalRequest::from_row(
                &staff
                    .context()
                    .unaudited_db()
                    .one(ApprovalRequest::select(id))
                    .await?,
            )?;
            match (request.state, request.effect) {
                (RequestState::Done, _) | (_, RequestedAction::Export { .. }) => return Ok(()),
                (RequestState::Approved, _) => tokio::time::sleep(OUTCOME_POLL).await,
                _ => {
                    let message =
                        "It was approved, but could not be carried out. The request says why.";
                    return Err(AppError::new(ErrorCode::Conflict, message));
                }
            }
        }
    };
    tokio::time::timeout(OUTCOME_PATIENCE, outcome)
        .await
        .unwrap_or(Ok(()))
}

pub async fn reject(staff: &Staff, id: i64, reason: &str) -> AppResult<()> {
    decide(
        staff,
        id,
        reason,
        Action::RejectRequest,
        RequestState::Rejected,
    )
    .await
}

/// Moves a request to approved or rejected. Only a rejection needs a reason.
async fn decide(
    staff: &Staff,
    id: i64,
    reason: &str,
    action: Action,
    state: RequestState,
) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let has_reason = state == RequestState::Rejected || !reason.trim().is_empty();
        let note = has_reason.then(|| input::reason(reason)).transpose()?;
        let request = ApprovalRequest::within(&mut tx, id).await?;
        staff
            .context()
            .permit(action, request.target(staff.config()))?;
        if state == RequestState::Approved {
            sponsor(&mut tx, staff, &request).await?;
        } else {
            must_not_have_run(&mut tx, &request).await?;
        }
        request.move_to(&mut tx, state, note.as_deref()).await?;
        let sign = "UPDATE requests SET decider_email = ? WHERE id = ?";
        tx.execute(sql!(sign, staff.context().label(), id)).await?;
        Ok((tx, request.entry(action).reason(reason)))
    };
    staff
        .context()
        .write_local(
            Entry::new(action).detail("request", id).reason(reason),
            work,
        )
        .await
}

pub async fn withdraw(staff: &Staff, id: i64) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let request = ApprovalRequest::within(&mut tx, id).await?;
        staff
            .context()
            .permit(Action::WithdrawRequest, request.target(staff.config()))?;
        must_not_have_run(&mut tx, &request).await?;
        request
            .move_to(&mut tx, RequestState::Withdrawn, None)
            .await?;
        Ok((tx, request.entry(Action::WithdrawRequest)))
    };
    staff
        .context()
        .write_local(
            Entry::new(Action::WithdrawRequest).detail("request", id),
            work,
        )
        .await
}

/// Adds the approver as a sponsor, unless the request is closed, expired or void.
async fn sponsor(tx: &mut Tx, approver: &Staff, request: &ApprovalRequest) -> AppResult<()> {
    request.must_be_pending()?;
    if let Some(why) = request.why_void(tx, approver.config()).await? {
        return Err(AppError::new(
            ErrorCode::Conflict,
            format!("This request is void. {why}"),
        ));
    }
    tx.execute(
        request
            .work()
            .add_sponsor(approver.id(), Some(Action::ApproveRequest.required_role())),
    )
    .await?;
    Ok(())
}

/// Refuses unless the request can still be cancelled: it is pending, or approved but not started.
async fn must_not_have_run(tx: &mut Tx, request: &ApprovalRequest) -> AppResult<()> {
    if request.state != RequestState::Approved {
        return request.must_be_pending();
    }
    let has_begun = match (&request.target_id, request.effect.bulk_run()) {
        (Some(target), _) => {
            previous_attempt_within(tx, request.work().name(), target).await?
                != PreviousAttempt::Nothing
        }
        (None, Some(run)) => !bulk_runs::is_waiting(tx, run).await?,
        (None, None) => false,
    };
    refuse_if(
        has_begun,
        ErrorCode::Conflict,
        "It is too late: this request is being carried out.",
    )
}
