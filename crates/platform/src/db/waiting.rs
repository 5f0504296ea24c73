//! Lets a long transaction see that others are waiting for the write lock.
//!
//! SQLite does not tell its writer that another process is waiting. So a writer that has waited
//! for a moment keeps a file beside the database until its wait is over.

use std::fs;
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::timeout;

use super::Db;
use crate::private_file;

const SIGNAL_GAP: Duration = Duration::from_millis(100);
/// An older file was left by a process that was killed.
const SIGNAL_LIFE: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub(super) struct WaitingWriters {
    tasks: Arc<Tasks>,
    signal: Option<Arc<PathBuf>>,
}

/// Each task that waits holds a clone.
#[derive(Default)]
struct Tasks(Arc<()>);

/// Removes the file when dropped.
struct Signal<'a>(&'a Path);

impl Drop for Signal<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.0);
    }
}

impl WaitingWriters {
    pub fn beside(database: &Path) -> Self {
        let mut name = database.as_os_str().to_owned();
        name.push("-waiting");
        Self {
            signal: Some(Arc::new(name.into())),
            ..Self::default()
        }
    }

    /// Counts as waiting until `locking` ends.
    pub async fn join<T>(&self, locking: impl Future<Output = T>) -> T {
        let _task = Arc::clone(&self.tasks.0);
        let Some(path) = &self.signal else {
            return locking.await;
        };
        let mut locking = pin!(locking);
        let mut signal = None;
        loop {
            if let Ok(locked) = timeout(SIGNAL_GAP, &mut locking).await {
                return locked;
            }
            signal.get_or_insert_with(|| Signal(path));
            // Always a new file, which renews its time and follows no link. Without it the wait is
            // only longer.
            let _ = fs::remove_file(&**path);
            let _ = private_file::options()
                .write(true)
                .create_new(true)
                .open(&**path);
        }
    }
}

impl Db {
    /// Whether a task of this process is waiting for the write lock.
    pub fn has_waiting_writers(&self) -> bool {
        Arc::strong_count(&self.waiting_writers.tasks.0) > 1
    }

    /// Whether a writer, in any process, has been waiting for SQLite's lock for a moment.
    pub fn has_stalled_writers(&self) -> bool {
        let age = |path: &PathBuf| fs::metadata(path).ok()?.modified().ok()?.elapsed().ok();
        let signal = self.waiting_writers.signal.as_deref();
        signal.and_then(age).is_some_and(|age| age < SIGNAL_LIFE)
    }
}
