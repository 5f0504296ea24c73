//! Finds addresses and numbers in text by their shape. When in doubt it masks.

use std::sync::LazyLock;

use regex::{Captures, Regex};
use staffroom_model::text::MASK;

use super::Mask;

const FEWEST_PHONE_DIGITS: usize = 7;
const PHONE_DIGITS_SHOWN: usize = 2;

/// `None` only if the pattern is wrong, and then all text is hidden.
type Pattern = LazyLock<Option<Regex>>;

static EMAIL: Pattern = LazyLock::new(|| {
    let mailbox = r#"("[^"@\n]{1,64}"|[^\s@＠,;:<>()\[\]{}"“”\\|]+?)"#;
    Regex::new(&format!(r"{mailbox}(?:@|＠|%40)([\w-]+(?:\.[\w-]+)*)")).ok()
});

static IP_ADDRESS: Pattern = LazyLock::new(|| {
    let version_6 = r"[0-9a-fA-F]*(?::[0-9a-fA-F]*){2,}(?:\.[0-9]+)*";
    Regex::new(&format!(r"{version_6}|[0-9]+(?:\.[0-9]+){{3,}}")).ok()
});

/// Digits with punctuation between them, captured. Ids, ticket numbers and dates come first, so
/// that they are passed over.
static NUMBER: Pattern = LazyLock::new(|| {
    let end = r"(?-u:\b)";
    let shapes = [
        format!(r"{end}(?:user|org|sess)_[0-9A-Za-z_]+"),
        format!(r"#[0-9]{{1,8}}{end}"),
        format!(r"(?:19|20)[0-9]{{2}}-[01][0-9]-[0-3][0-9](?:T|{end})"),
        format!(r"[0-3]?[0-9][./][0-3]?[0-9][./](?:19|20)[0-9]{{2}}{end}"),
        r"(\(?\d(?:(?:[\p{Zs}\p{Pd}()./·−+]|%20){0,4}\d)+)".to_owned(),
    ];
    Regex::new(&shapes.join("|")).ok()
});

/// Replaces each match for which `masked` gives a replacement.
fn replace(pattern: &Pattern, text: &str, masked: impl Fn(&Captures) -> Option<String>) -> String {
    let Some(pattern) = &**pattern else {
        return MASK.to_owned();
    };
    let replacement =
        |found: &Captures| masked(found).unwrap_or_else(|| found.get_match().as_str().to_owned());
    pattern.replace_all(text, replacement).into_owned()
}

impl Mask {
    /// The text with each address as `o•••@example.com`, each IP address as `203.•••` and each
    /// number of seven or more digits as `•••42`.
    pub fn text(&self, text: &str) -> String {
        let text = self.emails(text);
        if !text.contains(|c: char| c.is_numeric() || c == ':') {
            return text;
        }
        replace(&NUMBER, &replace(&IP_ADDRESS, &text, ip_address), number)
    }

    pub(super) fn emails(&self, text: &str) -> String {
        if !text.contains(['@', '＠', '%']) {
            return text.to_owned();
        }
        replace(&EMAIL, text, |found| {
            let (mailbox, domain) = (found.get(1)?.as_str(), found.get(2)?.as_str());
            let is_staff = self.staff_domains.contains(&domain.to_lowercase());
            let first = mailbox.trim_matches('"').chars().next().unwrap_or('•');
            // `*@example.com` is a pattern, which names nobody.
            (!is_staff && mailbox != "*").then(|| format!("{first}{MASK}@{domain}"))
        })
    }
}

fn ip_address(found: &Captures) -> Option<String> {
    let text = found.get_match().as_str();
    let separator = if text.contains(':') { ':' } else { '.' };
    let is_address = match separator {
        ':' => {
            text.contains("::") && text.contains(char::is_numeric)
                || text.matches(':').count() >= 5
                || text.matches('.').count() >= 3
        }
        _ => text.split('.').next()?.len() <= 3,
    };
    let first = text.split([':', '.']).next()?;
    is_address.then(|| format!("{first}{separator}{MASK}"))
}

fn number(found: &Captures) -> Option<String> {
    let digits: Vec<char> = found
        .get(1)?
        .as_str()
        .chars()
        .filter(|c| c.is_numeric())
        .collect();
    let last = digits.last_chunk::<PHONE_DIGITS_SHOWN>()?;
    (digits.len() >= FEWEST_PHONE_DIGITS).then(|| format!("{MASK}{}", String::from_iter(last)))
}

#[cfg(test)]
mod tests {
    use super::Mask;

    fn mask() -> Mask {
        Mask {
            staff_domains: vec!["do.dev".to_owned()],
        }
    }

    #[test]
    fn addresses_and_numbers_are_masked_in_any_spelling() {
        for (text, masked) in [
            ("olivia@example.com", "o•••@example.com"),
            (
                "Mail <O'Brien+x=1@Example.co.uk>.",
                "Mail <O•••@Example.co.uk>.",
            ),
            (
                "zoë@bücher.example,b＠x.org",
                "z•••@bücher.example,b•••@x.org",
            ),
            ("/a?to=olivia%40example.com&b", "/•••@example.com&b"),
            ("\"odd name\"@example.com", "o•••@example.com"),
            ("olivia%40example.com+x@do.dev", "o•••@example.com+x@do.dev"),
            ("olivia@do.dev.example", "o•••@do.dev.example"),
            ("+12025550142", "+•••42"),
            (
                "rang (202) 555–0142, tel:020 7946 0958",
                "rang •••42, tel:•••58",
            ),
            ("crm-2025550142 #12025550142", "crm-•••42 #•••42"),
            ("٠١٢٣٤٥٦٧٨٩", "•••٨٩"),
            (
                "from 203.0.113.7 and 1.2.3.4:80",
                "from 203.••• and 1.•••:80",
            ),
            ("2001:db8::1 ::ffff:203.0.113.7", "2001:••• :•••"),
            ("ip:2001:db8:0:0:0:0:2:1", "ip:•••"),
        ] {
            assert_eq!(mask().text(text), masked);
            assert_eq!(mask().text(masked), masked);
        }
    }

    #[test]
    fn what_staff_need_to_work_stays() {
        for text in [
            "ada@do.dev, Ben@DO.dev, *@spam.example, @handle",
            "2026-12-24 18:22:30 CET, 2026-12-24T18:22:30Z, 24.12.2026",
            "user_2abc12345678 org_00000001",
            "ticket #1234567, SUP-4821, 1,234,567 users, v1.2.3, std::fmt",
        ] {
            assert_eq!(mask().text(text), text);
        }
    }
}
