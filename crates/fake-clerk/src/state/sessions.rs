//! Each user's sessions. A generated user's are made on first use, then kept.

use std::collections::HashMap;

use serde_json::Value;

use crate::clock::now_ms;
use crate::records::{new_id, session};
use crate::sample::Population;

#[derive(Default)]
pub struct Sessions {
    /// Oldest first.
    pub by_user: HashMap<String, Vec<Value>>,
    /// The session that each user's test tokens name.
    pub standing: HashMap<String, String>,
}

impl Sessions {
    pub fn of(&mut self, population: &Population, user_id: &str) -> &mut Vec<Value> {
        self.by_user.entry(user_id.to_owned()).or_insert_with(|| {
            population
                .index_of(user_id)
                .map(|index| population.sessions(index))
                .unwrap_or_default()
        })
    }

    pub fn open(&mut self, population: &Population, user_id: &str, client_id: &str) -> String {
        let id = new_id("sess");
        self.of(population, user_id)
            .push(session(&id, user_id, client_id, now_ms()));
        id
    }
}
