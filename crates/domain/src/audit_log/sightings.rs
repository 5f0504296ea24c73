//! Who was shown one user, when and where.

use staffroom_model::{Action, AppResult, LogQuery, Page, Sighting, Sightings, input};
use staffroom_platform::audit::{Entry, Record};
use staffroom_platform::clock::Zone;
use staffroom_platform::db::{self, Db};
use staffroom_platform::paging::Paging;

use crate::access::Staff;
use crate::audit_search::AuditSearch;
use crate::audit_search::seen::Coverage;

pub async fn sightings(
    staff: &Staff,
    user_id: &str,
    (after, before): (&str, &str),
) -> AppResult<Sightings> {
    let viewer = staff.viewer();
    let work = |db| async move {
        let paging = Paging::new(after, before, viewer.preferences.page_size)?;
        sightings_of(db, &viewer.zone, user_id, paging).await
    };
    let entry = Entry::new(Action::ListSeen).target(user_id);
    staff.read(entry, |reading| work(reading.db())).await
}

/// One page of them. The caller records the read.
pub async fn sightings_of(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    paging: Paging<(i64, i64)>,
) -> AppResult<Sightings> {
    input::user_id(user_id)?;
    let query = LogQuery {
        seen: user_id.to_owned(),
        ..LogQuery::default()
    };
    let search = AuditSearch::of(db, query, zone, None).await?;
    let Page {
        rows,
        next,
        previous,
    } = search.page(db, paging).await?;
    let sighting = |record: &Record| Sighting {
        seq: record.seq,
        time: zone.moment(record.time),
        by: record.actor().to_owned(),
        place: Action::from_name(&record.action)
            .map_or(&*record.action, |action| action.label())
            .to_owned(),
        is_direct: record.target_id.as_deref() == Some(user_id),
        reason: record.reason().map(str::to_owned),
    };
    Ok(Sightings {
        page: Page {
            rows: rows.iter().map(sighting).collect(),
            next,
            previous,
        },
        complete_after: complete_after(db).await?.map(|time| zone.moment(time)),
    })
}

/// The time up to which only the reads of a user's own page are known.
pub(super) async fn complete_after(db: &Db) -> db::Result<Option<i64>> {
    Ok(db.state::<Coverage>().await?.complete_after)
}
