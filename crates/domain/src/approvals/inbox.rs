//! The approvals page.

use staffroom_model::{Action, AppResult, Inbox, Person, RequestRow, RequestState};
use staffroom_platform::audit::Entry;
use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

use super::request::ApprovalRequest;
use super::requested_action::RequestedAction;
use crate::access::Staff;
use crate::mirror::People;

const CLOSED_SHOWN: i64 = 50;

pub async fn inbox(staff: &Staff) -> AppResult<Inbox> {
    let entry = Entry::new(Action::ViewApprovals);
    staff.read(entry, |read| gather(staff, read.db())).await
}

async fn gather(staff: &Staff, db: &Db) -> AppResult<Inbox> {
    let select = sql!(
        "SELECT * FROM requests WHERE state IN ('pending', 'approved')
         OR id IN (SELECT id FROM requests ORDER BY id DESC LIMIT ?) ORDER BY id DESC",
        CLOSED_SHOWN
    );
    let rows = db.all(select).await?;
    let mut requests: Vec<ApprovalRequest> = rows
        .iter()
        .map(ApprovalRequest::from_row)
        .collect::<db::Result<_>>()?;
    requests.sort_by_key(|request| !request.is_open());
    let targets = requests
        .iter()
        .filter_map(|request| request.target_id.as_deref());
    let people = People::with_ids(db, targets.collect()).await?;
    Ok(Inbox {
        requests: requests
            .into_iter()
            .map(|request| row(staff, &people, request))
            .collect(),
        guarded: staff.config().guarded.clone(),
    })
}

fn row(staff: &Staff, people: &People, request: ApprovalRequest) -> RequestRow {
    let zone = &staff.viewer().zone;
    let is_own = request.requester_id == staff.id();
    RequestRow {
        id: request.id,
        state: request.state,
        effect: request.describe(zone),
        target: request
            .target_id
            .as_deref()
            .map(|id| match &request.effect {
                RequestedAction::DeleteOrganization { name, .. } => Person {
                    name: Some(name.clone()),
                    ..Person::unknown(id.to_owned())
                },
                _ => people.person(id),
            }),
        // Only its owner may see the preview of a bulk action that was turned down.
        bulk: request
            .effect
            .bulk_run()
            .filter(|_| is_own || request.is_open() || request.state == RequestState::Done),
        download: match &request.effect {
            RequestedAction::Export { list, query, .. }
                if is_own && request.state == RequestState::Approved =>
            {
                Some(list.address(query))
            }
            _ => None,
        },
        blocked: staff
            .context()
            .why_not(Action::ApproveRequest, request.target(staff.config())),
        asked: zone.moment(request.created_at),
        expires: zone.moment(request.expires_at),
        is_own,
        reason: request.reason,
        requester: request.requester_email,
        decider: request.decider_email,
        note: request.note,
    }
}
