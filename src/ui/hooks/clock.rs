use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsCast;

use crate::ui::format;
use staffroom_model::Moment;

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
            let tick = move || {
                let now_ms = server_ms + (js_sys::Date::now() - started) as i64;
                now.set(now_ms);
                retell_times(now_ms);
            };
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

/// Works on the document, because some times are in markup that the server drew.
fn retell_times(now_ms: i64) -> Option<()> {
    let times = document().query_selector_all("time[datetime]").ok()?;
    for index in 0..times.length() {
        let time: web_sys::Element = times.get(index)?.unchecked_into();
        let moment = Moment {
            unix_ms: js_sys::Date::parse(&time.get_attribute("datetime")?) as i64,
            exact: time.get_attribute("title")?,
        };
        let (node, text) = (time.first_child()?, format::relative(&moment, now_ms));
        // Writing even the same text would drop a selection.
        if node.node_value().as_ref() != Some(&text) {
            node.set_node_value(Some(&text));
        }
    }
    Some(())
}
