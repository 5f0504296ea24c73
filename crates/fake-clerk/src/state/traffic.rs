//! The Backend API calls that were made, and what they have used of the rate limits.

use std::collections::{HashMap, VecDeque};
use std::time::{Duration, Instant};

use crate::error::ApiError;

#[derive(Default)]
pub struct Traffic {
    pub calls: VecDeque<String>,
    /// When each budget's window began, and the calls in it.
    used: HashMap<String, (Instant, u32)>,
}

impl Traffic {
    pub fn spend(&mut self, budget: &str, limit: u32, window: Duration) -> Result<(), ApiError> {
        let fresh = (Instant::now(), 0);
        let used = self.used.entry(budget.to_owned()).or_insert(fresh);
        if used.0.elapsed() >= window {
            *used = fresh;
        }
        if used.1 >= limit {
            let left = window.saturating_sub(used.0.elapsed());
            return Err(ApiError::rate_limited(left.as_secs() + 1));
        }
        used.1 += 1;
        Ok(())
    }

    pub fn reset_limits(&mut self) {
        self.used.clear();
    }
}
