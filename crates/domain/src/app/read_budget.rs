//! Limits each staff member's reads from Clerk, whose rate limit the company's application shares.

use std::num::NonZeroU32;

use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use staffroom_model::{AppResult, ErrorCode, refuse_if};

const AT_ONCE: NonZeroU32 = NonZeroU32::MIN.saturating_add(39);
const A_SECOND: NonZeroU32 = NonZeroU32::MIN;

/// The rate limiters, by staff id. Background refreshes have their own, so that they never use up
/// the reads that a page needs.
pub(crate) struct ReadBudget {
    reads: DefaultKeyedRateLimiter<String>,
    refreshes: DefaultKeyedRateLimiter<String>,
}

impl Default for ReadBudget {
    fn default() -> Self {
        let quota = Quota::per_second(A_SECOND).allow_burst(AT_ONCE);
        Self {
            reads: RateLimiter::keyed(quota),
            refreshes: RateLimiter::keyed(quota),
        }
    }
}

impl ReadBudget {
    pub fn spend_on_read(&self, staff_id: &str) -> AppResult<()> {
        refuse_if(
            self.reads.check_key(&staff_id.to_owned()).is_err(),
            ErrorCode::RateLimited,
            "You have asked Clerk for a lot in a short time. Try again in a few seconds.",
        )
    }

    pub fn spend_on_refresh(&self, staff_id: &str) -> bool {
        self.refreshes.check_key(&staff_id.to_owned()).is_ok()
    }
}
