//! The sample organizations: eight large ones, which any user may belong to, and two small ones.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Aspect, FIXED_PEOPLE, HISTORY_MS, Population, chance, pick};
use crate::clock::DAY_MS;
use crate::people;
use crate::records::{ADMIN, id_from, invitation, organization, to_organization};
use crate::samples::{BAKERY, FULL_HOUSE};

const MEMBER: &str = "org:member";
const NAMES: [&str; 8] = [
    "Example Analytics",
    "Sample Logistics",
    "Placeholder Studio",
    "Demo Health",
    "Specimen Labs",
    "Mockup Media",
    "Prototype Robotics",
    "Testbed Energy",
];

fn organization_id(number: usize) -> String {
    id_from(&mut Rng::with_seed(number as u64), "org")
}

impl Population {
    fn organization_numbers(&self, index: usize) -> impl Iterator<Item = usize> {
        let rng = &mut self.rng(index, Aspect::Memberships);
        let count = if FIXED_PEOPLE
            .get(index)
            .is_some_and(|one| one.id == people::DAN)
        {
            2
        } else {
            pick(rng, &[0, 0, 0, 0, 1, 1, 2])
        };
        let first = usize::from(rng.u8(..));
        (first..first + count).map(|number| number % NAMES.len())
    }

    pub fn organization_ids(&self, index: usize) -> Vec<String> {
        self.organization_numbers(index)
            .map(organization_id)
            .collect()
    }

    /// The number of the large organization with this id.
    pub fn large_organization(id: &str) -> Option<usize> {
        (0..NAMES.len()).find(|number| organization_id(*number) == id)
    }

    /// A user's role in a large organization, if they are in it.
    pub fn role_in(&self, number: usize, index: usize) -> Option<&'static str> {
        let rng = &mut self.rng(index, Aspect::Memberships);
        let mut roles = self
            .organization_numbers(index)
            .map(|own| (own, chance(rng, 25)));
        let (_, is_admin) = roles.find(|(own, _)| *own == number)?;
        Some(if is_admin { ADMIN } else { MEMBER })
    }

    /// The members of the small organizations: which one, the user's index, and their role.
    pub fn small_teams(&self) -> impl Iterator<Item = (&'static str, usize, &'static str)> {
        let teams = [
            (BAKERY, ADMIN),
            (BAKERY, MEMBER),
            (BAKERY, "org:billing"),
            (FULL_HOUSE, ADMIN),
            (FULL_HOUSE, MEMBER),
        ];
        let members = teams.into_iter().zip(FIXED_PEOPLE.len()..self.size);
        members.map(|((id, role), index)| (id, index, role))
    }

    pub fn organizations(&self) -> Vec<Value> {
        let founded = |number: usize| self.now - HISTORY_MS + number as i64 * DAY_MS;
        let large = NAMES.iter().enumerate();
        large
            .map(|(number, name)| organization(&organization_id(number), name, 0, founded(number)))
            .chain([
                organization(FULL_HOUSE, "Sample Full House", 2, founded(10)),
                organization(BAKERY, "Sample Bakery", 20, founded(20)),
            ])
            .collect()
    }

    pub fn organization_invitations(&self) -> Vec<Value> {
        let invited = |number: usize, address: &str, days_ago: i64, status: &str| {
            let id = format!("orginv_sample_{number}");
            let mut invitation = invitation(&id, address, self.now - days_ago * DAY_MS);
            invitation["status"] = status.into();
            to_organization(invitation, BAKERY, MEMBER)
        };
        vec![
            invited(1, "seasonal@bakery.example", 45, "expired"),
            invited(0, "apprentice@bakery.example", 2, "pending"),
        ]
    }

    pub fn organization_domains(&self) -> Vec<Value> {
        let verification = json!({"status": "verified", "strategy": "email_code", "attempts": 1});
        vec![json!({
            "object": "organization_domain",
            "id": "orgdmn_sample_0",
            "organization_id": BAKERY,
            "name": "bakery.example",
            "enrollment_mode": "automatic_invitation",
            "affiliation_email_address": "owner@bakery.example",
            "affiliation_verification": verification,
            "verification": verification,
            "ownership_verification": null,
            "total_pending_invitations": 0,
            "total_pending_suggestions": 0,
            "created_at": self.now - 90 * DAY_MS,
            "updated_at": self.now - 90 * DAY_MS,
        })]
    }
}
