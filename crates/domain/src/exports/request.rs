//! Asks a second admin to allow an export.

use staffroom_model::{
    Action, AppResult, AwaitingApproval, ErrorCode, Exportable, LogQuery, SensitiveStep, UserQuery,
    input, refuse_if,
};
use staffroom_platform::audit::{self, Entry};
use staffroom_platform::clock::{DAY_MS, now_ms};

use super::snapshot;
use crate::access::Staff;
use crate::approvals::{self, Baseline, RequestedAction, lifetime_ms};
use crate::audit_search::{self, AuditSearch, within_mask};
use crate::policy::{Decision, Target};
use crate::user_search::{self, UserSearch};

/// Requests approval for an export. `query` is the list's query string, and approval releases only
/// what it selects at this moment.
pub async fn request(
    staff: &Staff,
    list: Exportable,
    query: &str,
    reason: &str,
) -> AppResult<Option<AwaitingApproval>> {
    let zone = &staff.viewer().zone;
    let propose = |db| async move {
        refuse_if(
            staff.context().decide(list.action(), Target::None)? == Decision::Now,
            ErrorCode::NoChange,
            "Exports need no approval here. Download it from its page.",
        )?;
        let (query, basis) = match list {
            Exportable::Users => {
                let query = user_search::checked(
                    staff,
                    UserQuery::parse(input::filters(query, UserQuery::FIELDS)?),
                )?;
                // A download can start just before the request expires.
                let kept_until = now_ms() + lifetime_ms(staff.config()) + DAY_MS;
                let basis =
                    snapshot::take(db, UserSearch::read(staff, &query)?, kept_until).await?;
                (query.query_string(), basis)
            }
            Exportable::AuditLog => {
                let query = audit_search::checked(LogQuery::parse(input::filters(
                    query,
                    LogQuery::FIELDS,
                )?))?;
                let last_seq = audit::last_seq(db).await?;
                let search =
                    AuditSearch::of(db, within_mask(staff, &query)?, zone, Some(last_seq)).await?;
                let rows = search.count(db).await?;
                (query.query_string(), Baseline::Entries { last_seq, rows })
            }
        };
        let zone = zone.name().to_owned();
        Ok((
            db.write().await?,
            RequestedAction::Export { list, query, zone },
            Some(basis),
        ))
    };
    approvals::request(staff, None, reason, propose).await
}

/// Refuses if a download would now be refused for want of a fresh factor. A link cannot ask for
/// one, so the page calls this first.
pub async fn check_factor(staff: &Staff) -> AppResult<()> {
    let check = |_| async { staff.context().require_fresh_factor(SensitiveStep::Export) };
    staff.read(Entry::new(Action::ViewStatus), check).await
}
