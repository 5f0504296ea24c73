//! After a restore, work that was about to run waits for approval again.

use staffroom_model::{AppResult, RequestState};
use staffroom_platform::config::Config;
use staffroom_platform::db::Tx;
use staffroom_platform::sql;

use super::request::{ApprovalRequest, NewRequest};
use super::requested_action::RequestedAction;
use crate::bulk_runs;

const NOTE: &str =
    "The database was restored from a backup. This may have been done or called off since then.";

/// Returns every approved request to pending, and counts them.
pub async fn reopen_approved(tx: &mut Tx) -> AppResult<usize> {
    let approved = tx
        .all(sql!("SELECT * FROM requests WHERE state = 'approved'"))
        .await?;
    for row in &approved {
        let request = ApprovalRequest::from_row(row)?;
        request
            .move_to(tx, RequestState::Pending, Some(NOTE))
            .await?;
        let unsign = "UPDATE requests SET decider_email = NULL WHERE id = ?";
        tx.execute(sql!(unsign, request.id)).await?;
        let work = request.work();
        for sponsor in work.sponsors_within(tx).await? {
            if sponsor.role.is_some() && sponsor.user_id != request.requester_id {
                tx.execute(work.remove_sponsor(&sponsor.user_id)).await?;
            }
        }
    }
    Ok(approved.len())
}

/// Pauses every running bulk action, creates a request in its owner's name to resume it, and counts
/// them.
pub async fn hold_bulk_actions(tx: &mut Tx, config: &Config) -> AppResult<usize> {
    let paused = bulk_runs::pause_all(tx).await?;
    for (run, users) in &paused {
        let request = NewRequest {
            effect: RequestedAction::ResumeBulk {
                run: run.id,
                action: run.action,
                users: *users,
            },
            basis: None,
            target_id: None,
            reason: run.reason.as_deref().unwrap_or_default(),
            requester_id: &run.owner_id,
            requester_email: &run.owner_email,
            note: Some(NOTE),
        };
        request.create(tx, config).await?;
    }
    Ok(paused.len())
}
