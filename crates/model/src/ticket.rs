//! Finds ticket numbers in a reason: `#4821`, `SUP-4821` and `ticket 4821`.

/// What stands for the ticket's number in the address of its page.
pub const PLACEHOLDER: &str = "{id}";

/// A stretch of a reason, and the ticket that it names if it is one.
pub type Piece<'a> = (&'a str, Option<&'a str>);

/// Cuts a reason into pieces that together are the whole text. A ticket's number has only ASCII
/// letters, digits and a hyphen, so it is safe in an address.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let is_in_word = |c: char| c.is_alphanumeric() || "-_#@/•".contains(c);
    let mut pieces = Vec::new();
    let mut plain_from = 0;
    let mut position = 0;
    let mut previous = "";
    for stretch in text.split_inclusive(|c| !is_in_word(c)) {
        let word = stretch.trim_end_matches(|c| !is_in_word(c));
        if let Some(number) = number_in(word, previous) {
            pieces.push((text.get(plain_from..position).unwrap_or_default(), None));
            pieces.push((word, Some(number)));
            plain_from = position + word.len();
        }
        position += stretch.len();
        if !word.is_empty() {
            previous = word;
        }
    }
    pieces.push((text.get(plain_from..).unwrap_or_default(), None));
    pieces.retain(|(text, _)| !text.is_empty());
    pieces
}

fn number_in<'a>(word: &'a str, previous: &str) -> Option<&'a str> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    let is_project = |key: &str| key.len() >= 2 && key.bytes().all(|c| c.is_ascii_uppercase());
    let bare = word.strip_prefix('#').unwrap_or(word);
    let is_ticket = match bare.split_once('-') {
        Some((key, digits)) => is_project(key) && is_digits(digits),
        None => is_digits(bare) && (bare != word || previous.eq_ignore_ascii_case("ticket")),
    };
    is_ticket.then_some(bare)
}

#[cfg(test)]
mod tests {
    use super::pieces;

    #[test]
    fn tickets_are_found_and_no_text_is_lost() {
        for (text, wanted) in [
            ("See #4821, and (SUP-7).", vec!["4821", "SUP-7"]),
            ("Ticket: 12 für Zoë #3", vec!["12", "3"]),
            (
                "banned 12 users, covid-19, a#1, #x, #1/../x, AB-1@example.com",
                vec![],
            ),
            ("#٣ #•••42", vec![]),
            ("", vec![]),
        ] {
            let pieces = pieces(text);
            let found: Vec<&str> = pieces.iter().filter_map(|piece| piece.1).collect();
            assert_eq!(found, wanted, "{text}");
            assert_eq!(String::from_iter(pieces.iter().map(|piece| piece.0)), text);
        }
    }
}
