//! One cell of a list, and whom it names.

use crate::model::text::clipped;
use crate::pasted::EmailOrId;

const MAX_SHOWN_CHARS: usize = 320;
/// Beyond this, a cell is prose or a whole line of addresses, and not worth reading as one.
const MAX_CELL_BYTES: usize = 1_000;
/// After `user_`, these make a heading of what has the shape of an id.
const HEADING_WORDS: [&str; 10] = [
    "id", "ids", "email", "emails", "mail", "name", "phone", "status", "type", "role",
];

/// One row's worth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Listed {
    /// With the email in the same row as an id, which has to agree.
    Named(EmailOrId, Option<EmailOrId>),
    /// Neither an email nor an id.
    Unreadable(String),
}

pub struct Cell {
    pub text: String,
    pub identifiers: Vec<EmailOrId>,
}

pub type Row = Vec<Cell>;

pub fn names_someone(row: &[Cell]) -> bool {
    row.iter().any(|cell| !cell.identifiers.is_empty())
}

pub fn unreadable(row: &[Cell]) -> Listed {
    let texts: Vec<&str> = row.iter().map(|cell| cell.text.as_str()).collect();
    Listed::Unreadable(clipped(texts.join(" ").trim(), MAX_SHOWN_CHARS))
}

pub fn identifiers_in(text: &str) -> Vec<EmailOrId> {
    let one = |text: &str| {
        let readable = Some(text).filter(|text| text.len() <= MAX_CELL_BYTES);
        EmailOrId::read(readable?).filter(|identifier| !is_heading(identifier))
    };
    let text = without_bullet(text);
    let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    if !text.contains(['@', '_']) {
        return Vec::new();
    }
    let words = words.filter(|word| !word.is_empty());
    let several: Option<Vec<EmailOrId>> = words.clone().map(one).collect();
    // As in `Name <address>`, unless the name is another address.
    let is_only = |only: &EmailOrId| {
        let mut addresses = words
            .clone()
            .filter(|word| word.contains('@'))
            .filter_map(one);
        addresses.all(|address| address == *only)
    };
    several.unwrap_or_else(|| Vec::from_iter(one(text).filter(is_only)))
}

fn without_bullet(text: &str) -> &str {
    let is_bullet = |word: &str| {
        let number = word.strip_suffix(['.', ')']);
        matches!(word, "-" | "*" | "•" | "–")
            || number.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    match text.trim_start().split_once(' ') {
        Some((word, rest)) if is_bullet(word) => rest,
        _ => text,
    }
}

fn is_heading(identifier: &EmailOrId) -> bool {
    let is_word = |word: &str| HEADING_WORDS.contains(&word.to_lowercase().as_str());
    matches!(identifier, EmailOrId::Id(id) if id.split('_').nth(1).is_some_and(is_word))
}

impl Cell {
    pub fn read(text: &str) -> Self {
        Self {
            text: clipped(text.trim(), MAX_SHOWN_CHARS),
            identifiers: identifiers_in(text),
        }
    }

    pub fn listed(&self) -> Vec<Listed> {
        match &self.identifiers[..] {
            [] if self.text.is_empty() => Vec::new(),
            [] => vec![Listed::Unreadable(self.text.clone())],
            identifiers => identifiers
                .iter()
                .map(|one| Listed::Named(one.clone(), None))
                .collect(),
        }
    }
}
