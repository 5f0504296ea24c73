//! Reads a list of emails or user ids, however it was saved.

use std::collections::HashSet;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::table;
use crate::model::input::{MAX_BULK_USERS, MAX_LIST_BYTES};
use crate::model::text::{clipped, count};
use crate::model::{AppError, AppResult, ErrorCode, refuse_if};
use crate::users::Identifier;

const MAX_SHOWN_CHARS: usize = 320;
/// Beyond this, a cell is prose or a whole line of addresses, and not worth reading as one.
const MAX_CELL_BYTES: usize = 1_000;
/// Fifty columns for each of the most users. Each cell takes memory.
const MAX_CELLS: usize = 50 * MAX_BULK_USERS;
/// After `user_`, these make a heading of what has the shape of an id.
const HEADING_WORDS: [&str; 10] = [
    "id", "ids", "email", "emails", "mail", "name", "phone", "status", "type", "role",
];

/// One row's worth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Listed {
    /// With the email in the same row as an id, which has to agree.
    Named(Identifier, Option<Identifier>),
    /// Neither an email nor an id.
    Unreadable(String),
}

pub(super) struct Cell {
    pub text: String,
    pub identifiers: Vec<Identifier>,
}

pub(super) type Row = Vec<Cell>;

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
        return Err(AppError::invalid(
            "The list has no email address or user ID in it.",
        ));
    };
    let (above, rows) = rows.split_at(table::start(&rows, first));
    // Titles are passed over, but not what may be a mistyped address.
    let has_address = |row: &&Row| row.iter().any(|cell| cell.text.contains('@'));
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

pub(super) fn names_someone(row: &[Cell]) -> bool {
    row.iter().any(|cell| !cell.identifiers.is_empty())
}

pub(super) fn unreadable(row: &[Cell]) -> Listed {
    let texts: Vec<&str> = row.iter().map(|cell| cell.text.as_str()).collect();
    Listed::Unreadable(clipped(texts.join(" ").trim(), MAX_SHOWN_CHARS))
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
    let is_unclosed = !text.matches('"').count().is_multiple_of(2) && parse(true).any(spans_lines);
    let records = parse(!is_unclosed);
    records.filter(|record| record.iter().any(|cell| !cell.trim().is_empty()))
}

/// The one that shows a header, or leaves most identifiers in cells of their own. The last wins a tie.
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

fn identifiers_in(text: &str) -> Vec<Identifier> {
    let one = |text: &str| {
        let readable = Some(text).filter(|text| text.len() <= MAX_CELL_BYTES);
        Identifier::read(readable?).filter(|identifier| !is_heading(identifier))
    };
    let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    if !text.contains(['@', '_']) {
        return Vec::new();
    }
    let words = words.filter(|word| !word.is_empty());
    let several: Option<Vec<Identifier>> = words.clone().map(one).collect();
    // As in `Name <address>`, unless the name is another address.
    let is_only = |only: &Identifier| {
        let mut addresses = words
            .clone()
            .filter(|word| word.contains('@'))
            .filter_map(one);
        addresses.all(|address| address == *only)
    };
    several.unwrap_or_else(|| Vec::from_iter(one(text).filter(is_only)))
}

fn is_heading(identifier: &Identifier) -> bool {
    let is_word = |word: &str| HEADING_WORDS.contains(&word.to_lowercase().as_str());
    matches!(identifier, Identifier::Id(id) if id.split('_').nth(1).is_some_and(is_word))
}

impl Cell {
    fn read(text: &str) -> Self {
        Self {
            text: clipped(text.trim(), MAX_SHOWN_CHARS),
            identifiers: identifiers_in(text),
        }
    }

    pub fn listed(&self) -> Vec<Listed> {
        match &self.identifiers[..] {
            [] if self.text.is_empty() => Vec::new(),
            [] => vec![Listed::Unreadable(self.text.clone())],
            identifiers => identifiers
                .iter()
                .map(|one| Listed::Named(one.clone(), None))
                .collect(),
        }
    }
}
