//! A sample user's past and present sessions.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Aspect, Population, chance, pick};
use crate::clock::{DAY_MS, MINUTE_MS};
use crate::people;
use crate::records::{SESSION_LIFETIME_MS, id_from, session};

const DEVICES: [(&str, &str, &str, bool); 6] = [
    ("Macintosh", "Chrome", "141.0", false),
    ("Macintosh", "Safari", "26.0", false),
    ("Windows", "Edge", "141.0", false),
    ("Linux", "Firefox", "144.0", false),
    ("iPhone", "Safari", "26.0", true),
    ("Android", "Chrome", "141.0", true),
];

const PLACES: [(&str, &str); 8] = [
    ("Austin", "US"),
    ("Toronto", "CA"),
    ("São Paulo", "BR"),
    ("London", "GB"),
    ("München", "DE"),
    ("Lagos", "NG"),
    ("Bengaluru", "IN"),
    ("Tokyo", "JP"),
];

impl Population {
    /// A sample user's sessions, oldest first.
    pub fn sessions(&self, index: usize) -> Vec<Value> {
        let rng = &mut self.rng(index, Aspect::Sessions);
        let user_id = self.id(index);
        let activity = self.activity(index);
        let Some(mut started) = activity.last_sign_in_at else {
            return Vec::new();
        };
        let place = pick(rng, &PLACES);
        let mut sessions = Vec::new();
        for _ in 0..rng.u32(1..=4) {
            let mut session = session(
                &id_from(rng, "sess"),
                &user_id,
                &id_from(rng, "client"),
                started,
            );
            let has_lapsed = started + SESSION_LIFETIME_MS < self.now;
            if has_lapsed {
                session["status"] = pick(rng, &["expired", "expired", "ended", "removed"]).into();
            } else if activity.banned {
                session["status"] = "revoked".into();
            }
            session["last_active_at"] = (started + rng.i64(MINUTE_MS..DAY_MS)).min(self.now).into();
            session["latest_activity"] = latest_activity(rng, place);
            if chance(rng, 3) && user_id != people::BEN {
                session["actor"] = json!({"sub": people::BEN});
            }
            sessions.push(session);
            started -= rng.i64(DAY_MS / 4..9 * DAY_MS);
            if started < self.created_at(index) {
                break;
            }
        }
        sessions.reverse();
        sessions
    }
}

fn latest_activity(rng: &mut Rng, (city, country): (&str, &str)) -> Value {
    let (device, browser, version, is_mobile) = pick(rng, &DEVICES);
    // These ranges are reserved for documentation.
    let network = pick(rng, &["192.0.2", "198.51.100", "203.0.113"]);
    json!({
        "object": "session_activity",
        "id": id_from(rng, "sess_activity"),
        "is_mobile": is_mobile,
        "device_type": device,
        "browser_name": browser,
        "browser_version": version,
        "ip_address": format!("{network}.{}", rng.u8(1..255)),
        "city": city,
        "country": country,
    })
}
