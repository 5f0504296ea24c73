//! The sample invitations, waitlist, allowlist and blocklist.

use serde_json::{Value, json};

use super::Population;
use crate::clock::DAY_MS;
use crate::records::{invitation, restriction, waitlist_entry};

/// A mailbox, its status and its age in days, newest first.
type Sample = (&'static str, &'static str, i64);

const INVITED: [Sample; 6] = [
    ("beta.tester", "pending", 1),
    ("pilot.customer", "pending", 4),
    ("early.adopter", "accepted", 9),
    ("mistyped.adress", "revoked", 12),
    ("conference.lead", "pending", 20),
    ("never.opened", "expired", 41),
];

const WAITING: [Sample; 6] = [
    ("keen.visitor", "pending", 1),
    ("small.agency", "pending", 2),
    ("student.project", "pending", 5),
    ("first.in.line", "invited", 8),
    ("throwaway", "rejected", 13),
    ("happy.customer", "completed", 25),
];

impl Population {
    pub fn invitations(&self) -> Vec<Value> {
        let mut all = self.built(&INVITED, "inv", invitation);
        for one in &mut all {
            one["revoked"] = (one["status"] == "revoked").into();
            one["public_metadata"] = json!({"plan": "beta"});
        }
        all
    }

    pub fn waitlist(&self) -> Vec<Value> {
        let mut all = self.built(&WAITING, "wle", waitlist_entry);
        for entry in all.iter_mut().filter(|entry| entry["status"] == "invited") {
            let address = entry["email_address"].as_str().unwrap_or_default();
            entry["invitation"] = invitation("inv_sample_waited", address, self.now - DAY_MS);
        }
        all
    }

    pub fn restrictions(&self) -> Vec<Value> {
        [
            ("allowlist", "alid_sample_0", "*@partner.example", 200),
            ("blocklist", "blid_sample_2", "+12025550199", 60),
            (
                "blocklist",
                "blid_sample_1",
                "repeat.offender@example.net",
                30,
            ),
            ("blocklist", "blid_sample_0", "*@burner.example", 3),
        ]
        .map(|(list, id, identifier, days)| {
            restriction(list, id, identifier, self.now - days * DAY_MS)
        })
        .into()
    }

    /// The records of these samples, oldest first.
    fn built(
        &self,
        samples: &[Sample],
        prefix: &str,
        new: fn(&str, &str, i64) -> Value,
    ) -> Vec<Value> {
        let build = |(number, (mailbox, status, days)): (usize, &Sample)| {
            let id = format!("{prefix}_sample_{number}");
            let mut record = new(
                &id,
                &format!("{mailbox}@example.org"),
                self.now - days * DAY_MS,
            );
            record["status"] = (*status).into();
            record
        };
        samples.iter().enumerate().rev().map(build).collect()
    }
}
