//! Examples of each kind of text, and seeded properties of the reader.

use fastrand::Rng;

use super::noise::noise;
use super::*;
use crate::fold::{fold_letters, terms};

fn people(text: &str) -> Vec<String> {
    match ParsedText::of(text) {
        ParsedText::People(people) => people.iter().map(|one| one.text().to_owned()).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn an_address_is_read_out_of_what_mail_and_chat_programs_put_around_it() {
    for text in [
        "E-mail: ola@example.com",
        "Email:ola@example.com",
        "Почта: ola@example.com",
        "メール：ｏｌａ＠ｅｘａｍｐｌｅ．ｃｏｍ",
        "From: \"Diaz, Ola\" <Ola@Example.com>",
        "Diaz, Ola <ola@example.com>;",
        "\"Ola \\\"the, one\\\"\" <ola@example.com>",
        "\"Ola @ Acme\" <ola@example.com>",
        "=?UTF-8?Q?D=C3=ADaz?= <ola@example.com>",
        "ola@example.com (Diaz, Ola)",
        "'ola@example.com' <ola@example.com>",
        "Ola <ola@example.com<mailto:ola@example.com>>",
        "Ola [SMTP:ola@example.com]",
        "<mailto:ola@example.com|ola@example.com>",
        "[ola@example.com](mailto:ola@example.com)",
        "Ola <ola@example.com",
        "**ola@example.com**",
        "ola@example。com?",
    ] {
        assert_eq!(people(text), ["ola@example.com"], "{text}");
    }
}

#[test]
fn what_might_be_someone_else_is_not_read_as_an_address() {
    for text in [
        "Reported by: ola@example.com",
        "From: ola@example.com",
        "Cc: ola@example.com",
        "jon@example.com <ola@example.com>",
        "<jon ola@example.com>",
        "ola@example,com",
        "ola@example.com, jon at example",
        "*ola@example.com",
        "@example.com",
    ] {
        assert!(
            matches!(ParsedText::of(text), ParsedText::Words(_)),
            "{text}"
        );
    }
}

#[test]
fn a_stored_look_alike_is_not_the_typed_address() {
    let typed = "eva@Bücher.example";
    assert!(address::is_exactly("eva@xn--bcher-kva.example", typed));
    assert!(address::is_exactly("eva@bücher.example", typed));
    for (stored, typed) in [
        ("eva@bucher.example", typed),
        ("ada@ｄｏ.dev", "ada@do.dev"),
        ("ada@do.dev", "ada@xn--do-.dev"),
    ] {
        assert!(!address::is_exactly(stored, typed), "{stored}");
    }
}

#[test]
fn any_text_has_a_meaning_that_can_be_searched_for() {
    let mut rng = Rng::with_seed(1);
    let mut named = 0;
    for _ in 0..20_000 {
        let text = noise(&mut rng, 8);
        match ParsedText::of(&text) {
            ParsedText::Blank => {
                assert!(!text.contains(|c: char| c.is_ascii_graphic()), "{text:?}")
            }
            ParsedText::Unreadable => assert!(terms(&text).unwrap().is_empty(), "{text:?}"),
            // Searching for no terms would find everyone.
            ParsedText::Words(words) => {
                for reading in words.readings() {
                    assert!(!terms(&reading).unwrap().is_empty(), "{text:?}");
                }
            }
            ParsedText::People(found) => {
                named += 1;
                for one in found {
                    let is_whole = address::read(one.text()).as_deref() == Some(one.text());
                    assert!(is_whole || is_user_id(one.text()), "{text:?}: {one:?}");
                }
            }
        }
        assert!(!metadata::values(&text).is_empty(), "{text:?}");
        if let Some(domain) = address::domain_in(&text) {
            assert_eq!(address::ascii_domain(&domain), Some(domain), "{text:?}");
        }
    }
    assert!(named > 200, "{named}");
}

/// Re-indexing folds text that is folded already.
#[test]
fn folding_again_changes_nothing() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5_000 {
        let text = noise(&mut rng, 6).replace('´', "") + &rng.char(..'\u{3400}').to_string();
        let folded = fold(&text);
        assert_eq!(fold(&folded), folded, "{text:?}");
        if !text.contains('´') {
            assert_eq!(fold(&fold_letters(&text)), folded, "{text:?}");
        }
    }
}

#[test]
fn splitting_a_line_loses_nothing_but_separators() {
    let mut rng = Rng::with_seed(3);
    let kept = |text: &str| text.replace(|c: char| c.is_whitespace() || ",;".contains(c), "");
    for _ in 0..10_000 {
        let text = noise(&mut rng, 16);
        let joined: String = mail_line::entries(&text).map(|entry| entry.text).collect();
        assert_eq!(kept(&joined), kept(&text), "{text:?}");
    }
}
