//! Finds and uses up an approved export request, which allows its requester one download.

use staffroom_model::{AppError, AppResult, ErrorCode, Exportable, RequestState};
use staffroom_platform::db::{Db, Row, Sql, Tx};
use staffroom_platform::sql;

use super::request::ApprovalRequest;
use super::requested_action::{Baseline, RequestedAction};
use crate::access::Staff;

/// The id and baseline of the staff member's approved request for exactly this export. Asks Clerk
/// whether the approver still has access.
pub async fn approved_export(
    db: &Db,
    staff: &Staff,
    list: Exportable,
    query: &str,
) -> AppResult<(i64, Baseline)> {
    let request = matching(db.all(select_approved(staff)).await?, staff, list, query)?;
    match (
        staff.context().sponsors_are_valid(&request.work()).await?,
        request.basis,
    ) {
        (true, Some(basis)) => Ok((request.id, basis)),
        _ => Err(unapproved()),
    }
}

/// Uses up this person's approved request for exactly this export, and returns its number.
pub async fn spend_export(
    tx: &mut Tx,
    staff: &Staff,
    list: Exportable,
    query: String,
) -> AppResult<i64> {
    let request = matching(tx.all(select_approved(staff)).await?, staff, list, &query)?;
    if request.why_void(tx, staff.config()).await?.is_some() {
        return Err(unapproved());
    }
    request.move_to(tx, RequestState::Done, None).await?;
    Ok(request.id)
}

fn select_approved(staff: &Staff) -> Sql {
    sql!(
        "SELECT * FROM requests WHERE state = 'approved' AND requester_id = ?",
        staff.id()
    )
}

fn matching(
    approved: Vec<Row>,
    staff: &Staff,
    list: Exportable,
    query: &str,
) -> AppResult<ApprovalRequest> {
    let wanted = RequestedAction::Export {
        list,
        query: query.to_owned(),
        zone: staff.viewer().zone.name().to_owned(),
    };
    for row in approved {
        let request = ApprovalRequest::from_row(&row)?;
        if request.effect == wanted && !request.has_expired() {
            return Ok(request);
        }
    }
    Err(unapproved())
}

fn unapproved() -> AppError {
    let message = "This export needs a second admin's approval, which is good for one download. \
                   Ask for it on the list's page.";
    AppError::new(ErrorCode::ApprovalRequired, message)
}
