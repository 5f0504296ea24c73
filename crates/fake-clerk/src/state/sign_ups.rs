//! Who is invited, waiting, allowed or blocked. Each list is oldest first.

use serde_json::Value;

use crate::sample::Population;

pub struct SignUps {
    pub invitations: Vec<Value>,
    pub waitlist: Vec<Value>,
    /// The entries of both the allowlist and the blocklist.
    pub restrictions: Vec<Value>,
}

impl SignUps {
    pub fn new(population: &Population) -> Self {
        Self {
            invitations: population.invitations(),
            waitlist: population.waitlist(),
            restrictions: population.restrictions(),
        }
    }
}
