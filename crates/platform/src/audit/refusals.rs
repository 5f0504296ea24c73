//! Records refused requests. A flood becomes a few entries with counts, so that outsiders cannot
//! fill the disk.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use staffroom_model::Action;

use super::{Actor, Entry, Log};
use crate::metrics::METRICS;

/// How often [`Refusals::flush`] should run.
pub const FLUSH_INTERVAL: Duration = Duration::from_secs(10);
const WINDOW: Duration = Duration::from_secs(60);
const SINGLES_PER_SOURCE: u32 = 10;
const SINGLES_PER_WINDOW: u32 = 60;
const COUNTED_SOURCES: usize = 10;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sender {
    user_id: Option<String>,
    ip: Option<String>,
    code: Option<String>,
}

#[derive(Default)]
struct Tally {
    window_start: Option<Instant>,
    singles: HashMap<Sender, u32>,
    /// Each sender's first entry over the limit, and how many it stands for. The key `None` is for
    /// all senders beyond `COUNTED_SOURCES`.
    folded: HashMap<Option<Sender>, (Entry, u64)>,
}

/// A rate limiter for the audit entries of refusals. Anonymous and signed-in visitors are counted
/// apart, so that the first cannot crowd out the second.
#[derive(Default)]
pub struct Refusals([Mutex<Tally>; 2]);

impl Refusals {
    pub fn record(&self, log: &Log, entry: impl Into<Entry>) {
        let entry = entry.into();
        METRICS
            .refusals
            .count("code", entry.code.as_deref().unwrap_or_default());
        let tally = &self.0[usize::from(entry.actor.id.is_some())];
        if let Some(single) = tally.lock().admit(entry) {
            log.record_later(single);
        }
    }

    pub fn flush(&self, log: &Log) {
        let folded = |tally: &Mutex<Tally>| std::mem::take(&mut tally.lock().folded).into_values();
        for (entry, count) in self.0.iter().flat_map(folded) {
            log.record_later(entry.detail("count", count));
        }
    }
}

impl Tally {
    fn admit(&mut self, entry: Entry) -> Option<Entry> {
        if self
            .window_start
            .is_none_or(|start| start.elapsed() >= WINDOW)
        {
            self.window_start = Some(Instant::now());
            self.singles.clear();
        }
        let source = Sender {
            user_id: entry.actor.id.clone(),
            ip: entry.actor.ip.clone(),
            code: entry.code.clone(),
        };
        if self.singles.values().sum::<u32>() < SINGLES_PER_WINDOW {
            let singles = self.singles.entry(source.clone()).or_default();
            if *singles < SINGLES_PER_SOURCE {
                *singles += 1;
                return Some(entry);
            }
        }
        let mut key = Some(source);
        let mut entry = entry;
        if self.folded.len() >= COUNTED_SOURCES && !self.folded.contains_key(&key) {
            key = None;
            entry = Entry::new(Action::AccessDenied)
                .by(Actor::default())
                .denied("MANY_SOURCES");
        }
        self.folded.entry(key).or_insert((entry, 0)).1 += 1;
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_from_many_addresses_is_counted_in_few_entries() {
        let mut tally = Tally::default();
        let refusal = |n: u32| {
            let ip = Some(std::net::Ipv4Addr::from(n).to_string());
            Entry::new(Action::AccessDenied).by(Actor {
                ip,
                ..Actor::default()
            })
        };
        let singles = (0..5_000).filter_map(|n| tally.admit(refusal(n))).count();
        let counted: u64 = tally.folded.values().map(|(_, count)| count).sum();
        assert_eq!((singles, tally.folded.len(), counted), (60, 11, 4_940));
    }
}
