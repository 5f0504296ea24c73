//! Email addresses and domains: their one canonical spelling, and the others that they have.

use staffroom_model::text::unicode_domain;
use unicode_normalization::UnicodeNormalization;

use super::EmailOrId;
use super::wrapping::{unwrapped, visible};
use crate::fold::ascii_digit;

/// Providers that deliver to one mailbox under several domains or punctuations: the domains, of
/// which the first stands for all, and the characters that are ignored before the `@`.
const PROVIDERS: &[(&[&str], &[char])] = &[
    (&["gmail.com", "googlemail.com"], &['.']),
    (&["icloud.com", "me.com", "mac.com"], &[]),
    (
        &["proton.me", "protonmail.com", "protonmail.ch", "pm.me"],
        &['.', '-', '_'],
    ),
    (&["yandex.ru", "yandex.com", "ya.ru"], &[]),
];

/// Returns the canonical spelling of `text`, if it is one whole address and nothing more.
pub fn read(text: &str) -> Option<String> {
    let (mailbox, domain) = text.split_once('@')?;
    let is_stray = |c: char| c.is_whitespace() || c.is_control() || ",;:<>[]()\"".contains(c);
    let is_whole = !mailbox.is_empty()
        && !mailbox.contains(is_stray)
        && ascii_domain(domain).is_some_and(|domain| domain.contains('.'));
    is_whole.then(|| canonical(text))
}

/// An address in lower case, with its domain in ASCII, so that two spellings compare equal.
pub fn canonical(address: &str) -> String {
    let Some((mailbox, domain)) = address.rsplit_once('@') else {
        return address.to_lowercase();
    };
    // Word processors curl the apostrophe of o'brien@, and macOS splits accents off.
    let mailbox: String = mailbox.to_lowercase().replace('’', "'").nfc().collect();
    // An Arabic or Indic keyboard types its own digits amid Latin letters.
    let latin = with_ascii_digits(&mailbox);
    let mailbox = if latin.is_ascii() { latin } else { mailbox };
    let domain = ascii_domain(domain).unwrap_or_else(|| domain.to_lowercase());
    format!("{mailbox}@{domain}")
}

fn with_ascii_digits(text: &str) -> String {
    text.chars().map(|c| ascii_digit(c).unwrap_or(c)).collect()
}

/// A domain as DNS has it, such as `xn--bcher-kva.example` for `Bücher.example`; `None` if invalid.
pub fn ascii_domain(domain: &str) -> Option<String> {
    let domain = match with_ascii_digits(domain) {
        latin if latin.is_ascii() => latin.to_ascii_lowercase(),
        _ => idna::domain_to_ascii(domain).ok()?,
    };
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let is_label = |label: &str| !label.is_empty() && label.chars().all(is_allowed);
    domain.split('.').all(is_label).then_some(domain)
}

/// A canonical address, and then the same with its domain in Unicode if that differs.
pub fn spellings(canonical: &str) -> Vec<String> {
    let mut spellings = vec![canonical.to_owned()];
    if let Some((mailbox, domain)) = canonical.rsplit_once('@') {
        spellings.push(format!("{mailbox}@{}", unicode_domain(domain)));
    }
    spellings.dedup();
    spellings
}

/// Whether Clerk's `stored` address is the `typed` one. Only the typed one is respelled, so a
/// stored look-alike never passes for it.
pub fn is_exactly(stored: &str, typed: &str) -> bool {
    let is_stored = |spelling: &String| stored.eq_ignore_ascii_case(spelling);
    stored.eq_ignore_ascii_case(typed) || spellings(&canonical(typed)).iter().any(is_stored)
}

/// The mailbox that a canonical address probably delivers to. It is a guess, so use it only for
/// suggestions.
pub fn mailbox(canonical: &str) -> String {
    let Some((name, domain)) = canonical.rsplit_once('@') else {
        return canonical.to_owned();
    };
    let untagged = name.split('+').next().filter(|name| !name.is_empty());
    let name = untagged.unwrap_or(name);
    match PROVIDERS.iter().find(|(known, _)| known.contains(&domain)) {
        Some(([main, ..], ignored)) => format!("{}@{main}", name.replace(*ignored, "")),
        _ => format!("{name}@{domain}"),
    }
}

/// The domain that a filter names: bare, after an `@`, or in an email or web address.
pub fn domain_in(typed: &str) -> Option<String> {
    let text = match EmailOrId::read(typed) {
        Some(EmailOrId::Email(email)) => email,
        _ => visible(typed),
    };
    let text = unwrapped(&text);
    let host = match (text.split_once("://"), text.split_once('@')) {
        (Some((_, rest)), _) => rest.split('/').next()?.trim_start_matches("www."),
        (None, Some((_, domain))) => domain,
        (None, None) => text,
    };
    ascii_domain(host.strip_suffix('.').unwrap_or(host))
}
