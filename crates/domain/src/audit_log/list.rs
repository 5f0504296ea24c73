//! Pages of entries, and single entries.

use staffroom_model::{
    Action, AppError, AppResult, AuditLog, AuditQuery, AuditRow, ErrorCode, LogQuery, Page,
};
use staffroom_platform::audit::{Entry, history};
use staffroom_platform::db::Db;
use staffroom_platform::paging::Paging;

use super::integrity::findings;
use super::sightings::complete_after;
use crate::access::Staff;
use crate::audit_search::{AuditSearch, within_mask};
use crate::rows::audit_rows;

pub async fn list(staff: &Staff, query: &AuditQuery) -> AppResult<Page<AuditRow>> {
    let query = &LogQuery::from(query);
    let entry = Entry::new(Action::ViewAuditLog).filtered_by(&query.filters());
    staff
        .read(entry, |reading| find(staff, reading.db(), query))
        .await
}

/// A page of entries with the result of the last verification, recorded as one read.
pub async fn list_with_integrity(staff: &Staff, query: &LogQuery) -> AppResult<AuditLog> {
    let entry = Entry::new(Action::ViewAuditLog).filtered_by(&query.filters());
    let work = |db| async move {
        let (entries, integrity) =
            tokio::try_join!(find(staff, db, query), findings(db, &staff.viewer().zone))?;
        let complete_after = match query.seen.trim() {
            "" => None,
            _ => complete_after(db)
                .await?
                .map(|time| staff.viewer().zone.moment(time)),
        };
        Ok(AuditLog {
            entries,
            integrity,
            complete_after,
        })
    };
    staff.read(entry, |reading| work(reading.db())).await
}

async fn find(staff: &Staff, db: &Db, query: &LogQuery) -> AppResult<Page<AuditRow>> {
    let viewer = staff.viewer();
    let paging = Paging::new(&query.after, &query.before, viewer.preferences.page_size)?;
    let search = AuditSearch::of(db, within_mask(staff, query)?, &viewer.zone, None).await?;
    let Page {
        rows: records,
        next,
        previous,
    } = search.page(db, paging).await?;
    Ok(Page {
        rows: audit_rows(db, &viewer.zone, records).await?,
        next,
        previous,
    })
}

/// One entry, by its number. An intent's number leads to its outcome, once there is one.
pub async fn entry(staff: &Staff, seq: i64) -> AppResult<AuditRow> {
    let entry = Entry::new(Action::ViewAuditLog).detail("entry", seq);
    staff
        .read(entry, |reading| one(staff, reading.db(), seq))
        .await
}

async fn one(staff: &Staff, db: &Db, seq: i64) -> AppResult<AuditRow> {
    let records = history::find_outcome(db, seq).await?.into_iter().collect();
    let missing = || AppError::new(ErrorCode::NotFound, "There is no such entry.");
    audit_rows(db, &staff.viewer().zone, records)
        .await?
        .pop()
        .ok_or_else(missing)
}
