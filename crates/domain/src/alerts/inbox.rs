//! The alerts page. Each admin marks alerts as read for themselves alone.

use staffroom_model::{Action, AlertKind, AlertRow, AppResult, Page, Topic};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::db::{self, Db, Row, Sql, Tx};
use staffroom_platform::paging::Paging;
use staffroom_platform::sql;

use super::Alert;
use crate::access::Staff;
use crate::mirror::People;

pub async fn list(staff: &Staff, cursors: (&str, &str)) -> AppResult<Page<AlertRow>> {
    let entry = Entry::new(Action::ListAlerts);
    staff
        .read(entry, |reading| gather(staff, reading.db(), cursors))
        .await
}

async fn gather(
    staff: &Staff,
    db: &Db,
    (after, before): (&str, &str),
) -> AppResult<Page<AlertRow>> {
    let viewer = staff.viewer();
    let paging = Paging::<i64>::new(after, before, viewer.preferences.page_size)?;
    let (comparison, direction) = paging.walk(true);
    let position = paging
        .cursor
        .map(|id| sql!("id").then(sql!(comparison)).then(sql!("?", id)));
    let select = sql!("SELECT * FROM alerts WHERE kind")
        .among(AlertKind::ALL.iter().map(|kind| kind.name()))
        .then(Sql::and(position))
        .then(sql!("ORDER BY id"))
        .then(sql!(direction))
        .then(paging.limit());
    let rows = db.all(select).await?;
    let alerts: Vec<Alert> = rows
        .iter()
        .map(Alert::from_row)
        .collect::<db::Result<_>>()?;
    let ids = alerts
        .iter()
        .flat_map(|alert| [&alert.actor_id, &alert.target_id]);
    let people = People::with_ids(db, ids.filter_map(Option::as_deref).collect()).await?;
    let last_read = db
        .number(sql!(
            "SELECT MAX(last_id) FROM alert_readers WHERE user_id = ?",
            staff.id()
        ))
        .await?;
    let shown = |(row, alert): (&Row, &Alert)| {
        let id = row.get("id")?;
        let shown = AlertRow {
            id,
            kind: alert.kind,
            time: viewer.zone.moment(alert.time),
            actor: alert.actor_id.as_deref().map(|id| people.person(id)),
            target: alert.target_id.as_deref().map(|id| people.person(id)),
            link: alert.link(),
            is_new: id > last_read,
            undelivered: row.get("last_error")?,
        };
        Ok((id, shown))
    };
    Ok(paging.page(
        rows.iter()
            .zip(&alerts)
            .map(shown)
            .collect::<db::Result<_>>()?,
    ))
}

/// Marks the alerts up to this one as read, so that one which came meanwhile stays new.
pub async fn dismiss(staff: &Staff, through: i64) -> AppResult<()> {
    let work = |mut tx: Tx, entry: Entry| async move {
        let last = tx
            .number(sql!("SELECT MAX(id) FROM alerts WHERE id <= ?", through))
            .await?;
        let mark = "INSERT INTO alert_readers (user_id, last_id) VALUES (?, ?)
            ON CONFLICT (user_id) DO UPDATE SET last_id = excluded.last_id
            WHERE excluded.last_id > alert_readers.last_id";
        tx.execute(sql!(mark, staff.id(), last)).await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry.detail("through", last)))
    };
    staff
        .context()
        .write_local(Entry::new(Action::DismissAlerts), work)
        .await
}
