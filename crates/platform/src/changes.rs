//! The change feed, which tells open pages what to refresh.
//!
//! Writers [`publish`] a topic in their own transaction. The feed is a table, so that every process
//! contributes to it. Each server runs [`follow`] to learn of new rows, and reads them with
//! [`between`].

use std::collections::HashSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use staffroom_model::{Change, Topic};
use tokio::sync::watch;

use crate::db::state::State;
use crate::db::{self, Db, Sql, Tx};
use crate::sql;

/// The pause between reads of the feed, so that a burst of commits is one wake-up.
const PAUSE: Duration = Duration::from_millis(50);
const KEPT: i64 = 5_000;
/// The most users that one announcement names. Beyond that it is for all users.
const MOST_NAMED: usize = 20;

/// Announces, when `tx` commits, that `topic` changed for these users. An empty list means all.
pub async fn publish(tx: &mut Tx, topic: Topic, user_ids: &[&str]) -> db::Result<()> {
    tx.execute(announcement(topic, user_ids)).await.map(drop)
}

/// The statement that [`publish`] runs.
pub fn announcement(topic: Topic, user_ids: &[&str]) -> Sql {
    let row = |user_id: Option<&str>| sql!("(?, ?)", topic.name(), user_id);
    let rows = match user_ids.len() {
        1..=MOST_NAMED => Sql::join(user_ids.iter().map(|id| row(Some(id))), ","),
        _ => row(None),
    };
    sql!("INSERT INTO changes (topic, user_id) VALUES").then(rows)
}

pub async fn latest(db: &Db) -> db::Result<i64> {
    db.number(sql!("SELECT MAX(id) FROM changes")).await
}

/// The distinct changes after `after`, up to `until`.
pub async fn between(db: &Db, after: i64, until: i64) -> db::Result<Vec<Change>> {
    let for_anyone = |topic: Topic| Change {
        topic,
        user_id: None,
    };
    if after > until || until.saturating_sub(after) > KEPT {
        return Ok(Topic::ALL.iter().copied().map(for_anyone).collect());
    }
    let select = sql!(
        "SELECT DISTINCT topic, user_id FROM changes WHERE id > ? AND id <= ?",
        after,
        until
    );
    let mut changes = Vec::new();
    for row in db.all(select).await? {
        if let Some(topic) = Topic::from_name(&row.get::<String>("topic")?) {
            let user_id = row.get("user_id")?;
            changes.push(Change { topic, user_id });
        }
    }
    if changes.len() > 2 * MOST_NAMED {
        let topics: HashSet<Topic> = changes.iter().map(|change| change.topic).collect();
        changes = topics.into_iter().map(for_anyone).collect();
    }
    Ok(changes)
}

/// Keeps `head` at the latest change's id, and prunes old changes. Never returns.
pub async fn follow(db: &Db, head: &watch::Sender<i64>) {
    let mut pruned_at = 0;
    loop {
        if let Ok(latest) = latest(db).await {
            head.send_if_modified(|head| std::mem::replace(head, latest) != latest);
            let prune = sql!("DELETE FROM changes WHERE id < ?", latest - KEPT);
            if latest - pruned_at > KEPT && db.execute(prune).await.is_ok() {
                pruned_at = latest;
            }
        }
        tokio::time::sleep(PAUSE).await;
        db.next_commit().await;
    }
}

/// A counter of changes to who is staff. Cached access checks hold only while it is unchanged, so a
/// revoke in any process takes effect on the next request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AccessEpoch(u64);

impl State for AccessEpoch {
    const NAME: &'static str = "access_epoch";
}

pub async fn invalidate_access_cache(tx: &mut Tx) -> db::Result<()> {
    tx.update_state(|epoch: &mut AccessEpoch| epoch.0 += 1)
        .await
}
