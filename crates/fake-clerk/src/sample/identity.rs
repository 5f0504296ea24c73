//! What a sample user is called and how they are reached.

use super::{Aspect, FIXED_PEOPLE, Population, chance, names, pick};

const DOMAINS: [&str; 4] = ["example.com", "example.com", "example.org", "example.net"];

#[derive(Default)]
pub struct Identity {
    pub first_name: Option<&'static str>,
    pub last_name: Option<&'static str>,
    pub username: Option<String>,
    /// The primary address comes first.
    pub emails: Vec<String>,
    pub phone: Option<String>,
    pub external_id: Option<String>,
}

impl Population {
    pub fn identity(&self, index: usize) -> Identity {
        if let Some(person) = FIXED_PEOPLE.get(index) {
            return Identity {
                first_name: Some(person.first_name),
                last_name: Some("Sample"),
                emails: vec![person.email.to_owned()],
                ..Identity::default()
            };
        }
        let rng = &mut self.rng(index, Aspect::Identity);
        let (first, last) = names::first_and_last(rng);
        let (given, family) = (&first.in_addresses, &last.in_addresses);
        let initial = &given[..1];
        // The index keeps every address and username unique.
        let mailbox = match rng.u32(0..4) {
            0 => format!("{initial}{family}{index}"),
            1 => format!("{given}_{family}{index}"),
            _ => format!("{given}.{family}{index}"),
        };
        let tag = if chance(rng, 5) {
            pick(rng, &["+work", "+billing", "+trial"])
        } else {
            ""
        };
        let mut emails = Vec::new();
        if chance(rng, 97) {
            emails.push(format!("{mailbox}{tag}@{}", pick(rng, &DOMAINS)));
            if chance(rng, 12) {
                emails.push(format!("{given}-{index}@{}", pick(rng, &DOMAINS)));
            }
        }
        let has_name = chance(rng, 94);
        let has_phone = emails.is_empty() || chance(rng, 20);
        Identity {
            first_name: has_name.then_some(first.written),
            last_name: (has_name && chance(rng, 96)).then_some(last.written),
            username: chance(rng, 35).then(|| format!("{given}{}{index}", &family[..1])),
            // 555-0100 to 555-0199 are set aside for fiction in every area code.
            phone: has_phone
                .then(|| format!("+1{}55501{:02}", 201 + index / 100 % 780, index % 100)),
            external_id: chance(rng, 15).then(|| format!("crm-{}", 100_000 + index)),
            emails,
        }
    }
}
