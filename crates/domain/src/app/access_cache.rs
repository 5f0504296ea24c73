//! A short-lived cache of Clerk's user records, for the access check.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use moka::sync::Cache;
use parking_lot::Mutex;
use staffroom_platform::changes::AccessEpoch;
use staffroom_platform::clerk::{self, User};
use staffroom_platform::config::Oversight;

use super::read_budget::ReadBudget;

/// How long a cached record is trusted, counted from the start of the call that fetched it.
const TRUSTED_FOR: Duration = Duration::from_secs(5);

const PEOPLE_REMEMBERED: u64 = 10_000;

const STREAMS_PER_PERSON: usize = 16;

/// Clerk's record of a user at one moment, and whether it passes the staff rule.
#[derive(Clone)]
pub(crate) struct CachedUser {
    /// `None` when Clerk has no such user. Metadata is left out, as thousands of these are kept.
    pub user: Option<Arc<User>>,
    pub admits: bool,
    pub asked: Instant,
    /// The access epoch before the call. `None` when the database could not be read.
    pub epoch: Option<AccessEpoch>,
}

#[derive(Default)]
pub(crate) struct CacheEntry {
    answer: Mutex<Option<CachedUser>>,
    was_admitted: AtomicBool,
    /// Held during a call to Clerk, so that concurrent requests share it. Holds the last failure.
    pub asking: tokio::sync::Mutex<Option<(Instant, clerk::Error)>>,
}

/// Per-user state in this process: Clerk's last record, open live streams and the read budget.
pub struct AccessCache {
    /// Kept here because `AppState` is released, and so cannot gain a field.
    pub(super) oversight: Oversight,
    pub(crate) read_budget: ReadBudget,
    people: Cache<String, Arc<CacheEntry>>,
    open_streams: Arc<Mutex<HashMap<String, usize>>>,
}

impl Default for AccessCache {
    fn default() -> Self {
        Self::with(Oversight::default())
    }
}

impl AccessCache {
    pub(crate) fn with(oversight: Oversight) -> Self {
        Self {
            oversight,
            people: Cache::builder()
                .max_capacity(PEOPLE_REMEMBERED)
                .eviction_policy(moka::policy::EvictionPolicy::lru())
                .build(),
            open_streams: Arc::default(),
            read_budget: ReadBudget::default(),
        }
    }
}

/// A guard for one open live stream. While it lives, the user's cached record is kept fresh.
pub struct OpenStream {
    streams: Arc<Mutex<HashMap<String, usize>>>,
    user_id: String,
}

impl Drop for OpenStream {
    fn drop(&mut self) {
        let mut streams = self.streams.lock();
        streams
            .entry(self.user_id.clone())
            .and_modify(|count| *count -= 1);
        streams.retain(|_, count| *count > 0);
    }
}

impl AccessCache {
    /// Registers a live stream. `None` if the user has too many open.
    pub fn open_stream(&self, user_id: &str) -> Option<OpenStream> {
        let mut streams = self.open_streams.lock();
        let count = streams.entry(user_id.to_owned()).or_default();
        (*count < STREAMS_PER_PERSON).then(|| {
            *count += 1;
            OpenStream {
                streams: self.open_streams.clone(),
                user_id: user_id.to_owned(),
            }
        })
    }

    /// Whether the user's last cached record, however old, passed the staff rule.
    pub fn admitted_last(&self, id: &str) -> bool {
        self.people
            .get(id)
            .and_then(|person| person.last())
            .is_some_and(|answer| answer.admits)
    }

    /// The ids of the users who have a live stream open.
    pub(crate) fn watching(&self) -> Vec<String> {
        self.open_streams.lock().keys().cloned().collect()
    }

    pub(crate) fn ever_admitted(&self, id: &str) -> bool {
        self.people
            .get(id)
            .is_some_and(|person| person.was_admitted.load(Ordering::Relaxed))
    }

    pub(crate) fn person(&self, id: &str) -> Arc<CacheEntry> {
        self.people.get_with_by_ref(id, Arc::default)
    }
}

impl CacheEntry {
    pub fn last(&self) -> Option<CachedUser> {
        self.answer.lock().clone()
    }

    /// The cached record, if it is recent enough and from this epoch.
    pub fn trusted(&self, epoch: Option<AccessEpoch>) -> Option<CachedUser> {
        self.last()
            .filter(|answer| answer.epoch == epoch && answer.asked.elapsed() < TRUSTED_FOR)
    }

    pub fn keep(&self, answer: &CachedUser) {
        self.was_admitted.fetch_or(answer.admits, Ordering::Relaxed);
        let mut kept = self.answer.lock();
        if kept.as_ref().is_none_or(|kept| kept.asked <= answer.asked) {
            *kept = Some(answer.clone());
        }
    }
}
