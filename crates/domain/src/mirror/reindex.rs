//! Rebuilds search data that an earlier version indexed, in small commits while the server runs.
//!
//! A migration asks for it by leaving an [`Outdated`] record. Progress is saved with each commit,
//! and a row that is written meanwhile is simply indexed again, so it can stop at any point.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::fold::fold;
use staffroom_platform::sql;

use super::columns::Texts;
use super::{PAUSE_FOR_OTHERS, facets, profile, request_sweep};
use crate::app::AppState;

const ROWS_PER_COMMIT: i64 = 100;
/// A smaller batch for when staff are active, as their entries wait for the same write lock.
const ROWS_PER_COMMIT_BESIDE_STAFF: i64 = 25;
const PAUSE_BESIDE_STAFF: Duration = Duration::from_millis(10);
const LONGEST_STRETCH: Duration = Duration::from_secs(1);
const RETRY_GAP: Duration = Duration::from_secs(5);

/// Where the work resumes in each table; `None` once it is done.
#[derive(Default, Serialize, Deserialize)]
struct Outdated {
    users_from: Option<i64>,
    entries_from: Option<i64>,
}

impl State for Outdated {
    const NAME: &'static str = "search_outdated";
}

/// Whether some users' text is still folded the earlier way.
pub(crate) async fn is_reindexing(db: &Db) -> db::Result<bool> {
    Ok(db.state::<Outdated>().await?.users_from.is_some())
}

/// Re-indexes until nothing is outdated. In most runs it returns at once.
pub async fn keep_reindexing(app: Arc<AppState>) {
    let mut paused = Instant::now();
    loop {
        if paused.elapsed() > LONGEST_STRETCH {
            tokio::time::sleep(PAUSE_FOR_OTHERS).await;
            paused = Instant::now();
        }
        let is_beside_staff = app.audit.is_in_use();
        let rows = if is_beside_staff {
            ROWS_PER_COMMIT_BESIDE_STAFF
        } else {
            ROWS_PER_COMMIT
        };
        match reindex_some(&app.db, rows).await {
            Ok(false) => return,
            Ok(true) if is_beside_staff => {
                // A failure here costs only time.
                let _ = app.db.drain_journal().await;
                tokio::time::sleep(PAUSE_BESIDE_STAFF).await;
            }
            Ok(true) => {}
            Err(error) => {
                tracing::warn!(%error, "re-indexing interrupted");
                tokio::time::sleep(RETRY_GAP).await;
            }
        }
    }
}

/// Re-indexes up to `most` rows in one commit. Returns whether there may be more.
pub async fn reindex_some(db: &Db, most: i64) -> db::Result<bool> {
    let mut tx = db.write().await?;
    let mut outdated: Outdated = tx.state().await?;
    if let Some(from) = outdated.users_from {
        if from == 0 {
            tracing::info!("re-indexing for search, in the background");
            // Only Clerk has the identifiers that the earlier version did not keep.
            request_sweep(&mut tx).await?;
        }
        outdated.users_from = reindex_users(&mut tx, from, most).await?;
    } else if let Some(from) = outdated.entries_from {
        outdated.entries_from = reindex_entries(&mut tx, from, most).await?;
        if outdated.entries_from.is_none() {
            tracing::info!("re-indexing finished");
        }
    } else {
        return Ok(false);
    }
    tx.update_state(|state| *state = outdated).await?;
    tx.commit().await?;
    Ok(true)
}

/// Re-indexes up to `most` users, and returns the ordinal to resume from.
async fn reindex_users(tx: &mut Tx, from: i64, most: i64) -> db::Result<Option<i64>> {
    let select = sql!(
        "SELECT ordinal, name_key, email_key, search, profile FROM users
         WHERE ordinal >= ? ORDER BY ordinal LIMIT ?",
        from,
        most
    );
    let mut new_facets = Vec::new();
    let mut next = None;
    for row in tx.all(select).await? {
        let ordinal = row.number()?;
        let user = profile(&row)?;
        let stored = Texts {
            name_key: row.get("name_key")?,
            email_key: row.get("email_key")?,
            search: row.get("search")?,
        };
        let texts = Texts::of(&user);
        if texts != stored {
            tx.execute(sql!(
                "UPDATE users SET name_key = ?, email_key = ?, search = ? WHERE ordinal = ?",
                texts.name_key,
                texts.email_key,
                texts.search,
                ordinal
            ))
            .await?;
        }
        new_facets.extend(facets::upgrade(tx, ordinal, &user).await?);
        next = Some(ordinal + 1);
    }
    facets::insert(tx, new_facets).await?;
    Ok(next)
}

/// Folds the stored text of entries again. That is enough, as folding has only ever got coarser.
async fn reindex_entries(tx: &mut Tx, from: i64, most: i64) -> db::Result<Option<i64>> {
    let select = "SELECT seq, search FROM audit_texts WHERE seq >= ? ORDER BY seq LIMIT ?";
    let mut next = None;
    for row in tx.all(sql!(select, from, most)).await? {
        let seq = row.number()?;
        let stored: String = row.get("search")?;
        let folded = fold(&stored);
        if folded != stored {
            // SQLite's index follows deletions and insertions, not updates.
            tx.execute(sql!("DELETE FROM audit_texts WHERE seq = ?", seq))
                .await?;
            let insert = "INSERT INTO audit_texts (seq, search) VALUES (?, ?)";
            tx.execute(sql!(insert, seq, folded)).await?;
        }
        next = Some(seq + 1);
    }
    Ok(next)
}
