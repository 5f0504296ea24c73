//! A failure that a test switches on.

use serde::Deserialize;

/// A failure to inject into either API. A request gets the first active fault that matches it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fault {
    pub method: Option<String>,
    /// Text that the request's path and query must contain.
    pub path_contains: String,
    /// How many requests the fault affects; `None` lasts until the faults are cleared.
    pub times: Option<u32>,
    /// How many matching requests pass first.
    #[serde(default)]
    pub skip: u32,
    pub effect: Effect,
}

/// What a [`Fault`] does to a request.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    /// Clerk's envelope and usual code for this status. A 429 has `Retry-After: 1`.
    Status(u16),
    /// A proxy's error page.
    Html(u16),
    /// Never answers, and changes nothing.
    Hang,
    /// Waits this many milliseconds, then handles the request.
    Delay(u64),
    /// Handles the request, then waits, so that the reply may be out of date.
    DelayReply(u64),
    /// Applies the change, then drops the connection.
    LoseReply,
    EmptyList,
}

impl Fault {
    pub fn on(path_contains: &str, effect: Effect) -> Self {
        Self {
            method: None,
            path_contains: path_contains.to_owned(),
            times: None,
            skip: 0,
            effect,
        }
    }

    pub fn method(self, method: &str) -> Self {
        Self {
            method: Some(method.to_owned()),
            ..self
        }
    }

    pub fn times(self, times: u32) -> Self {
        Self {
            times: Some(times),
            ..self
        }
    }

    pub fn after(self, skip: u32) -> Self {
        Self { skip, ..self }
    }

    pub fn strike(&mut self, method: &str, target: &str) -> Option<Effect> {
        let other_method = self
            .method
            .as_ref()
            .is_some_and(|own| !own.eq_ignore_ascii_case(method));
        if other_method || self.times == Some(0) || !target.contains(&self.path_contains) {
            return None;
        }
        if self.skip > 0 {
            self.skip -= 1;
            return None;
        }
        self.times = self.times.map(|times| times - 1);
        Some(self.effect)
    }
}
