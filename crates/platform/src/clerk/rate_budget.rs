//! Shares out Clerk's rate limit, which the company's own application needs too.

use std::num::NonZeroU32;
use std::time::Duration;

use governor::{DefaultDirectRateLimiter, Quota, RateLimiter};
use parking_lot::Mutex;
use tokio::sync::{RwLock, RwLockReadGuard};
use tokio::time::{Instant, sleep, sleep_until};

const OUTSIDER_BURST: NonZeroU32 = NonZeroU32::MIN.saturating_add(19);
/// The longest that a background call waits for staff calls in flight.
const LONGEST_YIELD: Duration = Duration::from_millis(500);
const YIELD_STEP: Duration = Duration::from_millis(10);

/// The limits on calls to Clerk. Staff calls are never held back, outsiders share a small quota,
/// and background calls are evenly spaced.
pub struct RateBudget {
    outsiders: DefaultDirectRateLimiter,
    background_gap: Duration,
    background_turn: Mutex<Instant>,
    /// Read-locked by each staff call in flight.
    staff_calls: RwLock<()>,
}

impl RateBudget {
    pub fn new(production: bool, share_percent: u32) -> Self {
        let calls_per_second: u32 = if production { 100 } else { 10 };
        let outsider_rate = NonZeroU32::new(calls_per_second / 20).unwrap_or(NonZeroU32::MIN);
        Self {
            outsiders: RateLimiter::direct(
                Quota::per_second(outsider_rate).allow_burst(OUTSIDER_BURST),
            ),
            background_gap: Duration::from_secs(100) / (calls_per_second * share_percent).max(1),
            background_turn: Mutex::new(Instant::now()),
            staff_calls: RwLock::new(()),
        }
    }

    pub fn spend_on_outsider(&self) -> bool {
        self.outsiders.check().is_ok()
    }

    pub async fn staff_call(&self) -> RwLockReadGuard<'_, ()> {
        self.staff_calls.read().await
    }

    pub async fn background_turn(&self) {
        let give_up = Instant::now() + LONGEST_YIELD;
        while self.staff_calls.try_write().is_err() && Instant::now() < give_up {
            sleep(YIELD_STEP).await;
        }
        let turn = {
            let mut next = self.background_turn.lock();
            let turn = Instant::now().max(*next);
            *next = turn + self.background_gap;
            turn
        };
        sleep_until(turn).await;
    }

    /// Pauses background calls after any 429, so that what is left of the limit goes to staff.
    pub fn hold_background(&self, pause: Duration) {
        let mut next = self.background_turn.lock();
        *next = (Instant::now() + pause).max(*next);
    }
}
