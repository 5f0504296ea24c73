//! The organizations a sample user belongs to.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Aspect, HISTORY_MS, Population, chance, pick};
use crate::people;
use crate::records::id_from;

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
        let count = if self.id(index) == people::DAN {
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

    pub fn memberships(&self, index: usize) -> Vec<Value> {
        let rng = &mut self.rng(index, Aspect::Memberships);
        let joined_at = self.created_at(index);
        let membership = |number: usize| {
            let (role, role_name) = if chance(rng, 25) {
                ("org:admin", "Admin")
            } else {
                ("org:member", "Member")
            };
            json!({
                "object": "organization_membership",
                "id": id_from(rng, "orgmem"),
                "role": role,
                "role_name": role_name,
                "permissions": ["org:sys_memberships:read"],
                "public_metadata": {},
                "private_metadata": {"secret": crate::PRIVATE_MARKER},
                "organization": self.organization(number),
                "public_user_data": {"user_id": self.id(index), "has_image": false},
                "created_at": joined_at,
                "updated_at": joined_at,
            })
        };
        self.organization_numbers(index).map(membership).collect()
    }

    fn organization(&self, number: usize) -> Value {
        json!({
            "object": "organization",
            "id": organization_id(number),
            "name": NAMES[number],
            "slug": NAMES[number].to_lowercase().replace(' ', "-"),
            "has_image": false,
            "max_allowed_memberships": 0,
            "admin_delete_enabled": true,
            "public_metadata": {},
            "private_metadata": {"secret": crate::PRIVATE_MARKER},
            "created_at": self.now - HISTORY_MS,
            "updated_at": self.now - HISTORY_MS,
        })
    }
}
