//! The index of which entries showed which users.
//!
//! An entry's own list of ids is the record. The index is filled from those lists in the background,
//! so no page waits for it, and a lookup reads the few entries that it does not cover yet.

use std::sync::Arc;
use std::time::Duration;

use aws_lc_rs::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use staffroom_model::{Action, ActionKind};
use staffroom_platform::audit::{self, Record, SHOWN};
use staffroom_platform::db::search::RowSource;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Sql, Tx};
use staffroom_platform::sql;

use crate::app::AppState;

/// Few, as each can add hundreds of rows while staff wait for the write lock.
const ENTRIES_PER_COMMIT: i64 = 50;
const ROWS_PER_STATEMENT: usize = 2_000;
/// A backlog that lookups read quickly enough. Below it, indexing gives way to staff.
const TOLERATED_BACKLOG: i64 = 2_000;
const PAUSE: Duration = Duration::from_secs(1);
const ENTRIES: &str = "audit_log a LEFT JOIN audit_details d ON d.seq = a.seq";

/// What the index covers.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Coverage {
    /// The last entry indexed.
    indexed: i64,
    /// Entries up to this time never had a list of users, or have lost it to retention.
    pub complete_after: Option<i64>,
}

impl State for Coverage {
    const NAME: &'static str = "audit_seen";
}

fn hash(user_id: &str) -> i64 {
    let digest = digest(&SHA256, user_id.as_bytes());
    i64::from_be_bytes(digest.as_ref().first_chunk().copied().unwrap_or_default())
}

fn shown_in(details: &Map<String, Value>) -> impl Iterator<Item = &str> {
    let ids = details.get(SHOWN).and_then(Value::as_array);
    ids.into_iter().flatten().filter_map(Value::as_str)
}

/// Indexes new entries in batches. Never returns.
pub async fn keep_indexing(app: Arc<AppState>) {
    loop {
        if !matches!(index_if_due(&app).await, Ok(true)) {
            tokio::time::sleep(PAUSE).await;
        }
    }
}

async fn index_if_due(app: &AppState) -> db::Result<bool> {
    let backlog = audit::last_seq(&app.db).await? - app.db.state::<Coverage>().await?.indexed;
    if backlog < ENTRIES_PER_COMMIT || app.audit.is_in_use() && backlog < TOLERATED_BACKLOG {
        return Ok(false);
    }
    let mut tx = app.db.write().await?;
    let has_indexed = index_next(&mut tx).await?;
    tx.commit().await.map(|()| has_indexed)
}

/// Indexes the next few entries. `false` if there were none.
pub(crate) async fn index_next(tx: &mut Tx) -> db::Result<bool> {
    let batch =
        audit::batch::batch_after(tx.state::<Coverage>().await?.indexed, ENTRIES_PER_COMMIT);
    let records = Record::from_rows(tx.all(batch).await?)?;
    let Some(last) = records.last().map(|record| record.seq) else {
        return Ok(false);
    };
    let mut rows = Vec::new();
    for record in &records {
        rows.extend(shown_in(&record.details()).map(|id| (hash(id), record.seq)));
    }
    rows.sort_unstable();
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let values = Sql::join(
            rows.iter().map(|&(hash, seq)| sql!("(?,?)", hash, seq)),
            ",",
        );
        let insert = sql!("INSERT INTO audit_seen (user_hash, seq) VALUES").then(values);
        tx.execute(insert.then(sql!("ON CONFLICT DO NOTHING")))
            .await?;
    }
    tx.update_state(|coverage: &mut Coverage| coverage.indexed = last)
        .await?;
    Ok(true)
}

/// Drops what the index knows of the entries up to `seq`, the last of which was made at `time`.
pub(crate) async fn forget_through(tx: &mut Tx, seq: i64, time: i64) -> db::Result<()> {
    tx.execute(sql!("DELETE FROM audit_seen WHERE seq <= ?", seq))
        .await?;
    tx.update_state(|coverage: &mut Coverage| {
        coverage.complete_after = coverage.complete_after.max(Some(time))
    })
    .await
}

/// The entries that showed any of some users.
pub(super) struct Showings {
    user_ids: Vec<String>,
    /// Those among the entries that the index does not cover yet.
    unindexed: Vec<i64>,
}

impl Showings {
    pub async fn of(db: &Db, user_ids: Vec<String>) -> db::Result<Self> {
        let indexed = db.state::<Coverage>().await?.indexed;
        let mut unindexed = Vec::new();
        for id in &user_ids {
            let select = "SELECT seq, details FROM audit_details
                WHERE seq > ? AND replace(details, ?, '') <> details";
            for row in db.all(sql!(select, indexed, id)).await? {
                let details = row.json("details").unwrap_or_default();
                if shown_in(&details).any(|shown| shown == id) {
                    unindexed.push(row.number()?);
                }
            }
        }
        Ok(Self {
            user_ids,
            unindexed,
        })
    }

    /// Where to find them, each source in the order of its own index.
    pub fn sources(&self) -> Vec<RowSource> {
        let among_all = |condition| RowSource {
            sql: sql!("FROM")
                .then(sql!(ENTRIES))
                .then(sql!("WHERE"))
                .then(condition),
            ordinal: "a.seq",
        };
        let mut sources = vec![among_all(
            sql!("a.seq").among(self.unindexed.iter().copied()),
        )];
        for id in &self.user_ids {
            sources.push(among_all(reads_of(std::slice::from_ref(id))));
            // CROSS JOIN fixes the join order.
            let listed = sql!("FROM audit_seen s CROSS JOIN").then(sql!(ENTRIES));
            sources.push(RowSource {
                sql: listed.then(sql!("WHERE a.seq = s.seq AND s.user_hash = ?", hash(id))),
                ordinal: "s.seq",
            });
        }
        sources
    }

    /// The same as a condition on the entry `a`, for when another index leads.
    pub fn condition(&self) -> Sql {
        sql!("(EXISTS (SELECT 1 FROM audit_seen s WHERE s.seq = a.seq AND s.user_hash")
            .among(self.user_ids.iter().map(|id| hash(id)))
            .then(sql!(") OR a.seq"))
            .among(self.unindexed.iter().copied())
            .then(sql!("OR"))
            .then(reads_of(&self.user_ids))
            .then(sql!(")"))
    }
}

/// The reads and exports whose target is one of these users.
fn reads_of(user_ids: &[String]) -> Sql {
    // Asking who saw someone shows only staff.
    let shows_target = |action: &&Action| {
        matches!(action.kind(), ActionKind::Read | ActionKind::Export)
            && **action != Action::ListSeen
    };
    sql!("a.target_id")
        .among(user_ids)
        .then(sql!("AND a.outcome = 'success' AND a.action || ''"))
        .among(
            Action::ALL
                .iter()
                .filter(shows_target)
                .map(|action| action.name()),
        )
}
