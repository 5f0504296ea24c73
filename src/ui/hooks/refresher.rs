use std::time::Duration;

use leptos::prelude::*;

/// Long enough for the changes that one action causes to arrive together.
const GATHER_MS: f64 = 120.0;
/// Every refresh is an audit entry, so a stream of changes must not become a stream of reads.
const GAP_MS: f64 = 750.0;

/// Folds any number of requests to refresh into few refreshes, and none while the tab is hidden.
#[derive(Clone, Copy, Default)]
pub struct Refresher(StoredValue<State>);

#[derive(Default)]
struct State {
    refresh: Option<Callback<()>>,
    wanted: bool,
    scheduled: bool,
    holds: u32,
    last_run_ms: f64,
}

/// Keeps refreshes back until dropped.
pub struct Hold(Refresher);

impl Refresher {
    pub fn on_due(self, refresh: Callback<()>) {
        self.change(|state| state.refresh = Some(refresh));
    }

    pub fn request(self) {
        self.change(|state| state.wanted = true);
        self.schedule();
    }

    pub fn hold(self) -> Hold {
        self.change(|state| state.holds += 1);
        Hold(self)
    }

    /// Starts the timer if a refresh is wanted and nothing holds it back.
    pub fn schedule(self) {
        let wait_ms = self.change(|state| {
            let is_due = state.wanted && !state.scheduled && state.holds == 0;
            state.scheduled |= is_due;
            is_due.then(|| state.last_run_ms + GAP_MS - js_sys::Date::now())
        });
        if let Some(wait_ms) = wait_ms.flatten() {
            let wait = Duration::from_millis(wait_ms.clamp(GATHER_MS, GAP_MS) as u64);
            set_timeout(move || self.run(), wait);
        }
    }

    fn run(self) {
        let refresh = self.change(|state| {
            state.scheduled = false;
            if state.holds > 0 || document().hidden() {
                return None;
            }
            state.wanted = false;
            state.last_run_ms = js_sys::Date::now();
            state.refresh
        });
        if let Some(refresh) = refresh.flatten() {
            refresh.run(());
        }
    }

    /// Timers and requests outlive the page they were started on; then this does nothing.
    fn change<R>(self, change: impl FnOnce(&mut State) -> R) -> Option<R> {
        self.0.try_update_value(change)
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        self.0.change(|state| state.holds -= 1);
        self.0.schedule();
    }
}
