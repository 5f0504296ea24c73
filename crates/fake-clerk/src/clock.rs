//! Unix time, in the units Clerk uses.

use std::sync::atomic::{AtomicI64, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

pub const MINUTE_MS: i64 = 60_000;
pub const DAY_MS: i64 = 24 * 60 * MINUTE_MS;

static BEHIND_MS: AtomicI64 = AtomicI64::new(0);

/// Puts every stand-in in this process that far behind the system's clock.
pub fn set_clock_back(ms: i64) {
    BEHIND_MS.store(ms, Ordering::Relaxed);
}

pub fn now_ms() -> i64 {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
    elapsed.map_or(0, |elapsed| elapsed.as_millis() as i64) - BEHIND_MS.load(Ordering::Relaxed)
}

pub fn now_seconds() -> i64 {
    now_ms() / 1000
}
