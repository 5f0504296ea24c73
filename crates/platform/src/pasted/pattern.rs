//! What an entry of the blocklist or the allowlist covers, by Clerk's rules.

use std::fmt;

use staffroom_model::input::MAX_SEARCH_CHARS;
use staffroom_model::{AppError, AppResult};

use super::EmailOrId;
use super::address::{ascii_domain, canonical};
use super::wrapping::visible;

const WALLET_DIGITS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// A canonical address. It also covers itself with any `+tag`, but not with other dots.
    Address(String),
    /// `*@example.com`
    Domain(String),
    /// `*@*.example.com`
    Subdomains(String),
    /// In E.164.
    Phone(String),
    Wallet(String),
}

impl Pattern {
    /// Reads a pattern. A bare domain stands for every address at it.
    pub fn read(typed: &str) -> AppResult<Self> {
        let text = visible(typed);
        let text = text.trim();
        let pattern = Self::domain(text)
            .or_else(|| Self::phone(text))
            .or_else(|| Self::wallet(text))
            .or_else(|| EmailOrId::email(text).ok().map(Self::Address));
        match pattern.filter(|_| text.len() <= MAX_SEARCH_CHARS) {
            Some(Self::Address(address)) if address.contains('*') => Err(AppError::invalid(
                "Clerk takes a * inside an address literally. Give the whole address, or *@example.com.",
            )),
            Some(pattern) => Ok(pattern),
            None => Err(AppError::invalid(
                "Give one whole address, a domain such as *@example.com or *@*.example.com, \
                 a phone number that starts with +, or a wallet.",
            )),
        }
    }

    fn domain(text: &str) -> Option<Self> {
        let host = text
            .strip_prefix("*@")
            .or(text.strip_prefix('@'))
            .unwrap_or(text);
        let host = host.strip_suffix('.').unwrap_or(host);
        let named = |domain: &str| {
            ascii_domain(domain).filter(|domain| domain.contains(char::is_alphabetic))
        };
        match host.strip_prefix("*.") {
            Some(parent) => named(parent).map(Self::Subdomains),
            None => named(host)
                .filter(|domain| domain.contains('.'))
                .map(Self::Domain),
        }
    }

    fn phone(text: &str) -> Option<Self> {
        // The 0 in +44 (0)20 is dialled only within the country.
        let digits = text.strip_prefix('+')?.replace("(0)", "");
        let digits = digits.replace(|c: char| c.is_whitespace() || "-.()/".contains(c), "");
        let is_number =
            (7..=15).contains(&digits.len()) && digits.chars().all(|c| c.is_ascii_digit());
        is_number.then(|| Self::Phone(format!("+{digits}")))
    }

    fn wallet(text: &str) -> Option<Self> {
        let digits = text.strip_prefix("0x")?;
        let is_wallet =
            digits.len() == WALLET_DIGITS && digits.chars().all(|c| c.is_ascii_hexdigit());
        is_wallet.then(|| Self::Wallet(text.to_ascii_lowercase()))
    }

    /// Whether it covers this address, number or wallet.
    pub fn covers(&self, identifier: &str) -> bool {
        let identifier = canonical(identifier);
        match (self, identifier.rsplit_once('@')) {
            (Self::Address(address), Some((name, domain))) => {
                let untagged = name.split('+').next().unwrap_or(name);
                *address == identifier || *address == format!("{untagged}@{domain}")
            }
            (Self::Domain(own), Some((_, domain))) => own == domain,
            (Self::Subdomains(parent), Some((_, domain))) => {
                domain.ends_with(&format!(".{parent}"))
            }
            (Self::Phone(own) | Self::Wallet(own), None) => *own == identifier,
            _ => false,
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Domain(domain) => write!(formatter, "*@{domain}"),
            Self::Subdomains(parent) => write!(formatter, "*@*.{parent}"),
            Self::Address(text) | Self::Phone(text) | Self::Wallet(text) => {
                formatter.write_str(text)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_written_as_clerk_takes_it() {
        for (typed, written) in [
            ("Spam.Example", "*@spam.example"),
            (" @spam.example. ", "*@spam.example"),
            ("*@bücher.example", "*@xn--bcher-kva.example"),
            ("*.spam.example", "*@*.spam.example"),
            ("*@*.zip", "*@*.zip"),
            ("Al <AL+1@spam.example>", "al+1@spam.example"),
            ("+44 (0)20 7946-0000", "+442079460000"),
        ] {
            assert_eq!(Pattern::read(typed).unwrap().to_string(), written);
        }
        for refused in [
            "",
            "*",
            "*@*",
            "spam",
            "al*@spam.example",
            "*al@spam.example",
            "*@sp*m.example",
            "020 7946",
            "202.555.0100",
        ] {
            assert!(Pattern::read(refused).is_err(), "{refused}");
        }
    }

    #[test]
    fn a_pattern_covers_what_clerk_says_it_does() {
        for (pattern, identifier, covers) in [
            ("al@gmail.com", "AL+x@gmail.com", true),
            ("al@gmail.com", "a.l@gmail.com", false),
            ("al+x@gmail.com", "al@gmail.com", false),
            ("*@spam.example", "al@Spam.example", true),
            ("*@spam.example", "al@not-spam.example", false),
            ("*@spam.example", "al@mail.spam.example", false),
            ("*@*.spam.example", "al@mail.spam.example", true),
            ("*@*.spam.example", "al@notspam.example", false),
            ("+12025550100", "+12025550100", true),
        ] {
            assert_eq!(
                Pattern::read(pattern).unwrap().covers(identifier),
                covers,
                "{pattern} {identifier}"
            );
        }
    }
}
