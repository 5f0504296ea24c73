//! Text that is not just addresses or ids, and the ways in which it can be read.

use super::wrapping::{link_target, split_label, unwrapped, visible};
use crate::fold::fold;

const FEWEST_PHONE_DIGITS: usize = 5;
const WHOLE_PHONE_DIGITS: usize = 7;
/// Characters that separate words even without a space, as in `Haddad,Noor`.
const BETWEEN_WORDS: &str = ",;،؛、・·";
const AROUND_WORDS: &str = "\"'`“”„‘’«»‹›「」『』()[]<>:!?¿¡؟…";

/// Free text to search for.
#[derive(Clone, Debug, PartialEq)]
pub struct Words {
    pub text: String,
    /// Whether an address in the text may match part of a longer one.
    pub is_widened: bool,
}

impl Words {
    pub(super) fn new(text: &str) -> Self {
        Self {
            text: text.trim().to_owned(),
            is_widened: false,
        }
    }

    pub(super) fn within_addresses(text: &str) -> Self {
        Self {
            is_widened: true,
            ..Self::new(text)
        }
    }

    /// The texts to search for, most literal first. The first that finds anyone is used.
    pub fn readings(&self) -> Vec<String> {
        let seen = visible(&self.text);
        let whole = unwrapped(&seen);
        let bare = link_target(whole).unwrap_or_else(|| whole.to_owned());
        let value = split_label(&bare).map_or(&*bare, |(_, value)| unwrapped(value));
        let number = phone_digits(&fold(value));
        // A spaced phone number goes first: as separate terms, its short groups of digits would
        // find other people.
        let spaced_number = number.clone().filter(|digits| {
            digits.len() >= WHOLE_PHONE_DIGITS && value.contains(char::is_whitespace)
        });
        let looser = [
            Some(bare.clone()),
            Some(without_punctuation(&bare)),
            number,
            Some(value.to_owned()),
            Some(without_punctuation(value)),
        ];
        let looser = looser.into_iter().flatten();
        let mut readings = Vec::from_iter(spaced_number);
        readings.push(self.text.clone());
        for reading in looser.filter(|reading| fold(reading).contains(char::is_alphanumeric)) {
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
        readings
    }
}

/// Turns `Haddad, Noor` or `Noor (@kestrel)` into plain words. An address is left whole.
pub fn without_punctuation(text: &str) -> String {
    let mut words = Vec::new();
    for word in text.split_whitespace().map(trimmed) {
        match word.strip_prefix('@') {
            // With a dot it may be a domain, which must not match the end of another.
            Some(handle) if !handle.contains(['.', '@']) => words.push(handle),
            _ if word.contains('@') => words.push(word),
            _ => words.extend(word.split(|c| BETWEEN_WORDS.contains(c)).map(trimmed)),
        }
    }
    words.retain(|word| !word.is_empty());
    // Among several words, a dot follows an initial or ends the sentence.
    if words.len() > 1 {
        for word in &mut words {
            *word = word.trim_end_matches('.');
        }
    }
    words.join(" ")
}

fn trimmed(word: &str) -> &str {
    word.trim_matches(|c| AROUND_WORDS.contains(c) || BETWEEN_WORDS.contains(c))
}

/// The digits of a phone number, if the text is one. Leading and bracketed zeros are dropped, as
/// Clerk keeps numbers in international form.
fn phone_digits(folded: &str) -> Option<String> {
    let is_punctuation = |c: char| c.is_whitespace() || "+-()./·".contains(c);
    let digits = folded.replace("(0)", "").replace(is_punctuation, "");
    let digits = digits.trim_start_matches('0');
    let is_number =
        digits.len() >= FEWEST_PHONE_DIGITS && digits.chars().all(|c| c.is_ascii_digit());
    is_number.then(|| digits.to_owned())
}
