//! Seeded random text, for the property tests of everything that reads pasted text.

use fastrand::Rng;

/// Fragments that mean something to the parsers, or are known to trip parsers up.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "ola", "@", "example", ".", ".com", "ola@example.com", "eva@bücher.example", "xn--", "user_",
    "user_2ab", "mailto:", "tel:", "https://", "/", "?", "%40", "%", "%ff", "E-mail:", ":", "：",
    "<", ">", "(", ")", "[", "]", "\"", "'", "\\", ",", ", ", ";", " ", "\n", "\r\n ", "\t", "*",
    "|", "+", "-", "0", "٣", "ک", "ـ", "＠", "İ", "ß", "´", "ｶﾞ", "한", "\u{1160}", "🙂", "\0",
    "\u{301}", "\u{200b}", "\u{202e}", "\u{a0}", "\u{10ffff}",
];

/// Up to `most` pieces, joined.
pub fn noise(rng: &mut Rng, most: usize) -> String {
    let pieces = (0..rng.usize(..=most)).map(|_| PIECES[rng.usize(..PIECES.len())]);
    pieces.collect()
}
