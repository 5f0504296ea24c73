//! One cell of a list, and whom it names.

use staffroom_model::text::clipped;
use staffroom_platform::pasted::{EmailOrId, people_in};

const MAX_SHOWN_CHARS: usize = 320;
/// Words that make a cell such as `user_email` a heading, although it has the shape of an id.
const HEADING_WORDS: [&str; 10] = [
    "id", "ids", "email", "emails", "mail", "name", "phone", "status", "type", "role",
];

/// One item of a list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Listed {
    /// An email or id and, for an id, the email in the same row, which must be the same user's.
    Named(EmailOrId, Option<EmailOrId>),
    /// Neither an email nor an id.
    Unreadable(String),
}

/// How many identifiers a cell holds, and of which kinds. They are parsed again if the cell is
/// used.
#[derive(Clone, Copy)]
pub struct Summary {
    pub count: u16,
    pub has_email: bool,
    pub has_id: bool,
}

impl Summary {
    pub fn of(text: &str) -> Self {
        let identifiers = identifiers_in(text);
        Self {
            count: u16::try_from(identifiers.len()).unwrap_or(u16::MAX),
            has_email: identifiers.iter().any(EmailOrId::is_email),
            has_id: !identifiers.iter().all(EmailOrId::is_email),
        }
    }
}

pub struct Cell<'a> {
    pub text: &'a str,
    pub holds: Summary,
}

pub type Row<'a> = &'a [Cell<'a>];

pub fn names_someone(row: Row) -> bool {
    row.iter().any(Cell::names_someone)
}

pub fn unreadable(row: Row) -> Listed {
    let filled = row.iter().filter(|cell| !cell.text.is_empty());
    let spaced = filled.flat_map(|cell| cell.text.chars().chain([' ']));
    let text: String = spaced.take(MAX_SHOWN_CHARS).collect();
    Listed::Unreadable(text.trim_end().to_owned())
}

fn identifiers_in(text: &str) -> Vec<EmailOrId> {
    let people = people_in(text).filter(|people| !people.iter().any(is_heading));
    people.unwrap_or_default()
}

fn is_heading(identifier: &EmailOrId) -> bool {
    let is_word = |word: &str| HEADING_WORDS.contains(&word.to_lowercase().as_str());
    matches!(identifier, EmailOrId::Id(id) if id.split('_').nth(1).is_some_and(is_word))
}

impl<'a> Cell<'a> {
    pub fn read(text: &'a str) -> Self {
        let holds = Summary::of(text);
        Self { text, holds }
    }

    pub fn names_someone(&self) -> bool {
        self.holds.count > 0
    }

    pub fn identifiers(&self) -> Vec<EmailOrId> {
        identifiers_in(self.text)
    }

    /// Whether the cell may be an address or an id with a typo in it, rather than a title.
    pub fn resembles_an_identifier(&self) -> bool {
        let text = clipped(self.text, MAX_SHOWN_CHARS).to_lowercase();
        let is_domain = |word: &str| {
            word.rsplit_once('.').is_some_and(|(name, ending)| {
                !name.is_empty() && ending.len() >= 2 && ending.chars().all(char::is_alphabetic)
            })
        };
        let is_token = |word: &str| {
            word.len() >= 20 && word.is_ascii() && word.contains(|c: char| c.is_ascii_digit())
        };
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_spelled_out =
            words.contains(&"at") && words.contains(&"dot") || text.contains("(at)");
        // A heading such as `customer.email` has the shape of a domain.
        let has_the_shape = words.len() <= 3
            && !text.ends_with("mail")
            && words.iter().any(|word| is_domain(word) || is_token(word));
        self.text.contains(['@', '＠']) || is_spelled_out || has_the_shape
    }

    pub fn listed(&self) -> Vec<Listed> {
        match self.holds.count {
            0 if self.text.is_empty() => Vec::new(),
            0 => vec![Listed::Unreadable(clipped(self.text, MAX_SHOWN_CHARS))],
            _ => {
                let named = |one| Listed::Named(one, None);
                self.identifiers().into_iter().map(named).collect()
            }
        }
    }
}
