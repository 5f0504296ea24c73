//! The state that every request, job and command in one process shares.
//!
//! It holds connections and caches, and no logic, so that every other module can depend on it.
//! `startup` builds it.

mod access_cache;
mod read_budget;

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use moka::sync::Cache;
use parking_lot::Mutex;
use staffroom_platform::audit::Log;
use staffroom_platform::audit::refusals::Refusals;
use staffroom_platform::clerk;
use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::db::Db;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

pub use access_cache::AccessCache;
pub(crate) use access_cache::CachedUser;

/// The shortest time between two refreshes of a user. It keeps a page that reloads because of one
/// refresh from causing the next.
const REFRESH_GAP: Duration = Duration::from_secs(2);

/// The connections, caches and settings of a running Staffroom.
pub struct AppState {
    pub config: Config,
    pub db: Db,
    pub clerk: clerk::Client,
    pub audit: Log,
    pub refusals: Refusals,
    pub answers: AccessCache,
    pub own_intents: OwnIntents,
    pub mirror: RecentRefreshes,
    /// The id of the latest change published to live streams.
    pub change_head: watch::Sender<i64>,
    pub shutdown: CancellationToken,
    /// Tasks that must finish even if the client disconnects or the server is told to stop.
    pub unfinished: TaskTracker,
}

impl AppState {
    pub fn oversight(&self) -> &Oversight {
        &self.answers.oversight
    }

    /// Runs a task until it ends or the server stops.
    pub fn spawn<F>(self: &Arc<Self>, task: impl FnOnce(Arc<Self>) -> F)
    where
        F: Future<Output = ()> + Send + 'static,
    {
        tokio::spawn(
            self.shutdown
                .clone()
                .run_until_cancelled_owned(task(self.clone())),
        );
    }

    pub async fn flush_refusals(&self) {
        self.refusals.flush(&self.audit);
        self.audit.flush().await;
    }
}

/// The sequence numbers of the open intents that this process is working on.
#[derive(Default)]
pub struct OwnIntents(pub(crate) Mutex<HashSet<i64>>);

/// The users whom this process has just fetched from Clerk for their page.
pub struct RecentRefreshes {
    pub(crate) recently_refreshed: Cache<String, ()>,
}

impl Default for RecentRefreshes {
    fn default() -> Self {
        Self {
            recently_refreshed: Cache::builder().time_to_live(REFRESH_GAP).build(),
        }
    }
}
