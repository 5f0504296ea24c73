//! The pages of bulk actions.

use staffroom_model::{Action, AppResult, BulkDetail, BulkItem, BulkReport, BulkRuns, ItemState};
use staffroom_platform::audit::Entry;
use staffroom_platform::db::{self, Db, Row, Sql};
use staffroom_platform::paging::Paging;
use staffroom_platform::sql;

use crate::access::Staff;
use crate::bulk_runs::{load, select_recent_targets};
use crate::mirror::People;
use crate::policy::Target;

const RUNS_SHOWN: i64 = 30;

pub async fn runs(staff: &Staff) -> AppResult<BulkRuns> {
    let entry = Entry::new(Action::ViewBulk);
    staff.read(entry, |read| latest(staff, read.db())).await
}

async fn latest(staff: &Staff, db: &Db) -> AppResult<BulkRuns> {
    // Of those never started, only the viewer's own previews.
    let select = sql!(
        "SELECT id FROM bulk_runs WHERE started_at IS NOT NULL OR state = 'waiting'
         OR state = 'preview' AND owner_id = ? ORDER BY state <> 'running', id DESC LIMIT ?",
        staff.id(),
        RUNS_SHOWN
    );
    let mut runs = Vec::new();
    for row in db.all(select).await? {
        runs.push(load(db, row.number()?, &staff.viewer().zone).await?);
    }
    let allowance = u64::from(staff.config().bulk_per_day)
        .saturating_sub(db.count(select_recent_targets(staff.id(), 0)).await?);
    Ok(BulkRuns { runs, allowance })
}

/// A run and one page of its items. `show` names an [`ItemState`], or is blank for all.
pub async fn detail(
    staff: &Staff,
    id: i64,
    show: &str,
    cursors: (&str, &str),
) -> AppResult<BulkDetail> {
    Ok(report(staff, id, show, cursors).await?.detail)
}

/// The [`detail`], with why the run stopped and what the viewer may do with it.
pub async fn report(
    staff: &Staff,
    id: i64,
    show: &str,
    (after, before): (&str, &str),
) -> AppResult<BulkReport> {
    let entry = Entry::new(Action::ViewBulk).detail("bulk", id);
    let work = |db| async move {
        let run = load(db, id, &staff.viewer().zone).await?;
        let context = staff.context();
        context.permit(Action::ViewBulk, Target::BulkRun(&run))?;
        let paging = Paging::new(after, before, staff.viewer().preferences.page_size)?;
        let items = items(db, id, ItemState::from_parameter("show", show)?, &paging).await?;
        Ok(BulkReport {
            why_stopped: why_stopped(db, id).await?,
            start_blocked: context.why_not(Action::StartBulk, Target::BulkRun(&run)),
            cancel_blocked: context.why_not(Action::CancelBulk, Target::BulkRun(&run)),
            detail: BulkDetail {
                run,
                items: paging.page(items),
            },
        })
    };
    staff.read(entry, |read| work(read.db())).await
}

async fn why_stopped(db: &Db, id: i64) -> db::Result<Option<String>> {
    let select = sql!("SELECT stopped_because FROM bulk_runs WHERE id = ?", id);
    db.one(select).await?.get("stopped_because")
}

async fn items(
    db: &Db,
    id: i64,
    state: Option<ItemState>,
    paging: &Paging<i64>,
) -> db::Result<Vec<(i64, BulkItem)>> {
    let (comparison, direction) = paging.walk(false);
    let conditions = [
        state.map(|state| sql!("state = ?", state.name())),
        paging
            .cursor
            .map(|place| sql!("place").then(sql!(comparison)).then(sql!("?", place))),
    ];
    let select = sql!("SELECT * FROM bulk_items WHERE run_id = ?", id)
        .then(Sql::and(conditions.into_iter().flatten()))
        .then(sql!("ORDER BY place"))
        .then(sql!(direction))
        .then(paging.limit());
    let rows = db.all(select).await?;
    let ids: Vec<Option<String>> = rows
        .iter()
        .map(|row| row.get("user_id"))
        .collect::<db::Result<_>>()?;
    let people = People::with_ids(db, ids.iter().filter_map(Option::as_deref).collect()).await?;
    let item = |(row, id): (&Row, &Option<String>)| {
        let item = BulkItem {
            state: row.choice("state", ItemState::from_name)?,
            person: id.as_deref().map(|id| people.person(id)),
            given: row.get("given")?,
            note: row.get("note")?,
        };
        Ok((row.get("place")?, item))
    };
    rows.iter().zip(&ids).map(item).collect()
}
