//! Makes sense of what people paste from mail programs, spreadsheets and other dashboards.

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::mirror::fold;
use crate::model::text::is_user_id;

const FEWEST_PHONE_DIGITS: usize = 5;
const ARABIC_LETTER_MARK: char = '\u{61c}';
const WHOLE_PHONE_DIGITS: usize = 7;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum EmailOrId {
    Id(String),
    /// In lower case.
    Email(String),
}

impl EmailOrId {
    /// The one email or user id that this text is, once its wrapping is gone.
    pub fn read(text: &str) -> Option<Self> {
        let text = bare(text);
        if text
            .get(..5)
            .is_some_and(|prefix| is_user_id(&text.replacen(prefix, &prefix.to_lowercase(), 1)))
        {
            return Some(Self::Id(text));
        }
        let (mailbox, domain) = text.split_once('@')?;
        let is_stray = |c: char| c.is_whitespace() || c.is_control() || ",;<>\"".contains(c);
        let is_email = !mailbox.is_empty() && domain.contains('.') && !domain.contains('@');
        // Word processors curl the apostrophe of o'brien@, and macOS splits accents off.
        let email = || text.to_lowercase().replace('’', "'").nfc().collect();
        (is_email && !text.contains(is_stray)).then(|| Self::Email(email()))
    }

    pub fn text(&self) -> &str {
        let (Self::Id(text) | Self::Email(text)) = self;
        text
    }
}

/// What else a search may mean, for when it finds nobody as it is.
pub fn other_readings(typed: &str) -> Vec<String> {
    let bare = bare(typed);
    let mut readings = vec![bare.clone()];
    readings.extend(phone_digits(&fold(&bare)));
    readings.retain(|reading| reading != typed.trim() && reading.contains(char::is_alphanumeric));
    readings.dedup();
    readings
}

pub fn spaced_phone_number(typed: &str) -> Option<String> {
    let text = fold(&bare(typed));
    phone_digits(&text).filter(|digits| digits.len() >= WHOLE_PHONE_DIGITS && text.contains(' '))
}

fn bare(text: &str) -> String {
    // Folding drops exactly the characters that cannot be seen, but for combining marks.
    let is_visible =
        |c: &char| c.is_ascii() || is_combining_mark(*c) || !fold(&c.to_string()).is_empty();
    let visible: String = text
        .replace(ARABIC_LETTER_MARK, "")
        .chars()
        .filter(is_visible)
        .collect();
    let text = unwrapped(&visible);
    let address_after = |bracket: char| {
        let (_, rest) = text
            .rsplit_once(bracket)
            .filter(|_| text.matches(bracket).count() == 1)?;
        (bracket == '<' || rest.contains('@')).then(|| unwrapped(rest.trim_end_matches(')')))
    };
    let text = ['<', '[', '(']
        .into_iter()
        .find_map(address_after)
        .unwrap_or(text);
    let lower = text.to_ascii_lowercase();
    if lower.starts_with("mailto:") || lower.starts_with("tel:") {
        let address = text
            .split_once(':')
            .map_or("", |(_, rest)| rest)
            .split('?')
            .next();
        return percent_decode_str(address.unwrap_or_default())
            .decode_utf8_lossy()
            .trim()
            .to_owned();
    }
    let mut segments = text.split(['/', '?', '#', '=', '&']);
    let id_in_url = segments
        .find(|segment| is_user_id(segment))
        .filter(|_| text.contains('/'));
    id_in_url.unwrap_or(text).to_owned()
}

fn unwrapped(text: &str) -> &str {
    let is_wrapping =
        |c: char| c.is_whitespace() || c.is_control() || "\"'`“”„‘’«»‹›[]>,;".contains(c);
    let mut text = text.trim_matches(is_wrapping);
    // After an address or an id a dot ends a sentence. Elsewhere it is part of what is sought.
    if text.contains(['@', '_']) {
        text = text.trim_end_matches('.');
    }
    let inside = text
        .strip_prefix('(')
        .and_then(|text| text.strip_suffix(')'));
    inside.unwrap_or(text).trim_matches(is_wrapping)
}

/// Clerk keeps numbers in the international form, which has no leading or bracketed zero.
fn phone_digits(text: &str) -> Option<String> {
    let is_punctuation = |c: char| c.is_whitespace() || "+-‐‑‒–—−()./·".contains(c);
    let digits: String = text
        .replace("(0)", "")
        .chars()
        .filter(|c| !is_punctuation(*c))
        .collect();
    let is_number =
        digits.len() >= FEWEST_PHONE_DIGITS && digits.chars().all(|c| c.is_ascii_digit());
    is_number.then(|| digits.trim_start_matches('0').to_owned())
}
