//! The sign-in events of Clerk's log, and the lock that follows too many failures.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::FakeClerk;
use crate::clock::{MINUTE_MS, now_ms};
use crate::records::id_from;
use crate::users::{LOCKOUT_SECONDS, Traces};

const FAILURES_UNTIL_LOCKED: usize = 10;
const WRONG_PASSWORD: &str = "sign_in.password.failed";
const LOCKED: &str = "sign_in.user_locked";

impl FakeClerk {
    /// Logs a wrong password. Every tenth locks the user.
    pub fn fail_sign_in(&self, user_id: &str) {
        let mut events = self.0.events.lock();
        let last = events.last().and_then(|last| last["event_time"].as_i64());
        let time = now_ms().max(last.unwrap_or(0) + 1);
        events.push(event(user_id, WRONG_PASSWORD, time));
        let is_failure = |one: &&Value| one["subject"] == user_id && one["type"] == WRONG_PASSWORD;
        if events
            .iter()
            .filter(is_failure)
            .count()
            .is_multiple_of(FAILURES_UNTIL_LOCKED)
        {
            events.push(event(user_id, LOCKED, time + 1));
            let traces = Traces {
                moves_updated_at: true,
                sends_webhook: true,
            };
            let _ = self.change_user(user_id, traces, |user| {
                user["locked"] = true.into();
                user["lockout_expires_in_seconds"] = LOCKOUT_SECONDS.into();
                Ok(())
            });
        }
    }

    /// A user's events, or everyone's since the start, newest first.
    pub(crate) fn events(&self, user_id: Option<&str>) -> Vec<Value> {
        let mut events = user_id.map(|id| self.sample_events(id)).unwrap_or_default();
        let is_theirs = |one: &&Value| user_id.is_none_or(|id| one["subject"] == id);
        events.extend(self.0.events.lock().iter().filter(is_theirs).cloned());
        events.reverse();
        events
    }

    /// What a sample user did before the start, oldest first.
    fn sample_events(&self, user_id: &str) -> Vec<Value> {
        let population = &self.0.population;
        let Some(index) = population.index_of(user_id) else {
            return Vec::new();
        };
        let activity = population.activity(index);
        let mut events = vec![event(user_id, "user.created", population.created_at(index))];
        events.extend(
            activity
                .last_sign_in_at
                .map(|time| event(user_id, "sign_in.completed", time)),
        );
        if let Some(left) = population.user(index)["lockout_expires_in_seconds"].as_i64() {
            let locked_at = population.now - (i64::from(LOCKOUT_SECONDS) - left) * 1_000;
            let failures = (1..=FAILURES_UNTIL_LOCKED as i64).rev();
            events.extend(
                failures.map(|nth| event(user_id, WRONG_PASSWORD, locked_at - nth * MINUTE_MS)),
            );
            events.push(event(user_id, LOCKED, locked_at));
        }
        events.sort_by_key(|event| event["event_time"].as_i64());
        events
    }
}

fn event(user_id: &str, kind: &str, time: i64) -> Value {
    json!({
        "id": id_from(&mut Rng::with_seed(time.unsigned_abs()), "evt"),
        "event_time": time,
        "type": kind,
        "actor": user_id,
        "actor_type": "user",
        "subject": user_id,
        "event_context": {"device": {"ip_address": "198.51.100.23", "location": "Lisbon, PT"}},
    })
}
