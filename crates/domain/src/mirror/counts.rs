//! Running counts of the mirrored users, so that no figure needs a scan.

use std::collections::BTreeMap;

use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db, Sql, Tx};
use staffroom_platform::sql;

/// The width of a count's time bucket. Every zone's midnight falls on a quarter of an hour.
const QUARTER_MS: i64 = 900_000;

fn quarter_of(time: i64) -> i64 {
    time / QUARTER_MS * QUARTER_MS
}

/// What a transaction adds to each count.
#[derive(Default)]
pub(super) struct Deltas(BTreeMap<(&'static str, i64), i64>);

impl Deltas {
    pub fn add(&mut self, user: &User, delta: i64) {
        let counts = [
            ("all", 0),
            ("joined", quarter_of(user.created_at)),
            ("active", quarter_of(user.last_active_at.unwrap_or(0))),
        ];
        for count in counts {
            *self.0.entry(count).or_default() += delta;
        }
    }

    pub async fn apply(mut self, tx: &mut Tx) -> db::Result<()> {
        self.0.retain(|_, delta| *delta != 0);
        if self.0.is_empty() {
            return Ok(());
        }
        let left: Vec<i64> = self
            .0
            .iter()
            .filter(|((kind, _), delta)| *kind == "active" && **delta < 0)
            .map(|((_, time), _)| *time)
            .collect();
        let rows = self
            .0
            .into_iter()
            .map(|((kind, time), delta)| sql!("(?, ?, ?)", kind, time, delta));
        let upsert = sql!("INSERT INTO user_counts (kind, time, users) VALUES")
            .then(Sql::join(rows, ","))
            .then(sql!(
                "ON CONFLICT (kind, time) DO UPDATE SET users = user_counts.users + excluded.users"
            ));
        tx.execute(upsert).await?;
        if !left.is_empty() {
            let emptied = "DELETE FROM user_counts WHERE kind = 'active' AND users = 0 AND time";
            tx.execute(sql!(emptied).among(left)).await?;
        }
        Ok(())
    }
}

pub async fn total(db: &Db) -> db::Result<u64> {
    db.count(sql!("SELECT users FROM user_counts WHERE kind = 'all'"))
        .await
}

/// Counts the users active since `time`, exactly. Those before the next whole quarter of an hour
/// are counted from the index of `users`.
pub async fn active_since(db: &Db, time: i64) -> db::Result<u64> {
    let whole = quarter_of(time.saturating_add(QUARTER_MS - 1));
    db.count(sql!(
        "SELECT (SELECT COUNT(*) FROM users WHERE active_at >= ? AND active_at < ?)
              + (SELECT CAST(COALESCE(SUM(users), 0) AS BIGINT) FROM user_counts
                 WHERE kind = 'active' AND time >= ?)",
        time,
        whole,
        whole,
    ))
    .await
}

/// How many signed up from each midnight to the next. The last period has no end, so that a
/// clock ahead of ours loses nobody.
pub async fn joined(db: &Db, midnights: &[i64]) -> db::Result<Vec<u64>> {
    let ends = midnights.iter().skip(1).chain([&i64::MAX]);
    let bounds = midnights
        .iter()
        .zip(ends)
        .map(|(&start, &end)| sql!("(?, ?)", start, end));
    let select = sql!("WITH days (low, high) AS (VALUES")
        .then(Sql::join(bounds, ","))
        .then(sql!(
            ") SELECT (SELECT CAST(SUM(users) AS BIGINT) FROM user_counts
                   WHERE kind = 'joined' AND time >= low AND time < high)
         FROM days ORDER BY low"
        ));
    db.all(select)
        .await?
        .iter()
        .map(|row| Ok(row.number()?.unsigned_abs()))
        .collect()
}
