//! The overview's figures, chart and feeds.

use jiff::ToSpan;
use jiff::civil::Date;
use staffroom_model::{
    Action, ActiveWithin, AppResult, DayCount, JoinedWithin, Overview, ProfileUpdate,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

use crate::access::Staff;
use crate::mirror::{self, counts, staff_condition};
use crate::rows::{latest_audit_rows, user_rows};
use crate::user_search::{active_since, first_day};

const CHART_DAYS: i32 = 90;
const FEED_LENGTH: i64 = 10;

pub async fn overview(staff: &Staff) -> AppResult<Overview> {
    let entry = Entry::new(Action::ViewOverview);
    staff.read(entry, |read| gather(staff, read.db())).await
}

async fn gather(staff: &Staff, db: &Db) -> AppResult<Overview> {
    let zone = staff.viewer().zone.clone();
    let now = now_ms();
    let today = zone.day_of(now);
    let staff_count = sql!("SELECT COUNT(*) FROM users u WHERE")
        .then(staff_condition(&staff.config().staff_domains));
    let mut active = Vec::new();
    for &period in ActiveWithin::ALL {
        active.push((
            period,
            counts::active_since(db, active_since(period, now)).await?,
        ));
    }
    let days = sign_ups(db, &zone, today).await?;
    let joined = |&period: &JoinedWithin| {
        let within = days
            .iter()
            .filter(|(day, _)| *day >= first_day(period, today));
        (period, within.map(|(_, count)| count).sum())
    };
    let newest = sql!(
        "SELECT profile FROM users ORDER BY ordinal DESC LIMIT ?",
        FEED_LENGTH
    );
    Ok(Overview {
        total: counts::total(db).await?,
        staff: db.count(staff_count).await?,
        active,
        joined: JoinedWithin::ALL.iter().map(joined).collect(),
        sign_ups: days
            .iter()
            .map(|&(day, count)| DayCount {
                day: day.to_string(),
                count,
            })
            .collect(),
        newest_users: user_rows(
            db,
            staff.config(),
            &zone,
            &mirror::summaries(db, newest).await?,
        )
        .await?,
        staff_actions: latest_audit_rows(db, &zone, Action::CHANGES, FEED_LENGTH).await?,
        profile_updates: profile_updates(db, &zone).await?,
    })
}

/// The number of sign-ups on each day of the chart, oldest first.
async fn sign_ups(db: &Db, zone: &Zone, today: Date) -> db::Result<Vec<(Date, u64)>> {
    let days: Vec<Date> = (0..CHART_DAYS)
        .rev()
        .map(|ago| today.saturating_sub(ago.days()))
        .collect();
    let midnights: Vec<i64> = days.iter().map(|&day| zone.start_of(day)).collect();
    Ok(days
        .into_iter()
        .zip(counts::joined(db, &midnights).await?)
        .collect())
}

async fn profile_updates(db: &Db, zone: &Zone) -> db::Result<Vec<ProfileUpdate>> {
    let select = sql!(
        "SELECT p.time, p.fields, u.profile
         FROM (SELECT * FROM user_updates ORDER BY id DESC LIMIT ?) p
         JOIN users u ON u.id = p.user_id ORDER BY p.time DESC, p.id DESC",
        FEED_LENGTH
    );
    let update = |row: &db::Row| {
        Ok(ProfileUpdate {
            person: mirror::summary(row)?.person(),
            fields: row.json("fields")?,
            time: zone.moment(row.get("time")?),
        })
    };
    db.all(select).await?.iter().map(update).collect()
}
