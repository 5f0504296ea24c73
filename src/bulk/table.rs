//! Finds who is meant in a list that has columns.

use std::collections::{BTreeSet, HashSet};

use super::cell::{Cell, Listed, Row, names_someone, unreadable};
use crate::model::text::clipped;
use crate::model::{AppError, AppResult};
use crate::pasted::EmailOrId;

const ID_HEADINGS: [&str; 5] = ["id", "user", "userid", "clerkid", "clerkuserid"];
const EMAIL_HEADINGS: [&str; 5] = [
    "email",
    "emailaddress",
    "primaryemail",
    "primaryemailaddress",
    "useremail",
];

const MOST_TITLE_ROWS: usize = 20;

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    /// Whether its heading says no more than what it holds, unlike “Reported by”.
    is_plain: bool,
}

/// The first row of data, which is the one below the header if there is one.
pub fn start(rows: &[Row], first_naming: usize) -> usize {
    let is_header = |&(place, row): &(usize, &Row)| {
        let heads_names = |(column, cell): (usize, &Cell)| {
            let mut below = rows.iter().skip(place).filter_map(|row| row.get(column));
            (is_plain(&cell.text) || cell.text.to_lowercase().contains("mail"))
                && below.any(|cell| !cell.identifiers.is_empty())
        };
        // A header in the midst of bare addresses is of two lists joined, and follows no title.
        let is_bare = |row: &Row| {
            row.iter()
                .all(|cell| cell.text.is_empty() || !cell.identifiers.is_empty())
        };
        !names_someone(row)
            && row.iter().enumerate().any(heads_names)
            && (row.len() > 1 || !rows.iter().take(place).any(is_bare))
    };
    let early = || rows.iter().enumerate().take(MOST_TITLE_ROWS);
    let plainly = early()
        .filter(is_header)
        .find(|(_, row)| row.iter().any(|cell| is_plain(&cell.text)));
    let fullest = || {
        early()
            .take(first_naming)
            .filter(|(_, row)| filled(row) > 1)
            .max_by_key(|(_, row)| filled(row))
    };
    let header = plainly
        .or_else(|| early().rfind(|row| is_header(row) && filled(row.1) > 1))
        .or_else(fullest);
    header.map_or(first_naming, |(place, _)| place + 1)
}

fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.text.is_empty()).count()
}

pub fn is_plain(heading: &str) -> bool {
    is_among(heading, &ID_HEADINGS) || is_among(heading, &EMAIL_HEADINGS)
}

fn is_among(heading: &str, plain_headings: &[&str]) -> bool {
    let letters = heading
        .to_lowercase()
        .replace(|c: char| !c.is_alphabetic(), "");
    plain_headings.contains(&letters.as_str())
}

/// Whether a row is one user with several facts, rather than several users.
pub fn is_one(header: Option<&Row>, rows: &[Row]) -> bool {
    let is_mixed = |row: &&Row| {
        let kinds = row.iter().filter(|cell| !cell.text.is_empty());
        let kinds = kinds.map(|cell| cell.identifiers.first().map(std::mem::discriminant));
        kinds.collect::<HashSet<_>>().len() > 1
    };
    let mixed_rows = rows.iter().filter(is_mixed).count();
    header.is_some_and(|header| filled(header) > 1) || rows.len() > 1 && mixed_rows * 2 > rows.len()
}

pub fn read(header: Option<&Row>, rows: &[Row]) -> AppResult<Vec<Listed>> {
    let is_id = |one: &EmailOrId| matches!(one, EmailOrId::Id(_));
    // A stray delimiter moves the cells after it under other headings.
    let width = header
        .map(Vec::len)
        .filter(|width| rows.iter().any(|row| row.len() == *width));
    let is_in_line = |row: &Row| width.is_none_or(|width| row.len() <= width);
    let in_line: Vec<&Row> = rows.iter().filter(|row| is_in_line(row)).collect();
    let ids = column(header, &in_line, &ID_HEADINGS, "user IDs", is_id)?;
    // Unlike “ID”, which may head anyone's numbers, this heading counts even above no address.
    let is_email_heading = |cell: &Cell| is_among(&cell.text, &EMAIL_HEADINGS);
    let headed = header.and_then(|header| header.iter().position(is_email_heading));
    let emails = column(
        header,
        &in_line,
        &EMAIL_HEADINGS,
        "email addresses",
        |one| !is_id(one),
    )?;
    let headed = headed.map(|place| Column {
        place,
        is_plain: true,
    });
    let emails = emails
        .filter(|column| column.is_plain)
        .or(headed)
        .or(emails);
    // Beside plain ids, an address under another heading is someone else's.
    let (ids, emails) = match (ids, emails) {
        (Some(ids), Some(emails)) if ids.is_plain && !emails.is_plain => (Some(ids), None),
        (Some(ids), Some(emails)) if ids.place == emails.place => (Some(ids), None),
        columns => columns,
    };
    // Under any other heading, only an agreeing address shows that an id is the one meant.
    let needs_both = header.is_some() && ids.zip(emails).is_some_and(|(ids, _)| !ids.is_plain);
    let listed = |row: &Row| {
        let cell =
            |column: Option<Column>| row.get(column?.place).filter(|cell| !cell.text.is_empty());
        let is_single = |cell: Option<&Cell>| cell.is_some_and(|cell| cell.identifiers.len() == 1);
        let (id, email) = (cell(ids), cell(emails));
        let is_plain_alone = id.is_none() && emails.is_some_and(|emails| emails.is_plain);
        let is_sure =
            is_in_line(row) && (!needs_both || is_plain_alone || is_single(id) && is_single(email));
        match (id.filter(|_| is_sure), email.filter(|_| is_sure)) {
            (Some(id), Some(email)) if id.identifiers.len() == 1 => {
                let named =
                    |id: &EmailOrId| Listed::Named(id.clone(), email.identifiers.first().cloned());
                id.identifiers.iter().map(named).collect()
            }
            (_, Some(cell)) | (Some(cell), None) => cell.listed(),
            (None, None) => vec![unreadable(row)],
        }
    };
    Ok(rows.iter().flat_map(listed).collect())
}

/// The one column of this kind. Of several, a plain heading picks one; a guess must not.
fn column(
    header: Option<&Row>,
    rows: &[&Row],
    plain_headings: &[&str],
    kind: &str,
    is_of_kind: impl Fn(&EmailOrId) -> bool,
) -> AppResult<Option<Column>> {
    let cells = rows.iter().flat_map(|row| row.iter().enumerate());
    let holding = cells.filter(|(_, cell)| cell.identifiers.iter().any(&is_of_kind));
    let columns: BTreeSet<usize> = holding.map(|(column, _)| column).collect();
    let heading =
        |column: &usize| Some(header?.get(*column)?.text.as_str()).filter(|text| !text.is_empty());
    let is_plain = |column: &&usize| is_among(heading(column).unwrap_or_default(), plain_headings);
    if let [plain] = columns.iter().filter(is_plain).collect::<Vec<_>>()[..] {
        return Ok(Some(Column {
            place: *plain,
            is_plain: true,
        }));
    } else if columns.len() <= 1 {
        return Ok(columns.first().map(|&place| Column {
            place,
            is_plain: false,
        }));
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
