//! The Backend API calls that were made, and what they have used of the rate limits.

use std::collections::{HashMap, VecDeque};
use std::time::{Duration, Instant};

use crate::error::ApiError;

const WINDOW: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Traffic {
    pub calls: VecDeque<String>,
    window_start: Option<Instant>,
    used: HashMap<String, u32>,
}

impl Traffic {
    pub fn spend(&mut self, budget: &str, limit: u32) -> Result<(), ApiError> {
        if self
            .window_start
            .is_some_and(|start| start.elapsed() >= WINDOW)
        {
            self.window_start = None;
            self.used.clear();
        }
        let elapsed = self.window_start.get_or_insert_with(Instant::now).elapsed();
        let used = self.used.entry(budget.to_owned()).or_default();
        if *used >= limit {
            return Err(ApiError::rate_limited(
                WINDOW.saturating_sub(elapsed).as_secs() + 1,
            ));
        }
        *used += 1;
        Ok(())
    }
}
