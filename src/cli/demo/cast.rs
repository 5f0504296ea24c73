//! The demo's sample team, and the sample customers whose tickets are waiting.

use std::net::{IpAddr, SocketAddr};

use fake_clerk::{FakeClerk, people};
use serde_json::json;
use staffroom_platform::clock::{DAY_MS, HOUR_MS, now_ms};

/// A member of the sample team.
#[derive(Clone, Copy)]
pub struct Member {
    pub id: &'static str,
    pub name: &'static str,
}

pub const ADA: Member = member(people::ADA, "Ada");
pub const BEN: Member = member(people::BEN, "Ben");
pub const CLEO: Member = member(people::CLEO, "Cleo");
pub const ELI: Member = member("user_sample_eli", "Eli");
pub const FAY: Member = member("user_sample_fay", "Fay");
pub const GUS: Member = member("user_sample_gus", "Gus");
/// The customer who is locked out.
const HANA: Member = member("user_sample_hana", "Hana");

/// Those whom the stand-in does not have by itself, with their domain.
const ADDED: [(Member, &str); 4] = [
    (ELI, "do.dev"),
    (FAY, "do.dev"),
    (GUS, "do.dev"),
    (HANA, "example.com"),
];
/// The stand-in's four fixed people, and the three spam accounts.
const FEWEST_GENERATED: usize = 7;
const FAILURES_UNTIL_LOCKED: usize = 10;

const fn member(id: &'static str, name: &'static str) -> Member {
    Member { id, name }
}

/// Starts a stand-in with this many users, or with the whole cast if that is more. Nobody is staff
/// yet, so that each grant is in the history.
pub async fn start_stand_in(users: usize, ip: IpAddr) -> std::io::Result<FakeClerk> {
    let clerk = FakeClerk::start(fake_clerk::Options {
        users: users.saturating_sub(ADDED.len()).max(FEWEST_GENERATED),
        // Cookies ignore the port, so the same host stands in for Clerk's shared domain.
        listen: SocketAddr::new(ip, 0),
        ..Default::default()
    })
    .await?;
    clerk.plant_related_accounts();
    for (place, (person, domain)) in (1..).zip(ADDED) {
        let last_seen = now_ms() - place * HOUR_MS;
        clerk.create_user(json!({
            "id": person.id,
            "first_name": person.name,
            "last_name": "Sample",
            "email": format!("{}@{domain}", person.name.to_lowercase()),
            "created_at": now_ms() - (200 + place * 31) * DAY_MS,
            "last_sign_in_at": last_seen,
            "last_active_at": last_seen,
        }));
    }
    for person in [ADA, BEN, CLEO, ELI, FAY, GUS] {
        clerk.update_user(person.id, json!({"private_metadata": {}}));
        clerk.enrol_second_factor(person.id);
    }
    Ok(clerk)
}

/// Brings about what today's tickets complain of.
pub fn prepare_tickets(clerk: &FakeClerk) {
    for _ in 0..FAILURES_UNTIL_LOCKED {
        clerk.fail_sign_in(HANA.id);
    }
}
