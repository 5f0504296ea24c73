//! Settings that suit the loading of a great many users, in force only while it lasts.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{Db, Engine, Result};
use crate::sql;

/// Keeps each statement's undo log off the disk, and leaves the write-ahead log to
/// [`Db::drain_journal`] until it reaches 1 GB.
const SQLITE_LOADING: &str = "PRAGMA temp_store = memory; PRAGMA cache_size = -4000;
    PRAGMA wal_autocheckpoint = 250000; BEGIN IMMEDIATE";
/// SQLite's defaults, and a limit that shrinks the write-ahead log again.
const SQLITE_LOADED: &str = "PRAGMA temp_store = default; PRAGMA cache_size = -2000;
    PRAGMA wal_autocheckpoint = 1000; PRAGMA journal_size_limit = 16000000; BEGIN IMMEDIATE";
const SQLITE_USUAL: &str = "BEGIN IMMEDIATE";
/// Has SQLite's search index write larger segments and merge more of them at once, which rewrites
/// it fewer times. The database keeps these, and [`Db::compact_search`] sets `automerge` back.
const SEARCH_INDEX_LOADING: [(&str, i64); 3] = [
    ("hashsize", 4_000_000),
    ("crisismerge", 64),
    ("automerge", 12),
];

/// Begins a transaction that holds the global write lock. The arbitrary key spells "staffrm".
macro_rules! postgres_usual {
    () => {
        "BEGIN; SELECT pg_advisory_xact_lock(32497601347613293)"
    };
}
/// Leaves the search indexes' pending entries to [`Db::merge_pending_entries`].
const POSTGRES_LOADING: &str = concat!(
    postgres_usual!(),
    "; SET LOCAL gin_pending_list_limit = '48MB'"
);

#[derive(Default)]
pub(super) struct Loads {
    under_way: AtomicUsize,
    /// Whether SQLite's writing connection may have the settings for loading.
    is_tuned: AtomicBool,
}

/// This process writes with the settings for loading until it is dropped.
pub struct Loading(Arc<Loads>);

impl Drop for Loading {
    fn drop(&mut self) {
        self.0.under_way.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Db {
    pub async fn begin_loading(&self) -> Result<Loading> {
        if self.favours_large_commits() {
            let mut tx = self.write().await?;
            for (name, value) in SEARCH_INDEX_LOADING {
                let set = "INSERT INTO users_search (users_search, rank) VALUES (?, ?)";
                tx.execute(sql!(set, name, value)).await?;
            }
            tx.commit().await?;
        }
        self.loads.under_way.fetch_add(1, Ordering::Relaxed);
        Ok(Loading(self.loads.clone()))
    }

    /// Whether a commit writes out every page that it changed, so that one large commit is far
    /// cheaper than many small ones.
    pub fn favours_large_commits(&self) -> bool {
        matches!(self.engine, Engine::Sqlite { .. })
    }

    /// Moves new entries into PostgreSQL's search indexes, without the write lock.
    pub async fn merge_pending_entries(&self) -> Result<()> {
        if matches!(self.engine, Engine::Postgres { .. }) {
            let merge = "SELECT gin_clean_pending_list(c.oid) FROM pg_index i
                JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
                WHERE i.indrelid = 'users'::regclass AND m.amname = 'gin'
                AND pg_has_role(c.relowner, 'USAGE')";
            self.all(sql!(merge)).await?;
        }
        Ok(())
    }

    /// The statements that begin a write transaction.
    pub(super) fn beginning(&self) -> &'static str {
        let is_loading = self.loads.under_way.load(Ordering::Relaxed) > 0;
        let was_tuned = self.loads.is_tuned.fetch_or(is_loading, Ordering::Relaxed);
        match self.engine {
            Engine::Postgres { .. } if is_loading => POSTGRES_LOADING,
            Engine::Postgres { .. } => postgres_usual!(),
            Engine::Sqlite { .. } if is_loading => SQLITE_LOADING,
            Engine::Sqlite { .. } if was_tuned => SQLITE_LOADED,
            Engine::Sqlite { .. } => SQLITE_USUAL,
        }
    }

    /// Notes which settings the writing connection has, now that `beginning` has run on it.
    pub(super) fn note_begun(&self, beginning: &str) {
        if beginning != SQLITE_USUAL {
            let is_tuned = beginning == SQLITE_LOADING;
            self.loads.is_tuned.store(is_tuned, Ordering::Relaxed);
        }
    }
}
