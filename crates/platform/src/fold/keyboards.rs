//! Characters that differ only by the keyboard that typed them.

/// The zero of each script whose digits Unicode does not decompose. The other nine follow it.
#[rustfmt::skip]
const ZEROS: &[u32] = &[
    0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6,
    0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50,
    0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0x1e950,
];
const KATAKANA_OFFSET: u32 = 0x60;

/// The ASCII digit that another script's digit stands for.
pub fn ascii_digit(character: char) -> Option<char> {
    let code = u32::from(character);
    let zero = ZEROS.iter().take_while(|zero| **zero <= code).last()?;
    char::from_digit(code - zero, 10)
}

/// Maps a character to the one that stands for all its variants; `None` for one that only shapes
/// the text. The input must be in lower case and without accents.
pub fn unified(character: char) -> Option<char> {
    Some(match character {
        ascii if ascii.is_ascii() => ascii,
        // Arabic, Persian, Urdu, Pashto and Kurdish forms of yeh, kaf, heh and alef.
        '\u{6cc}' | '\u{649}' | '\u{6cd}' | '\u{6d0}' | '\u{6d2}' => '\u{64a}',
        '\u{6a9}' | '\u{6aa}' => '\u{643}',
        '\u{629}' | '\u{6be}' | '\u{6c1}' | '\u{6c3}' | '\u{6d5}' => '\u{647}',
        '\u{671}' => '\u{627}',
        // The tatweel, the Arabic letter mark, and Mongolian and Hangul fillers.
        '\u{640}' | '\u{61c}' | '\u{180e}' | '\u{115f}' | '\u{1160}' => return None,
        // Older Malayalam and Bengali keyboards write these as a letter and marks.
        'ൺ' => 'ണ',
        'ൻ' => 'ന',
        'ർ' => 'ര',
        'ൽ' => 'ല',
        'ൾ' => 'ള',
        'ൿ' => 'ക',
        'ৎ' => 'ত',
        'ァ'..='ヶ' => char::from_u32(u32::from(character) - KATAKANA_OFFSET)?,
        'ґ' => 'г',
        'ɓ' => 'b',
        'ɗ' | 'ɖ' => 'd',
        'ə' | 'ǝ' | 'ɛ' => 'e',
        'ƙ' => 'k',
        'ŋ' => 'n',
        'ɔ' => 'o',
        'ŧ' => 't',
        'ƴ' => 'y',
        // The okina, primes, and Hebrew's geresh, gershayim and maqaf.
        'ʻ' | 'ʹ' | '′' | '‛' | '\u{5f3}' => '\'',
        '\u{5f4}' => '"',
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{5be}' => '-',
        other => ascii_digit(other).unwrap_or(other),
    })
}
