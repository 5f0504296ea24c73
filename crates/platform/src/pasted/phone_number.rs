//! Finds one phone number in text, however it is spaced, punctuated or dialled.

/// The shortest number to look for, as a shorter one turns up by chance.
const FEWEST_DIGITS: usize = 7;
/// The longest number: fifteen digits, plus an international prefix.
const MOST_DIGITS: usize = 19;
/// The most punctuation between two groups of digits, as in `) - `.
const LONGEST_GAP: usize = 4;
/// The two-digit country codes. Codes that start with 1 or 7 have one digit, and the rest three.
const TWO_DIGIT_COUNTRIES: &str = "20 27 30 31 32 33 34 36 39 40 41 43 44 45 46 47 48 49 51 52 53 \
    54 55 56 57 58 60 61 62 63 64 65 66 81 82 84 86 90 91 92 93 94 95 98";

pub struct PhoneNumber {
    /// The country code. `None` if the number was given without `+`.
    country: Option<String>,
    /// The national number, without a leading zero.
    national: String,
}

impl PhoneNumber {
    /// Parses a phone number. `None` unless the whole text is one.
    pub fn read(text: &str) -> Option<Self> {
        if !text
            .chars()
            .all(|c| c.is_ascii_digit() || is_punctuation(c))
        {
            return None;
        }
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        let length = if !text.starts_with('+') {
            0
        } else if digits.starts_with(['1', '7']) {
            1
        } else if TWO_DIGIT_COUNTRIES
            .split(' ')
            .any(|code| digits.starts_with(code))
        {
            2
        } else {
            3
        };
        let (country, national) = digits.split_at_checked(length)?;
        let national = national.trim_start_matches('0');
        (national.len() >= FEWEST_DIGITS).then(|| Self {
            country: (length > 0).then(|| country.to_owned()),
            national: national.to_owned(),
        })
    }

    /// Whether `text` contains the number as whole groups of digits, not as part of a longer
    /// number.
    pub fn is_in(&self, text: &str) -> bool {
        let mut groups: Vec<&str> = Vec::new();
        let mut rest = text;
        while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
            let (gap, from_digits) = rest.split_at(start);
            if gap.chars().count() > LONGEST_GAP || !gap.chars().all(is_punctuation) {
                groups.clear();
            }
            let end = from_digits.find(|c: char| !c.is_ascii_digit());
            let (group, after) = from_digits.split_at(end.unwrap_or(from_digits.len()));
            groups.push(group);
            rest = after;
            if self.ends(&groups) {
                return true;
            }
        }
        false
    }

    fn ends(&self, groups: &[&str]) -> bool {
        let mut digits = String::new();
        for group in groups.iter().rev() {
            digits.insert_str(0, group);
            if digits.len() >= self.national.len() {
                break;
            }
        }
        let prefix = digits.strip_suffix(&self.national);
        digits.len() <= MOST_DIGITS && prefix.is_some_and(|prefix| self.is_dialled_with(prefix))
    }

    /// Whether these digits can come before the national number.
    fn is_dialled_with(&self, prefix: &str) -> bool {
        let Some(country) = &self.country else {
            return prefix.trim_matches('0').len() <= 3;
        };
        let abroad = ["", "00", "011"].map(|exit| format!("{exit}{country}"));
        let trunk = abroad
            .iter()
            .filter_map(|start| prefix.strip_prefix(start.as_str()));
        trunk
            .chain([prefix])
            .any(|trunk| matches!(trunk, "" | "0" | "8"))
    }
}

fn is_punctuation(character: char) -> bool {
    character.is_whitespace() || "+-‐‑‒–—−()./·".contains(character)
}

#[cfg(test)]
mod tests {
    use super::PhoneNumber;

    #[test]
    fn it_is_found_in_any_spelling_but_not_inside_another_number() {
        for (number, text, is_found) in [
            ("+12025550142", "rang +1 202 555 0142.", true),
            ("+12025550142", "(202) 555–0142 on 3.4.2026", true),
            ("+12025550142", "ticket 7 - 202.555.0142", true),
            ("+12025550142", "tel:0012025550142", true),
            ("+442079460958", "+44 (0)20 7946 0958", true),
            ("+442079460958", "020 7946 0958", true),
            ("+390612345678", "06 1234 5678", true),
            ("+79125550142", "89125550142", true),
            ("(202) 555-0142", "+12025550142", true),
            ("+12025550142", "+1 202 555 0143", false),
            ("+12025550142", "order 92025550142", false),
            ("+12025550142", "202 555 01425", false),
            ("+12025550142", "202 of 555 in 0142", false),
        ] {
            let number = PhoneNumber::read(number).unwrap();
            assert_eq!(number.is_in(text), is_found, "{text}");
        }
        assert!(PhoneNumber::read("crm-1000004").is_none());
    }
}
