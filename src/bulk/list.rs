//! Reads a list of emails or user ids, however it was saved.

use std::collections::HashSet;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::cell::{Cell, Listed, Row, identifiers_in, names_someone, unreadable};
use super::table;
use crate::model::input::{MAX_BULK_USERS, MAX_LIST_BYTES};
use crate::model::text::count;
use crate::model::{AppError, AppResult, ErrorCode, refuse_if};

/// Fifty columns for each of the most users. Each cell takes memory.
const MAX_CELLS: usize = 50 * MAX_BULK_USERS;
/// Without repeats, in the list's order.
pub fn read(bytes: &[u8]) -> AppResult<Vec<Listed>> {
    refuse_if(
        bytes.len() > MAX_LIST_BYTES,
        ErrorCode::TooLarge,
        "A list can be at most 5 MB.",
    )?;
    let text = decode(bytes)?;
    let rows = rows_of(&text)?;
    let Some(first) = rows.iter().position(|row| names_someone(row)) else {
        return Err(AppError::invalid(match text.contains('@') {
            true => "No email address can be read. Put each in a cell or on a line of its own.",
            false => "The list has no email address or user ID in it.",
        }));
    };
    let (above, rows) = rows.split_at(table::start(&rows, first));
    // Titles are passed over, but not what may be a mistyped address.
    let has_address =
        |row: &&Row| names_someone(row) || row.iter().any(|cell| cell.text.contains('@'));
    let mut listed: Vec<Listed> = above
        .iter()
        .filter(has_address)
        .map(|row| unreadable(row))
        .collect();
    match table::is_one(above.last(), rows) {
        true => listed.extend(table::read(above.last(), rows)?),
        false => listed.extend(rows.iter().flatten().flat_map(Cell::listed)),
    }
    let mut met = HashSet::new();
    listed.retain(|one| met.insert(one.clone()));
    let (most, found) = (count(MAX_BULK_USERS as u64), count(listed.len() as u64));
    let too_many = format!("A list can name at most {most} users; this one has {found}.");
    refuse_if(
        listed.len() > MAX_BULK_USERS,
        ErrorCode::TooLarge,
        &too_many,
    )?;
    Ok(listed)
}

fn decode(bytes: &[u8]) -> AppResult<String> {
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
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    let not_text =
        "That file is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8.";
    refuse_if(
        is_broken || text.contains('\0'),
        ErrorCode::Invalid,
        not_text,
    )?;
    Ok(text.to_owned())
}

fn rows_of(text: &str) -> AppResult<Vec<Row>> {
    let (mut rows, mut cells) = (Vec::new(), 0);
    for record in split(text, most_telling_delimiter(text)) {
        cells += record.len();
        refuse_if(
            cells > MAX_CELLS,
            ErrorCode::TooLarge,
            "The list has too many cells. Keep only the column of emails or user IDs.",
        )?;
        rows.push(record.iter().map(Cell::read).collect());
    }
    Ok(rows)
}

/// The rows that are not blank.
fn split(text: &str, delimiter: u8) -> impl Iterator<Item = csv::StringRecord> {
    let parse = |quoting| {
        let mut reader = csv::ReaderBuilder::new();
        reader
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .quoting(quoting);
        reader.from_reader(text.as_bytes()).into_records().flatten()
    };
    // An unclosed quote would swallow the rest of the list. One within a cell does no harm.
    let spans_lines = |record: csv::StringRecord| record.as_slice().contains(['\r', '\n']);
    let is_unclosed =
        !text.matches('"').count().is_multiple_of(2) && parse(true).last().is_some_and(spans_lines);
    let records = parse(!is_unclosed);
    records.filter(|record| record.iter().any(|cell| !cell.trim().is_empty()))
}

/// The one that shows a header, or sets most identifiers apart. The last wins a tie.
fn most_telling_delimiter(text: &str) -> u8 {
    let score = |delimiter: &u8| {
        let (mut has_header, mut found, mut alone) = (false, 0, 0);
        for record in split(text, *delimiter) {
            has_header |= found == 0 && record.len() > 1 && record.iter().any(table::is_plain);
            for size in record.iter().map(|cell| identifiers_in(cell).len()) {
                found += size;
                alone += usize::from(size == 1);
            }
        }
        (has_header, found, alone)
    };
    [b',', b';', b'\t']
        .into_iter()
        .max_by_key(score)
        .unwrap_or(b',')
}
