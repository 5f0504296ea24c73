//! What a sample user is called and how they are reached.

use fastrand::Rng;

use super::names::{self, Spread};
use super::{Aspect, FIXED_PEOPLE, Population, chance, pick};

/// How many of the earliest users are spread evenly. All later ones are skewed.
pub const EVENLY_SPREAD_USERS: usize = 5_000;
const DOMAINS: [&str; 4] = ["example.com", "example.com", "example.org", "example.net"];
/// Mail providers, each with its percentage of addresses. The rest are at companies.
const PROVIDERS: [(&str, u32); 8] = [
    ("gmail.example", 42),
    ("outlook.example", 9),
    ("yahoo.example", 8),
    ("hotmail.example", 7),
    ("icloud.example", 5),
    ("protonmail.example", 2),
    ("gmx.example", 1),
    ("qq.example", 1),
];

fn domain(rng: &mut Rng, spread: Spread) -> String {
    if spread == Spread::Even {
        return pick(rng, &DOMAINS).to_owned();
    }
    let mut draw = rng.u32(0..100);
    for (provider, percent) in PROVIDERS {
        if draw < percent {
            return provider.to_owned();
        }
        draw -= percent;
    }
    format!("{}.test", names::made_up_word(rng))
}

#[derive(Default)]
pub struct Identity {
    pub first_name: Option<String>,
    pub last_name: Option<String>,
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
                first_name: Some(person.first_name.to_owned()),
                last_name: Some("Sample".to_owned()),
                emails: vec![person.email.to_owned()],
                ..Identity::default()
            };
        }
        let rng = &mut self.rng(index, Aspect::Identity);
        let spread = if index < EVENLY_SPREAD_USERS {
            Spread::Even
        } else {
            Spread::Skewed
        };
        let (first, last) = names::first_and_last(rng, spread);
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
            emails.push(format!("{mailbox}{tag}@{}", domain(rng, spread)));
            if chance(rng, 12) {
                emails.push(format!("{given}-{index}@{}", domain(rng, spread)));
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
