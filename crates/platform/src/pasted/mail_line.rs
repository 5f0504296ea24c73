//! Splits a line of addresses, as mail programs write it, without copying it.
//!
//! Commas and semicolons separate entries, except within a name: `"Diaz, Ola" <ola@example.com>`,
//! or Outlook's unquoted `Diaz, Ola <ola@example.com>`.

const SEPARATORS: [char; 9] = [',', ';', '\t', '\r', '\n', '،', '、', '，', '；'];
/// How far to look for a closing quote or bracket.
const MAX_ENCLOSED_CHARS: usize = 320;

/// One item of a line of addresses.
pub struct Entry<'a> {
    pub text: &'a str,
    pub is_whole_line: bool,
}

/// Splits text into entries, skipping blank ones.
pub fn entries(text: &str) -> impl Iterator<Item = Entry<'_>> {
    let mut rest = text;
    let mut starts_line = true;
    let all = std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (text, after) = rest.split_at(entry_length(rest, starts_line));
        let mut after = after.chars();
        let ends_line = after.next().is_none_or(is_line_break);
        let is_whole_line = starts_line && ends_line;
        (rest, starts_line) = (after.as_str(), ends_line);
        Some(Entry {
            text: text.trim(),
            is_whole_line,
        })
    });
    all.filter(|entry| !entry.text.is_empty())
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\r' | '\n')
}

/// Whether `text` starts with a line break and an indent, which continue a mail header's line.
fn is_continuation(text: &str) -> bool {
    text.starts_with(is_line_break)
        && text
            .strip_prefix("\r\n")
            .or(text.get(1..))
            .is_some_and(|next| next.starts_with([' ', '\t']))
}

fn entry_length(text: &str, starts_line: bool) -> usize {
    // Whether the text so far could be a person's name, with the address still to come.
    let mut is_name = true;
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let before = text.len() - rest.len();
        let after = &rest[character.len_utf8()..];
        if is_name && !starts_line && is_continuation(rest) {
            rest = rest.trim_start();
            continue;
        }
        let is_in_name = character == ',' && is_name && before > 0 && has_given_name(after);
        if SEPARATORS.contains(&character) && !is_in_name {
            return before;
        }
        let (passed, next) = rest.split_at(character.len_utf8() + enclosed(character, after));
        is_name &= !passed.contains(['@', '＠', '_']) && !character.is_ascii_digit();
        rest = next;
    }
    text.len()
}

/// Whether what follows a comma is the rest of a name, and then its bracketed address.
fn has_given_name(after: &str) -> bool {
    let is_end = |c: char| SEPARATORS.contains(&c) || "@<\"".contains(c);
    let (name, rest) = after.split_at(after.find(is_end).unwrap_or(after.len()));
    name.starts_with(' ') && name.contains(char::is_alphabetic) && rest.starts_with('<')
}

/// The length of what `opener` encloses, with its closer. It is 0 if nothing closes it soon.
fn enclosed(opener: char, after: &str) -> usize {
    // An address between quotes or parentheses is no part of a name.
    let (closer, forbidden) = match opener {
        '"' => ('"', '@'),
        '(' => (')', '@'),
        '<' => ('>', ' '),
        _ => return 0,
    };
    let mut is_escaped = false;
    for (place, character) in after.char_indices().take(MAX_ENCLOSED_CHARS) {
        if character == closer && !is_escaped {
            return place + 1;
        }
        if character == forbidden || is_line_break(character) && !is_continuation(&after[place..]) {
            break;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    0
}
