//! The sample data that an instance starts with.
//!
//! Each user is derived on demand from the seed and an index, so a million cost no memory. `directory`
//! lays later changes over them.

mod identity;
mod names;
mod organizations;
mod sessions;
mod sign_ups;
mod user;

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::clock::{DAY_MS, MINUTE_MS};
use crate::people;
use crate::records::alphanumerics;

const HISTORY_MS: i64 = 730 * DAY_MS;
/// Waves in the rate of sign-ups, each a period in days and a strength. The strengths add up to
/// less than one, which keeps the users in order.
const SIGN_UP_WAVES: [(f64, f64); 3] = [(7.0, 0.35), (19.0, 0.25), (2.7, 0.15)];
const BASE62: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
/// How many characters at the end of an id encode its index, so that lookup needs no table.
const INDEX_DIGITS: usize = 6;

pub struct FixedPerson {
    pub id: &'static str,
    first_name: &'static str,
    email: &'static str,
    is_staff: bool,
}

pub const FIXED_PEOPLE: [FixedPerson; 4] = [
    FixedPerson {
        id: people::ADA,
        first_name: "Ada",
        email: "ada@do.dev",
        is_staff: true,
    },
    FixedPerson {
        id: people::BEN,
        first_name: "Ben",
        email: "ben@do.dev",
        is_staff: true,
    },
    FixedPerson {
        id: people::CLEO,
        first_name: "Cleo",
        email: "cleo@do.dev",
        is_staff: false,
    },
    FixedPerson {
        id: people::DAN,
        first_name: "Dan",
        email: "dan@example.com",
        is_staff: false,
    },
];

/// The generated users, in order of sign-up.
#[derive(Clone, Copy)]
pub struct Population {
    pub size: usize,
    seed: u64,
    /// When the generated history ends.
    pub now: i64,
}

/// A part of a sample user. Each has its own random stream, so it can be derived alone.
#[derive(Clone, Copy)]
enum Aspect {
    Id = 1,
    SignUp,
    Activity,
    Identity,
    Details,
    Sessions,
    Memberships,
}

/// The fields that lists filter and sort by most often. Deriving them allocates nothing.
pub struct Activity {
    pub updated_at: i64,
    pub last_sign_in_at: Option<i64>,
    pub last_active_at: Option<i64>,
    pub banned: bool,
}

impl Population {
    pub fn new(size: usize, seed: u64, now: i64) -> Self {
        Self { size, seed, now }
    }

    fn rng(&self, index: usize, aspect: Aspect) -> Rng {
        let base = Rng::with_seed(self.seed).u64(..);
        Rng::with_seed(Rng::with_seed(base ^ ((index as u64) << 8 | aspect as u64)).u64(..))
    }

    pub fn id(&self, index: usize) -> String {
        if let Some(person) = FIXED_PEOPLE.get(index) {
            return person.id.to_owned();
        }
        let noise = alphanumerics(&mut self.rng(index, Aspect::Id), 26 - INDEX_DIGITS);
        let mut id = format!("user_2{noise}");
        let mut rest = index;
        for shift in noise.bytes().take(INDEX_DIGITS) {
            id.push(BASE62[(rest + usize::from(shift)) % 62].into());
            rest /= 62;
        }
        id
    }

    pub fn index_of(&self, id: &str) -> Option<usize> {
        let fixed = FIXED_PEOPLE.iter().position(|person| person.id == id);
        let index = fixed.or_else(|| disguised_index(id))?;
        (index < self.size && self.id(index) == id).then_some(index)
    }

    /// A user's sign-up time. Sign-ups come in waves and grow more frequent with the index, and the
    /// last few were minutes ago.
    pub fn created_at(&self, index: usize) -> i64 {
        let jitter = self.rng(index, Aspect::SignUp).f64() * 0.9;
        let elapsed = ((index as f64 + jitter) / self.size as f64).powf(0.7);
        let age = (1.0 - elapsed) * HISTORY_MS as f64;
        let shifts = SIGN_UP_WAVES.map(|(days, strength)| {
            let radian = days * DAY_MS as f64 / TAU;
            strength * radian * (age / radian).sin()
        });
        let on_curve = self.now - (age + shifts.iter().sum::<f64>()) as i64;
        let from_last = (self.size - index) as i64;
        if from_last <= 3 && index >= FIXED_PEOPLE.len() {
            on_curve.max(self.now - from_last * 4 * MINUTE_MS)
        } else {
            on_curve
        }
    }

    pub fn activity(&self, index: usize) -> Activity {
        let mut rng = self.rng(index, Aspect::Activity);
        let created_at = self.created_at(index);
        let is_fixed = index < FIXED_PEOPLE.len();
        let banned = chance(&mut rng, 2) && !is_fixed;
        let ever_signed_in = chance(&mut rng, 93) || is_fixed;
        let idle_share = if is_fixed {
            rng.f64() * 0.002
        } else {
            rng.f64().powi(3)
        };
        let last_seen = self.now - ((self.now - created_at) as f64 * idle_share) as i64;
        let signed_in = (last_seen - rng.i64(0..3 * DAY_MS)).max(created_at);
        Activity {
            updated_at: if ever_signed_in {
                signed_in
            } else {
                created_at
            },
            last_sign_in_at: ever_signed_in.then_some(signed_in),
            last_active_at: ever_signed_in.then_some(last_seen),
            banned,
        }
    }
}

fn disguised_index(id: &str) -> Option<usize> {
    let body = id
        .strip_prefix("user_2")
        .filter(|body| body.len() == 26)?
        .as_bytes();
    let digits = body[26 - INDEX_DIGITS..].iter().zip(body);
    digits.rev().try_fold(0_usize, |index, (digit, shift)| {
        let shifted = BASE62.iter().position(|symbol| symbol == digit)?;
        index
            .checked_mul(62)?
            .checked_add((shifted + 62 - usize::from(*shift) % 62) % 62)
    })
}

fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(0..100) < percent
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.u32(0..items.len() as u32) as usize]
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    const NOW: i64 = 1_800_000_000_000;

    #[test]
    fn ids_lead_back_to_their_index_and_sign_ups_rise() {
        let population = Population::new(1_000_000, 7, NOW);
        for index in (0..1_000_000).step_by(997).chain(999_990..999_999) {
            assert_eq!(population.index_of(&population.id(index)), Some(index));
            assert!(population.created_at(index) < population.created_at(index + 1));
        }
        assert!(population.created_at(999_999) <= NOW);
        assert_eq!(population.id(4).len(), "user_".len() + 27);
    }

    #[test]
    fn generated_addresses_are_unique_and_plainly_samples() {
        let population = Population::new(15_000, 1, NOW);
        let mut seen = HashSet::new();
        for email in (4..15_000).flat_map(|index| population.identity(index).emails) {
            let is_reserved = [".example", ".test"].iter().any(|end| email.ends_with(end));
            assert!(is_reserved || email.contains("@example."), "{email}");
            assert!(seen.insert(email));
        }
    }
}
