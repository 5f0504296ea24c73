//! Text helpers: formatting counts, clipping, and recognising ids and domains.

const MAX_ID_CHARS: usize = 100;

/// What stands for the hidden part of a masked address or number.
pub const MASK: &str = "•••";

/// A number with thousands separators, such as "1,234".
pub fn count(number: u64) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// A number with its noun, such as "1 user" or "2 users".
pub fn counted(number: u64, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", count(number))
}

pub fn clipped(text: &str, max_chars: usize) -> String {
    text.chars().take(max_chars).collect()
}

/// Whether `text` has the shape of a Clerk user id, and so is safe in a URL and in the audit chain.
pub fn is_user_id(text: &str) -> bool {
    text.strip_prefix("user_").is_some_and(is_plain_id)
}

/// The same for an organisation's id.
pub fn is_organization_id(text: &str) -> bool {
    text.strip_prefix("org_").is_some_and(is_plain_id)
}

/// Whether `text` could be any id of Clerk's, and so is safe in a URL.
pub fn is_plain_id(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    (1..MAX_ID_CHARS).contains(&text.len()) && text.chars().all(is_allowed)
}

/// A lower-case domain as people write it, such as `bücher.example` for `xn--bcher-kva.example`.
pub fn unicode_domain(domain: &str) -> String {
    let decoded = |label: &str| {
        let encoded = label.strip_prefix("xn--");
        let decoded = encoded.and_then(idna::punycode::decode_to_string);
        // `xn--do-` decodes to `do`, but is another domain.
        let decoded = decoded.filter(|decoded| !decoded.is_ascii());
        decoded.unwrap_or_else(|| label.to_owned())
    };
    let labels: Vec<String> = domain.split('.').map(decoded).collect();
    labels.join(".")
}
