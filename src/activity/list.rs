//! Pages of entries, single entries, and the latest of a kind.

use super::{Selection, rows};
use crate::access::Staff;
use crate::audit::{Entry, Record};
use crate::clock::Zone;
use crate::db::{self, Db, Sql};
use crate::paging::Paging;
use crate::sql;
use staffroom_model::{Action, AppError, AppResult, AuditQuery, AuditRow, ErrorCode, Page};

pub async fn list(staff: &Staff, query: &AuditQuery) -> AppResult<Page<AuditRow>> {
    let entry = Entry::new(Action::ViewAuditLog).filtered_by(&query.filters());
    staff
        .caller()
        .read(entry, |reading| find(staff, reading.db(), query))
        .await
}

async fn find(staff: &Staff, db: &Db, query: &AuditQuery) -> AppResult<Page<AuditRow>> {
    let viewer = staff.viewer();
    let paging = Paging::new(&query.after, &query.before, viewer.preferences.page_size)?;
    let selection = Selection::of(db, query, &viewer.zone, None).await?;
    let Page {
        rows: records,
        next,
        previous,
    } = selection.page(db, paging).await?;
    Ok(Page {
        rows: rows(db, &viewer.zone, records).await?,
        next,
        previous,
    })
}

/// An intent's number leads to its outcome, once there is one.
pub async fn entry(staff: &Staff, seq: i64) -> AppResult<AuditRow> {
    let entry = Entry::new(Action::ViewAuditLog).detail("entry", seq);
    staff
        .caller()
        .read(entry, |reading| one(staff, reading.db(), seq))
        .await
}

async fn one(staff: &Staff, db: &Db, seq: i64) -> AppResult<AuditRow> {
    let select = Record::select().then(sql!(
        "WHERE a.seq = COALESCE((SELECT MIN(o.seq) FROM audit_log i JOIN audit_log o
         ON o.target_id = i.target_id AND o.seq > i.seq AND o.intent_seq = i.seq
         WHERE i.seq = ? AND i.outcome = 'intent'), ?)",
        seq,
        seq
    ));
    let records = Record::from_rows(db.all(select).await?)?;
    let missing = || AppError::new(ErrorCode::NotFound, "There is no such entry.");
    rows(db, &staff.viewer().zone, records)
        .await?
        .pop()
        .ok_or_else(missing)
}

/// The latest successes among these actions, newest first.
pub async fn latest(
    db: &Db,
    zone: &Zone,
    actions: &[Action],
    limit: i64,
) -> db::Result<Vec<AuditRow>> {
    // One walk per action, as a single one would wade through all the reads in between.
    let newest = |action: &Action| {
        sql!(
            "SELECT seq FROM (SELECT seq FROM audit_log WHERE action = ? AND outcome = 'success'
             ORDER BY time DESC, seq DESC LIMIT ?) AS newest",
            action.name(),
            limit
        )
    };
    let select = Record::select()
        .then(sql!("WHERE a.seq IN ("))
        .then(Sql::join(actions.iter().map(newest), "UNION ALL"))
        .then(sql!(") ORDER BY a.seq DESC LIMIT ?", limit));
    rows(db, zone, Record::from_rows(db.all(select).await?)?).await
}
