//! Creates a request for approval, on behalf of a feature.

use serde_json::json;
use staffroom_model::{Action, AppResult, AwaitingApproval, ErrorCode, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::db::{Db, Tx};
use staffroom_platform::sql;

use super::request::NewRequest;
use super::requested_action::{Baseline, RequestedAction};
use crate::access::Staff;
use crate::auth::RoleAssignment;
use crate::mirror;
use crate::policy::{Target, UserState};

/// The action to request and its baseline, with the open transaction in which they were checked.
pub type Proposal = (Tx, RequestedAction, Option<Baseline>);

/// Opens a transaction and loads the user's state. Refuses what the policy would refuse even after
/// approval.
pub async fn begin_checked_request(
    staff: &Staff,
    db: &Db,
    action: Action,
    user_id: &str,
) -> AppResult<(Tx, UserState)> {
    let mut tx = db.write().await?;
    let user = mirror::find_within(&mut tx, user_id).await?;
    let state = UserState::within(&mut tx, user).await?;
    staff.context().decide(action, Target::User(&state))?;
    Ok((tx, state))
}

/// Creates an approval request. `propose` returns the action to request, or refuses one that could
/// not be executed later.
pub async fn request<'a, F>(
    staff: &'a Staff,
    target_id: Option<&str>,
    reason: &str,
    propose: impl FnOnce(&'a Db) -> F,
) -> AppResult<Option<AwaitingApproval>>
where
    F: Future<Output = AppResult<Proposal>>,
{
    let attempt = Entry::new(Action::RequestApproval)
        .user_or_organization(target_id.unwrap_or_default())
        .reason(reason);
    let work = |db, _| async move {
        let reason = input::reason(reason)?;
        let (mut tx, effect, basis) = propose(db).await?;
        staff.context().require_fresh_factor(effect.step())?;
        let open = sql!("SELECT id FROM requests WHERE state IN ('pending', 'approved') AND");
        let same = match target_id {
            Some(id) => sql!("target_id = ?", id),
            None => sql!(
                "effect = ? AND requester_id = ?",
                json!(effect).to_string(),
                staff.id()
            ),
        };
        refuse_if(
            tx.finds(open.then(same)).await?,
            ErrorCode::Conflict,
            "A request for this is already open. See Approvals.",
        )?;
        // Check the role in this transaction: a demotion just before it could not lapse this
        // sponsor.
        RoleAssignment::within(&mut tx, staff.id())
            .await?
            .role(staff.config())
            .covers(effect.role())?;
        let request = NewRequest {
            effect,
            basis,
            target_id,
            reason: &reason,
            requester_id: staff.id(),
            requester_email: staff.context().label(),
            note: None,
        };
        let request = request.create(&mut tx, staff.config()).await?;
        let entry = request.entry(Action::RequestApproval).reason(&reason);
        Ok((
            tx,
            entry,
            AwaitingApproval {
                request: request.id,
            },
        ))
    };
    let (_, waiting) = staff.context().read_then_write(attempt, work).await?;
    Ok(Some(waiting))
}
