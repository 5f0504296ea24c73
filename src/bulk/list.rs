//! Reads a list of emails or user ids, however it was saved.

use std::collections::{BTreeSet, HashSet};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::model::input::{MAX_BULK_USERS, MAX_LIST_BYTES};
use crate::model::text::{clipped, count};
use crate::model::{AppError, AppResult, ErrorCode, refuse_if};
use crate::users::Identifier;

const MAX_SHOWN_CHARS: usize = 320;
/// Beyond this, a cell is prose or a whole line of addresses, and not worth reading as one.
const MAX_CELL_BYTES: usize = 1_000;
const ID_HEADINGS: [&str; 3] = ["id", "userid", "clerkid"];
const EMAIL_HEADINGS: [&str; 3] = ["email", "emailaddress", "primaryemail"];

/// One row's worth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Listed {
    /// With the email in the same row as an id, which has to agree.
    Named(Identifier, Option<Identifier>),
    /// Neither an email nor an id.
    Unreadable(String),
}

struct Cell {
    text: String,
    identifiers: Vec<Identifier>,
}

type Row = Vec<Cell>;

/// Without repeats, in the list's order.
pub fn read(bytes: &[u8]) -> AppResult<Vec<Listed>> {
    refuse_if(
        bytes.len() > MAX_LIST_BYTES,
        ErrorCode::TooLarge,
        "A list can be at most 5 MB.",
    )?;
    let text = decode(bytes)?;
    let rows = most_telling([b'\t', b';', b','].map(|delimiter| split(&text, delimiter)));
    let Some(first) = rows
        .iter()
        .position(|row| row.iter().any(|cell| !cell.identifiers.is_empty()))
    else {
        return Err(AppError::invalid(
            "The list has no email address or user ID in it.",
        ));
    };
    let (above, rows) = rows.split_at(first);
    let mut listed = match is_table(above.last(), rows) {
        true => from_table(above.last(), rows)?,
        false => rows.iter().flatten().flat_map(Cell::listed).collect(),
    };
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
    let unreadable =
        "That file is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV in UTF-8.";
    refuse_if(
        is_broken || text.contains('\0'),
        ErrorCode::Invalid,
        unreadable,
    )?;
    Ok(text.to_owned())
}

/// The rows that are not blank.
fn split(text: &str, delimiter: u8) -> Vec<Row> {
    // An unclosed quote would swallow the rest of the list.
    let is_quoted = text.matches('"').count().is_multiple_of(2);
    let mut reader = csv::ReaderBuilder::new();
    reader
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .quoting(is_quoted);
    let records = reader.from_reader(text.as_bytes()).into_records().flatten();
    let is_blank = |record: &csv::StringRecord| record.iter().all(|cell| cell.trim().is_empty());
    let rows = records.filter(|record| !is_blank(record));
    rows.map(|record| record.iter().map(Cell::read).collect())
        .collect()
}

/// The split with the most identifiers in cells of their own. The earlier wins a tie.
fn most_telling(splits: [Vec<Row>; 3]) -> Vec<Row> {
    let score = |rows: &Vec<Row>| {
        let sizes = || rows.iter().flatten().map(|cell| cell.identifiers.len());
        (
            sizes().sum::<usize>(),
            sizes().filter(|size| *size == 1).count(),
        )
    };
    splits
        .into_iter()
        .rev()
        .max_by_key(score)
        .unwrap_or_default()
}

impl Cell {
    fn read(text: &str) -> Self {
        let one = |text: &str| Identifier::read(text).filter(|_| text.len() <= MAX_CELL_BYTES);
        let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let several = || {
            words
                .filter(|word| !word.is_empty())
                .map(one)
                .collect::<Option<Vec<_>>>()
        };
        let could_be_any = text.contains(['@', '_']);
        let identifiers = could_be_any.then(|| several().or_else(|| Some(vec![one(text)?])));
        Self {
            text: clipped(text.trim(), MAX_SHOWN_CHARS),
            identifiers: identifiers.flatten().unwrap_or_default(),
        }
    }

    fn listed(&self) -> Vec<Listed> {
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

/// Whether a row is one user with several facts, rather than several users.
fn is_table(header: Option<&Row>, rows: &[Row]) -> bool {
    let filled = |row: &Row| row.iter().filter(|cell| !cell.text.is_empty()).count();
    let is_mixed = |row: &&Row| {
        let kinds = row.iter().filter(|cell| !cell.text.is_empty());
        let kinds = kinds.map(|cell| cell.identifiers.first().map(std::mem::discriminant));
        kinds.collect::<HashSet<_>>().len() > 1
    };
    let mixed_rows = rows.iter().filter(is_mixed).count();
    header.is_some_and(|header| filled(header) > 1) || rows.len() > 1 && mixed_rows * 2 > rows.len()
}

fn from_table(header: Option<&Row>, rows: &[Row]) -> AppResult<Vec<Listed>> {
    let is_id = |one: &Identifier| matches!(one, Identifier::Id(_));
    let ids = column(header, rows, &ID_HEADINGS, "user IDs", is_id)?;
    let emails = column(header, rows, &EMAIL_HEADINGS, "email addresses", |one| {
        !is_id(one)
    })?;
    let listed = |row: &Row| {
        let cell = |column: Option<usize>| row.get(column?).filter(|cell| !cell.text.is_empty());
        match (cell(ids), cell(emails).filter(|_| emails != ids)) {
            (Some(id), Some(email)) if id.identifiers.len() == 1 => {
                let named =
                    |id: &Identifier| Listed::Named(id.clone(), email.identifiers.first().cloned());
                id.identifiers.iter().map(named).collect()
            }
            (_, Some(cell)) | (Some(cell), None) => cell.listed(),
            (None, None) => {
                let texts: Vec<&str> = row.iter().map(|cell| cell.text.as_str()).collect();
                vec![Listed::Unreadable(clipped(
                    texts.join(" ").trim(),
                    MAX_SHOWN_CHARS,
                ))]
            }
        }
    };
    Ok(rows.iter().flat_map(listed).collect())
}

/// The one column of this kind. Of several, a plain heading picks one; a guess must not.
fn column(
    header: Option<&Row>,
    rows: &[Row],
    plain_headings: &[&str],
    kind: &str,
    is_of_kind: impl Fn(&Identifier) -> bool,
) -> AppResult<Option<usize>> {
    let cells = rows.iter().flat_map(|row| row.iter().enumerate());
    let holding = cells.filter(|(_, cell)| cell.identifiers.iter().any(&is_of_kind));
    let columns: BTreeSet<usize> = holding.map(|(column, _)| column).collect();
    let heading =
        |column: &usize| Some(header?.get(*column)?.text.as_str()).filter(|text| !text.is_empty());
    let is_plain = |column: &&usize| {
        let letters = heading(column)
            .unwrap_or_default()
            .to_lowercase()
            .replace(|c: char| !c.is_alphabetic(), "");
        plain_headings.contains(&letters.as_str())
    };
    if let [plain] = columns.iter().filter(is_plain).collect::<Vec<_>>()[..] {
        return Ok(Some(*plain));
    } else if columns.len() <= 1 {
        return Ok(columns.first().copied());
    }
    let name = |column: &usize| {
        heading(column).map_or(format!("{}", column + 1), |text| {
            format!("“{}”", clipped(text, 40))
        })
    };
    let names: Vec<String> = columns.iter().take(5).map(name).collect();
    Err(AppError::invalid(format!(
        "Columns {} hold {kind}, so it is not clear who is meant. Keep only one of them.",
        names.join(" and ")
    )))
}
