//! The full-text index of audit entries. It is filled in the background, so no write waits for it.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_model::{Action, AppError, AppResult, ErrorCode};
use staffroom_platform::audit::{self, Record, SHOWN};
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Sql};
use staffroom_platform::fold::fold;
use staffroom_platform::sql;

use crate::app::AppState;

const ENTRIES_PER_COMMIT: i64 = 1_000;
/// A smaller batch for when staff are active, as their entries wait for the same write lock.
const ENTRIES_PER_COMMIT_BESIDE_STAFF: i64 = 100;
/// The largest backlog that a search indexes itself, rather than being refused.
const MOST_CAUGHT_UP: i64 = 20_000;
const PAUSE: Duration = Duration::from_secs(1);

/// The last entry that the index covers.
#[derive(Default, Serialize, Deserialize)]
struct Indexed(i64);

impl State for Indexed {
    const NAME: &'static str = "audit_indexed";
}

async fn backlog(db: &Db) -> db::Result<i64> {
    Ok(audit::last_seq(db).await? - db.state::<Indexed>().await?.0)
}

/// Indexes new entries in batches. Never returns.
pub async fn keep_indexing(app: Arc<AppState>) {
    loop {
        let step = match (backlog(&app.db).await.unwrap_or(0), app.audit.is_in_use()) {
            (ENTRIES_PER_COMMIT_BESIDE_STAFF.., false) => index(&app.db, ENTRIES_PER_COMMIT).await,
            (ENTRIES_PER_COMMIT.., true) => index(&app.db, ENTRIES_PER_COMMIT_BESIDE_STAFF).await,
            _ => Ok(false),
        };
        if app.audit.is_in_use() || !step.unwrap_or(false) {
            tokio::time::sleep(PAUSE).await;
        }
    }
}

pub(super) async fn catch_up(db: &Db) -> AppResult<()> {
    match backlog(db).await? {
        ..=0 => {}
        1..=MOST_CAUGHT_UP => while index(db, ENTRIES_PER_COMMIT).await? {},
        _ => {
            let message =
                "The log's text is still being indexed. The other filters work meanwhile.";
            return Err(AppError::new(ErrorCode::Conflict, message));
        }
    }
    Ok(())
}

/// Indexes up to `most` entries, and returns whether there are more. Reads them under the write
/// lock, so that it cannot index text that has just been erased.
async fn index(db: &Db, most: i64) -> db::Result<bool> {
    let mut tx = db.write().await?;
    let Indexed(after) = tx.state().await?;
    let records = Record::from_rows(tx.all(audit::batch::batch_after(after, most)).await?)?;
    let row = |record: &Record| {
        let text = text_of(record);
        let is_wanted = !text.is_empty() && record.action != Action::SignCheckpoint.name();
        is_wanted.then(|| sql!("(?, ?)", record.seq, text))
    };
    let rows: Vec<Sql> = records.iter().filter_map(row).collect();
    if !rows.is_empty() {
        let insert =
            sql!("INSERT INTO audit_texts (seq, search) VALUES").then(Sql::join(rows, ","));
        tx.execute(insert.then(sql!("ON CONFLICT DO NOTHING")))
            .await?;
    }
    let last = records.last().map_or(after, |record| record.seq);
    tx.update_state(|indexed| *indexed = Indexed(last)).await?;
    let newest = tx.number(sql!("SELECT MAX(seq) FROM audit_log")).await?;
    tx.commit().await?;
    Ok(last < newest)
}

/// The reason and every text among the details, folded. The users shown have their own index.
pub(crate) fn text_of(record: &Record) -> String {
    let mut details = record.details();
    details.remove(SHOWN);
    let mut texts = Vec::from_iter(record.reason());
    let mut values: Vec<&Value> = details.values().collect();
    while let Some(value) = values.pop() {
        match value {
            Value::String(text) => texts.push(text),
            Value::Array(items) => values.extend(items),
            Value::Object(fields) => values.extend(fields.values()),
            _ => {}
        }
    }
    fold(&texts.join(" "))
}
