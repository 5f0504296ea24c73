//! Decides what a typed or pasted text means: a list of people, or words to search for.
//!
//! The user list, the palette, the audit filters and bulk lists all ask [`ParsedText::of`], so they
//! agree. This module looks only at the text; `user_search` and `mirror::holders`, in
//! `staffroom_domain`, then find the users.

pub mod address;
pub mod mail_line;
pub mod metadata;
pub mod noise;
mod pattern;
mod phone_number;
mod words;
mod wrapping;

use std::collections::HashSet;

use staffroom_model::input::{MAX_BULK_USERS, WIDEN};
use staffroom_model::text::is_user_id;
use staffroom_model::{AppError, AppResult};

use crate::fold::fold;
use wrapping::{unlabelled, unwrapped, visible, without_bullet};

pub use pattern::Pattern;
pub use phone_number::PhoneNumber;
pub use words::{Words, without_punctuation};

/// The longest text that is read as one address or id. A longer one is prose or a whole list.
const MAX_ENTRY_BYTES: usize = 1_000;
/// The number of people after which reading stops, well past what any caller accepts.
pub const MOST_PEOPLE: usize = 2 * MAX_BULK_USERS;

/// What a typed or pasted text asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum ParsedText {
    /// Only spaces and control characters.
    Blank,
    /// Not blank, yet with nothing to look for, such as a lone accent.
    Unreadable,
    /// Whole addresses or user ids, without repeats, and nothing else but their wrapping.
    People(Vec<EmailOrId>),
    Words(Words),
}

impl ParsedText {
    pub fn of(typed: &str) -> Self {
        if is_blank(typed) {
            return Self::Blank;
        }
        if let Some(rest) = widened(typed) {
            return Self::Words(match EmailOrId::read(rest) {
                Some(EmailOrId::Email(email)) => Words::within_addresses(&email),
                _ => Words::within_addresses(rest),
            });
        }
        match people_in(typed) {
            Some(people) => Self::People(people),
            None if has_nothing_to_seek(typed) => Self::Unreadable,
            None => Self::Words(Words::new(typed)),
        }
    }
}

pub fn is_blank(typed: &str) -> bool {
    typed.chars().all(|c| c.is_whitespace() || c.is_control())
}

/// Whether folding leaves nothing to search for. It goes by character, so that it stops at the
/// first letter of a long text.
fn has_nothing_to_seek(typed: &str) -> bool {
    let is_nothing = |c: char| !c.is_ascii_graphic() && is_blank(&fold(&c.to_string()));
    typed.chars().all(is_nothing)
}

/// The text after the `*` in `*al@shop.example`. A second `*` at the end makes it Markdown instead.
fn widened(typed: &str) -> Option<&str> {
    let rest = typed.trim().strip_prefix(WIDEN)?;
    let is_widened =
        rest.contains('@') && !rest.starts_with(char::is_whitespace) && !rest.ends_with(WIDEN);
    is_widened.then_some(rest)
}

/// The people that [`ParsedText::of`] would find, without copying a text that means anything else.
pub fn people_in(text: &str) -> Option<Vec<EmailOrId>> {
    if !text.contains(['@', '＠', '_', '%']) || widened(text).is_some() {
        return None;
    }
    let text = without_bullet(text);
    each_entry_of(text).or_else(|| EmailOrId::read(text).map(|one| vec![one]))
}

/// Reads each entry of a line as an email or id. Returns `None` unless every entry is one.
fn each_entry_of(line: &str) -> Option<Vec<EmailOrId>> {
    let mut people = Vec::new();
    let mut seen = HashSet::new();
    'line: for entry in mail_line::entries(line) {
        let whole = EmailOrId::read(entry.text);
        let text = if whole.is_some() {
            ""
        } else {
            unlabelled(entry.text)
        };
        let words = text.split_whitespace();
        // In `jon@example.com <ola@example.com>` the first is only a display name.
        let is_bracketed = |word: &str| word.starts_with('<');
        if words.clone().any(is_bracketed) && !words.clone().all(is_bracketed) {
            return None;
        }
        for one in whole
            .map(Some)
            .into_iter()
            .chain(words.map(EmailOrId::read))
        {
            let one = one?;
            if seen.insert(one.clone()) {
                people.push(one);
            }
            if people.len() > MOST_PEOPLE {
                break 'line;
            }
        }
    }
    Some(people).filter(|people| !people.is_empty())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum EmailOrId {
    Id(String),
    /// An address as [`address::canonical`] writes it.
    Email(String),
}

impl EmailOrId {
    /// The one email or user id that this text is, once its wrapping is gone.
    pub fn read(text: &str) -> Option<Self> {
        if text.len() > MAX_ENTRY_BYTES {
            return None;
        }
        let text = visible(text);
        let text = unwrapped(unlabelled(unwrapped(&text)));
        Self::alone(text).or_else(|| Self::beside_a_name(text))
    }

    /// Reads an email or id that stands alone or is a link: `mailto:`, or a page about the user.
    fn alone(text: &str) -> Option<Self> {
        let text = unwrapped(text);
        let target = wrapping::link_target(text);
        let text = target.as_deref().unwrap_or(text);
        let id = match text.split_at_checked("user_".len()) {
            Some((prefix, rest)) => format!("{}{rest}", prefix.to_ascii_lowercase()),
            None => String::new(),
        };
        if is_user_id(&id) {
            return Some(Self::Id(id));
        }
        address::read(text).map(Self::Email)
    }

    /// Reads `Name <address>`, `address (Name)` or `address<mailto:address>`. Returns `None` if
    /// there is a second, different address anywhere.
    fn beside_a_name(text: &str) -> Option<Self> {
        let is_closed = text.ends_with(['>', ']', ')']);
        // A careless selection leaves the last bracket behind.
        let is_cut_short = text.matches('<').count() > text.matches('>').count();
        if !is_closed && !is_cut_short {
            return None;
        }
        let has_link_text = text.starts_with("<mailto:");
        let parts = text.split(|c| "<>[]()".contains(c) || has_link_text && c == '|');
        let named: Vec<Self> = parts.clone().filter_map(Self::alone).collect();
        let emails = named.iter().filter(|one| matches!(one, Self::Email(_)));
        let meant = emails.chain(&named).next()?;
        let is_rival = |other: Self| other != *meant && (other.is_email() || !meant.is_email());
        let words = parts.flat_map(|part| part.split([' ', '\t', '\r', '\n', ',', ';']));
        let has_rival = words.filter_map(Self::alone).any(is_rival);
        (!has_rival).then(|| meant.clone())
    }

    /// The one address that this text is, in its canonical spelling.
    pub fn email(text: &str) -> AppResult<String> {
        match Self::read(text) {
            Some(Self::Email(email)) => Ok(email),
            _ => Err(AppError::invalid(
                "Give one email address, such as name@example.com.",
            )),
        }
    }

    pub fn is_email(&self) -> bool {
        matches!(self, Self::Email(_))
    }

    pub fn text(&self) -> &str {
        let (Self::Id(text) | Self::Email(text)) = self;
        text
    }
}

/// The other forms in which a search for `typed` may have been run.
pub fn other_readings(typed: &str) -> Vec<String> {
    match ParsedText::of(typed) {
        ParsedText::Blank | ParsedText::Unreadable => Vec::new(),
        ParsedText::People(people) => people
            .iter()
            .flat_map(|one| address::spellings(one.text()))
            .collect(),
        ParsedText::Words(words) => words.readings(),
    }
}

#[cfg(test)]
mod tests;
