//! The jobs that a ban can carry: its end, or the user's deletion.

use serde::{Deserialize, Serialize};
use serde_json::json;
use staffroom_model::Topic;

use super::{Kind, cancel, schedule_with};
use crate::changes::publish;
use crate::db::{self, Db, Row, Sql, Tx};
use crate::sql;

/// A scheduled unban or deletion. It is stored as JSON, as its job's payload.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timer {
    pub ends_at: i64,
    pub reason: String,
    /// The email of whoever set the timer.
    pub author: String,
    /// Clerk's `updated_at` from the ban. A later state without a ban is someone else's unban.
    pub since: i64,
    /// For a deletion: whether the user was banned before it was scheduled.
    pub was_banned: bool,
}

/// One user's timers. While a deletion is scheduled, the ban's end waits in case the deletion is
/// cancelled.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Timers {
    pub ban: Option<Timer>,
    pub deletion: Option<Timer>,
}

impl Timers {
    pub async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        Self::from_rows(db.all(select(user_id)).await?)
    }

    pub async fn within(tx: &mut Tx, user_id: &str) -> db::Result<Self> {
        Self::from_rows(tx.all(select(user_id)).await?)
    }

    fn from_rows(rows: Vec<Row>) -> db::Result<Self> {
        let mut timers = Self::default();
        for row in rows {
            let is_deletion = row.text()? == Kind::Delete.name();
            let timer = if is_deletion {
                &mut timers.deletion
            } else {
                &mut timers.ban
            };
            *timer = Some(row.json("payload")?);
        }
        Ok(timers)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Timer> {
        self.ban.iter().chain(&self.deletion)
    }

    /// The users whose deletion is scheduled: those on hold first, then the soonest.
    pub fn select_deletions() -> Sql {
        sql!(
            "SELECT subject FROM jobs WHERE kind = ? ORDER BY",
            Kind::Delete.name()
        )
        .then(super::sponsors::is_held_deletion())
        .then(sql!("DESC, run_at, subject"))
    }

    /// Sets `reason` on every user's timers whose present reason passes `is_meant`.
    pub async fn replace_reasons(
        tx: &mut Tx,
        is_meant: impl Fn(&str) -> bool,
        reason: &str,
    ) -> db::Result<()> {
        Self::replace_reasons_where(tx, |timer| is_meant(&timer.reason), reason).await
    }

    /// The same, with a test of the whole timer.
    pub async fn replace_reasons_where(
        tx: &mut Tx,
        is_meant: impl Fn(&Timer) -> bool,
        reason: &str,
    ) -> db::Result<()> {
        let all = sql!("SELECT kind, subject, payload FROM jobs WHERE kind");
        for row in tx
            .all(all.among([Kind::LiftBan.name(), Kind::Delete.name()]))
            .await?
        {
            let mut timer: Timer = row.json("payload")?;
            if is_meant(&timer) {
                timer.reason = reason.to_owned();
                let kind: String = row.get("kind")?;
                let subject: String = row.get("subject")?;
                let update = "UPDATE jobs SET payload = ? WHERE kind = ? AND subject = ?";
                tx.execute(sql!(update, json!(timer).to_string(), kind, subject))
                    .await?;
            }
        }
        Ok(())
    }

    /// Makes these the user's only timers.
    pub async fn save(self, tx: &mut Tx, user_id: &str, since: i64) -> db::Result<()> {
        for (kind, timer) in [(Kind::LiftBan, self.ban), (Kind::Delete, self.deletion)] {
            let statement = match timer {
                Some(timer) => {
                    let ends_at = timer.ends_at;
                    let payload = json!(Timer { since, ..timer });
                    schedule_with(kind, user_id, ends_at, &payload.to_string())
                }
                None => cancel(kind, user_id),
            };
            // The approvals page lists deletions.
            if tx.execute(statement).await? > 0 && kind == Kind::Delete {
                publish(tx, Topic::Frame, &[]).await?;
            }
        }
        publish(tx, Topic::Notes, &[user_id]).await
    }
}

fn select(user_id: &str) -> Sql {
    sql!(
        "SELECT kind, payload FROM jobs WHERE subject = ? AND kind",
        user_id
    )
    .among([Kind::LiftBan.name(), Kind::Delete.name()])
}
