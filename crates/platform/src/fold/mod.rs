//! Folding, which makes text comparable without regard to case, accents or keyboard.
//!
//! The search indexes store text that has been through [`fold`], and [`terms`] folds a search in
//! the same way, so that a plain substring match finds `José` from `jose`.

mod keyboards;

use caseless::Caseless;
use staffroom_model::input::MAX_SEARCH_CHARS;
use staffroom_model::{AppError, AppResult};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use keyboards::unified;

pub use keyboards::ascii_digit;

const MAX_TERMS: usize = 16;

/// The distinct words of a search, folded.
pub fn terms(typed: &str) -> AppResult<Vec<String>> {
    if typed.chars().count() > MAX_SEARCH_CHARS {
        return Err(AppError::invalid(format!(
            "A search can have at most {MAX_SEARCH_CHARS} characters."
        )));
    }
    let mut terms: Vec<String> = fold(typed).split_whitespace().map(str::to_owned).collect();
    terms.sort();
    terms.dedup();
    if terms.len() > MAX_TERMS {
        return Err(AppError::invalid(format!(
            "A search can have at most {MAX_TERMS} words."
        )));
    }
    Ok(terms)
}

/// Folds text for searching. The mirror stores the result, so a change here needs a migration that
/// asks for re-indexing.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return fold_letters(text);
    }
    // A dead key's accent, typed for an apostrophe, would decompose into a space.
    let letters = fold_letters(&text.replace('´', "'"));
    letters.chars().filter_map(unified).nfc().collect()
}

/// Drops case and accents only. A database that awaits re-indexing holds text in this form.
pub fn fold_letters(text: &str) -> String {
    if text.is_ascii() {
        let mut spaced = text.replace(|c: char| c.is_control(), " ");
        spaced.make_ascii_lowercase();
        return spaced;
    }
    let mut folded = String::with_capacity(text.len());
    for character in text.nfkd().default_case_fold().nfkd() {
        match character {
            // Letters whose stroke or ligature Unicode does not decompose.
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'þ' => folded.push_str("th"),
            '‘' | '’' | 'ʼ' => folded.push('\''),
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{feff}' => {}
            mark if is_combining_mark(mark) => {}
            control if control.is_control() => folded.push(' '),
            other => folded.push(other),
        }
    }
    // Puts Hangul syllables back together.
    folded.nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn case_accents_and_width_make_no_difference() {
        for (written, folded) in [
            ("JOSÉ Müller", "jose muller"),
            ("Straße", "strasse"),
            ("Søren Łukasz Đặng", "soren lukasz dang"),
            ("İıI", "iii"),
            ("ΟΔΥΣΣΕΎΣ", "οδυσσευσ"),
            ("Ｏ’Ｂrien", "o'brien"),
            ("김민준 山田", "김민준 山田"),
            ("a+b_%\\\"", "a+b_%\\\""),
        ] {
            assert_eq!(fold(written), folded);
        }
    }

    #[test]
    fn nor_does_the_keyboard() {
        for (one, other) in [
            ("كريم", "کریم"),
            ("فاطمة", "فاطمہ"),
            ("مصطفى", "مصطفی"),
            ("أحمد", "احـمد"),
            ("٠١٢٣٤٥٦٧٨٩", "0123456789"),
            ("۰۹ ०९ ০৯ ๐๙ ၀၉", "09 09 09 09 09"),
            ("サクラ", "さくら"),
            ("ｻｸﾗ", "さくら"),
            ("Алёна", "алена"),
            ("Ștefan", "Ştefan"),
            ("O´Brien", "Oʻbrien"),
            ("ג׳ורג׳", "ג'ורג'"),
            ("Jean–Luc", "jean-luc"),
        ] {
            assert_eq!(fold(one), fold(other));
        }
        // The characters just past a run of digits are not digits.
        assert_eq!(fold("٪ۺ"), "٪ۺ");
    }
}
