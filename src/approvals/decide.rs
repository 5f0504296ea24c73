//! The second person's part, and withdrawal by the first.

use std::time::Duration;

use super::effect::Effect;
use super::request::Request;
use crate::access::Staff;
use crate::audit::Entry;
use crate::model::{Action, AppError, AppResult, ErrorCode, RequestState, Role, input, refuse_if};
use crate::sql;

const OUTCOME_PATIENCE: Duration = Duration::from_secs(5);
const OUTCOME_POLL: Duration = Duration::from_millis(50);

pub fn may_decide(staff: &Staff, request: &Request) -> AppResult<()> {
    let own = "You asked for this, so another admin has to decide it.";
    refuse_if(
        request.requester_id == staff.id(),
        ErrorCode::SelfAction,
        own,
    )?;
    let is_target = request.target_id.as_deref() == Some(staff.id());
    refuse_if(
        is_target,
        ErrorCode::SelfAction,
        "This is about you, so another admin has to decide it.",
    )?;
    staff.role().covers(Role::Admin)
}

/// A job carries it out. This waits a little for that, to tell the approver if it went wrong.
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
            let request = Request::from_row(
                &staff
                    .caller()
                    .for_routing()
                    .one(Request::select(id))
                    .await?,
            )?;
            match (request.state, request.effect) {
                (RequestState::Done, _) | (_, Effect::Export { .. }) => return Ok(()),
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

/// Only a rejection needs a reason.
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
        let request = Request::within(&mut tx, id).await?;
        may_decide(staff, &request).and(request.must_be_pending())?;
        request.move_to(&mut tx, state, note.as_deref()).await?;
        let sign = "UPDATE requests SET decider_email = ? WHERE id = ?";
        tx.execute(sql!(sign, staff.caller().label(), id)).await?;
        Ok((tx, request.entry(action).reason(reason)))
    };
    staff
        .caller()
        .change(
            Entry::new(action).detail("request", id).reason(reason),
            work,
        )
        .await
}

pub async fn withdraw(staff: &Staff, id: i64) -> AppResult<()> {
    let work = |mut tx, _| async move {
        let request = Request::within(&mut tx, id).await?;
        let is_anothers = request.requester_id != staff.id();
        refuse_if(
            is_anothers,
            ErrorCode::Forbidden,
            "Only whoever asked can withdraw a request.",
        )?;
        request.must_be_pending()?;
        request
            .move_to(&mut tx, RequestState::Withdrawn, None)
            .await?;
        Ok((tx, request.entry(Action::WithdrawRequest)))
    };
    staff
        .caller()
        .change(
            Entry::new(Action::WithdrawRequest).detail("request", id),
            work,
        )
        .await
}
