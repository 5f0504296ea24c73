//! CSV that Excel opens correctly, and in which no cell can become a formula.

use staffroom_platform::clock::timestamp;

/// The mark without which Excel reads UTF-8 as the system's code page.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// Excel's limit is 32,767 UTF-16 units.
const MAX_CELL_CHARS: usize = 16_000;

pub fn lines(rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .quote_style(csv::QuoteStyle::Always)
        .flexible(true)
        .from_writer(Vec::new());
    for row in rows {
        // Writing to memory cannot fail.
        let _ = writer.write_record(row.iter().map(|cell| inert(cell)));
    }
    writer.into_inner().unwrap_or_default()
}

/// Formats a time in UTC, in the form that Excel reads as a date in any locale.
pub fn time(unix_ms: i64) -> String {
    timestamp(unix_ms).strftime("%Y-%m-%d %H:%M:%S").to_string()
}

/// Escapes a cell so that no part of it can become a formula. In locales that separate by
/// semicolons, Excel ignores our quotes and starts new cells inside ours.
fn inert(cell: &str) -> String {
    let mut text = String::new();
    let mut could_start_cell = true;
    if would_lose_digits(cell) {
        text.push('\'');
    }
    for character in cell.chars().take(MAX_CELL_CHARS).filter(|c| *c != '\0') {
        if could_start_cell && "=+-@＝＋－＠".contains(character)
            || text.is_empty() && "\t\r".contains(character)
        {
            text.push('\'');
        }
        could_start_cell = match character {
            ';' | '\t' | '\r' | '\n' => true,
            '"' => could_start_cell,
            other => could_start_cell && other.is_whitespace(),
        };
        text.push(character);
    }
    text
}

/// Whether Excel would read the cell as a number, and drop leading zeros or digits past the 15th.
fn would_lose_digits(cell: &str) -> bool {
    let is_number = cell.bytes().all(|byte| byte.is_ascii_digit());
    is_number && (cell.len() > 15 || cell.len() > 1 && cell.starts_with('0'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_made_of_digits_keeps_them_all() {
        let cells = ["0", "42", "007", "1234567890123456"].map(inert);
        assert_eq!(cells, ["0", "42", "'007", "'1234567890123456"]);
    }

    #[test]
    fn nothing_that_could_start_a_cell_starts_a_formula() {
        let cells = [
            "=1", " +1", "\t@a", "a;-1", "a;\"=1", "a\n=1", "a-b=c", "＝1",
        ]
        .map(inert);
        assert_eq!(
            cells,
            [
                "'=1", " '+1", "'\t'@a", "a;'-1", "a;\"'=1", "a\n'=1", "a-b=c", "'＝1"
            ]
        );
    }
}
