//! Reads a list of emails or user ids, however it was saved.

mod cell;
mod grid;
mod table;

use std::borrow::Cow;
use std::collections::HashSet;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use staffroom_model::input::{MAX_BULK_USERS, MAX_LIST_BYTES};
use staffroom_model::text::count;
use staffroom_model::{AppError, AppResult, ErrorCode, refuse_if};
use staffroom_platform::pasted::MOST_PEOPLE;

pub use cell::Listed;
use cell::{Cell, Row, names_someone, unreadable};
use grid::Grid;

/// Runs [`read`] on a blocking thread, as a long list would stall the runtime.
pub async fn read_in_background(bytes: Vec<u8>) -> AppResult<Vec<Listed>> {
    let reading = tokio::task::spawn_blocking(move || read(&bytes));
    reading
        .await
        .map_err(|_| AppError::invalid("That list could not be read."))?
}

/// Parses a list into its items, in order and without repeats.
fn read(bytes: &[u8]) -> AppResult<Vec<Listed>> {
    refuse_if(
        bytes.len() > MAX_LIST_BYTES,
        ErrorCode::TooLarge,
        "A list can be at most 5 MB.",
    )?;
    let grid = Grid::read(&decode(bytes)?)?;
    let cells = grid.cells();
    let rows = grid.rows(&cells);
    let Some(first) = rows.iter().position(|row| names_someone(row)) else {
        return Err(AppError::invalid(if bytes.contains(&b'@') {
            "No email address can be read. Put each in a cell or on a line of its own."
        } else {
            "The list has no email address or user ID in it."
        }));
    };
    let (above, rows) = rows.split_at(table::start(&rows, first));
    let header = above.last().copied();
    let strays = above.iter().filter(|row| !is_title(row));
    let strays = strays.map(|row| unreadable(row));
    if table::is_table(header, rows) {
        distinct(strays.chain(table::read(header, rows)?))
    } else {
        distinct(strays.chain(rows.iter().copied().flatten().flat_map(Cell::listed)))
    }
}

/// Whether a row is a title or header to skip. A row that may hold a mistyped address or id is not.
fn is_title(row: Row) -> bool {
    let has_address = names_someone(row) || row.iter().any(|cell| cell.text.contains('@'));
    let is_heading = |cell: &Cell| table::is_heading(cell.text) && !cell.resembles_an_identifier();
    !has_address && (row.iter().any(is_heading) || !row.iter().any(Cell::resembles_an_identifier))
}

/// Drops repeats and enforces the limit on users. Stops reading at `MOST_PEOPLE`, so that a list of
/// any length takes little memory.
fn distinct(listed: impl Iterator<Item = Listed>) -> AppResult<Vec<Listed>> {
    let mut met = HashSet::new();
    let listed = listed.filter(|one| met.insert(one.clone()));
    let listed: Vec<Listed> = listed.take(MOST_PEOPLE + 1).collect();
    let found = match listed.len() {
        0..=MAX_BULK_USERS => return Ok(listed),
        found if found <= MOST_PEOPLE => count(found as u64),
        _ => format!("more than {}", count(MOST_PEOPLE as u64)),
    };
    let most = count(MAX_BULK_USERS as u64);
    let too_many = format!("A list can name at most {most} users; this one has {found}.");
    Err(AppError::new(ErrorCode::TooLarge, too_many))
}

fn decode(bytes: &[u8]) -> AppResult<Cow<'_, str>> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    refuse_if(
        is_workbook,
        ErrorCode::Invalid,
        "That is a workbook. Save it as CSV, and upload that.",
    )?;
    // Addresses are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let zeros = |offset| {
        bytes
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let (text, _, is_broken) = encoding.decode(bytes);
    let padding = ['\0', '\u{1a}'];
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches(padding)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(padding).len());
            Cow::Owned(text)
        }
    };
    let not_text =
        "That file is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8.";
    refuse_if(
        is_broken || text.contains('\0'),
        ErrorCode::Invalid,
        not_text,
    )?;
    Ok(text)
}

#[cfg(test)]
mod tests;
