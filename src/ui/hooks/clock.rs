use std::time::Duration;

use leptos::prelude::*;

const TICK: Duration = Duration::from_secs(20);

/// The server's time, so that both renders agree and a wrong local clock does no harm.
#[derive(Clone, Copy, Default)]
pub struct Clock(RwSignal<i64>);

impl Clock {
    pub fn stopped_at(server_ms: i64) -> Self {
        Self(RwSignal::new(server_ms))
    }

    pub fn starting_at(server_ms: i64) -> Self {
        let Self(now) = Self::stopped_at(server_ms);
        Effect::new(move || {
            let started = js_sys::Date::now();
            let tick = move || now.set(server_ms + (js_sys::Date::now() - started) as i64);
            if let Ok(interval) = set_interval_with_handle(tick, TICK) {
                on_cleanup(move || interval.clear());
            }
        });
        Self(now)
    }

    /// Zero once the page is gone, when nobody will see the result.
    pub fn now_ms(self) -> i64 {
        self.0.try_get().unwrap_or_default()
    }
}
