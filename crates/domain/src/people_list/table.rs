//! Picks the columns that identify users in a list that is a table.

use std::collections::BTreeSet;

use staffroom_model::text::clipped;
use staffroom_model::{AppError, AppResult};

use super::cell::{Cell, Listed, Row, Summary, names_someone, unreadable};

const ID_HEADINGS: [&str; 5] = ["id", "user", "userid", "clerkid", "clerkuserid"];
const EMAIL_HEADINGS: [&str; 5] = [
    "email",
    "emailaddress",
    "primaryemail",
    "primaryemailaddress",
    "useremail",
];

const MOST_TITLE_ROWS: usize = 20;
/// A longer cell is no heading, and not worth copying to find out.
const MAX_HEADING_BYTES: usize = 200;

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    /// Whether the heading is a plain one such as “Email”, unlike “Reported by”.
    is_plain: bool,
}

/// The first row of data, which is the one below the header if there is one.
pub fn start(rows: &[Row], first_naming: usize) -> usize {
    let is_header = |&(place, row): &(usize, &Row)| {
        let heads_names = |(column, cell): (usize, &Cell)| {
            let mut below = rows.iter().skip(place).filter_map(|row| row.get(column));
            is_heading(cell.text) && below.any(Cell::names_someone)
        };
        // A header in the midst of bare addresses is of two lists joined, and follows no title.
        let is_bare = |row: &Row| {
            row.iter()
                .all(|cell| cell.text.is_empty() || cell.names_someone())
        };
        !names_someone(row)
            && row.iter().enumerate().any(heads_names)
            && (row.len() > 1 || !rows.iter().take(place).any(is_bare))
    };
    let early = || rows.iter().enumerate().take(MOST_TITLE_ROWS);
    let plainly = early()
        .filter(is_header)
        .find(|(_, row)| row.iter().any(|cell| is_plain(cell.text)));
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

fn filled(row: Row) -> usize {
    row.iter().filter(|cell| !cell.text.is_empty()).count()
}

/// Whether the text could head a column of emails or ids.
pub fn is_heading(text: &str) -> bool {
    is_plain(text) || text.len() <= MAX_HEADING_BYTES && text.to_lowercase().contains("mail")
}

pub fn is_plain(heading: &str) -> bool {
    is_among(heading, &ID_HEADINGS) || is_among(heading, &EMAIL_HEADINGS)
}

fn is_among(heading: &str, plain_headings: &[&str]) -> bool {
    heading.len() <= MAX_HEADING_BYTES && plain_headings.contains(&letters(heading).as_str())
}

fn letters(heading: &str) -> String {
    let heading = heading.to_lowercase();
    heading.replace(|c: char| !c.is_alphabetic(), "")
}

/// How plain headings rank when there are several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Exactly “Email”, the heading that the guide recommends.
    JustEmail,
    Other,
    /// Such as “Email 2”.
    Numbered,
}

fn rank(heading: &str) -> Rank {
    if heading.contains(char::is_numeric) {
        Rank::Numbered
    } else if letters(heading) == "email" {
        Rank::JustEmail
    } else {
        Rank::Other
    }
}

/// Whether the list is a table, in which a row is one user rather than several.
pub fn is_table(header: Option<Row>, rows: &[Row]) -> bool {
    let is_mixed = |row: &&Row| {
        let filled = row.iter().filter(|cell| !cell.text.is_empty());
        let mut kinds = filled.map(|cell| (cell.names_someone(), cell.holds.has_email));
        let first = kinds.next();
        kinds.any(|kind| Some(kind) != first)
    };
    let mixed_rows = rows.iter().filter(is_mixed).count();
    header.is_some_and(|header| filled(header) > 1) || rows.len() > 1 && mixed_rows * 2 > rows.len()
}

pub fn read(header: Option<Row>, rows: &[Row]) -> AppResult<impl Iterator<Item = Listed>> {
    // A stray delimiter moves the cells after it under other headings.
    let width = header
        .map(<[Cell]>::len)
        .filter(|width| rows.iter().any(|row| row.len() == *width));
    let is_in_line = move |row: Row| width.is_none_or(|width| row.len() <= width);
    let holding = |holds: fn(Summary) -> bool| -> BTreeSet<usize> {
        let in_line = rows.iter().filter(|row| is_in_line(row));
        let cells = in_line.flat_map(|row| row.iter().enumerate());
        let mut columns = BTreeSet::new();
        for (column, _) in cells.filter(|(_, cell)| holds(cell.holds)) {
            columns.insert(column);
        }
        columns
    };
    let ids = holding(|holds| holds.has_id);
    let ids = column(header, &ids, &ID_HEADINGS, "user IDs")?;
    let emails = holding(|holds| holds.has_email);
    let emails = column(header, &emails, &EMAIL_HEADINGS, "email addresses")?;
    // A plain email heading counts even with no address below it. “ID” does not, as it may head any
    // numbers.
    let headings = header.unwrap_or_default();
    let headed = headings.iter().enumerate();
    let headed = headed
        .filter(|(_, cell)| is_among(cell.text, &EMAIL_HEADINGS))
        .min_by_key(|(_, cell)| rank(cell.text))
        .map(|(place, _)| Column {
            place,
            is_plain: true,
        });
    let is_numbered = |column: &Column| {
        let heading = headings.get(column.place);
        heading.is_some_and(|cell| rank(cell.text) == Rank::Numbered)
    };
    let emails = emails
        .filter(|column| {
            column.is_plain && (!is_numbered(column) || headed.is_some_and(|one| is_numbered(&one)))
        })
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
    let listed = move |row: &Row| {
        let cell =
            |column: Option<Column>| row.get(column?.place).filter(|cell| !cell.text.is_empty());
        let is_single = |cell: Option<&Cell>| cell.is_some_and(|cell| cell.holds.count == 1);
        let (id, email) = (cell(ids), cell(emails));
        let is_plain_alone = id.is_none() && emails.is_some_and(|emails| emails.is_plain);
        let is_sure =
            is_in_line(row) && (!needs_both || is_plain_alone || is_single(id) && is_single(email));
        match (id.filter(|_| is_sure), email.filter(|_| is_sure)) {
            (Some(id), Some(email)) if id.holds.count == 1 => {
                let named = |id| Listed::Named(id, email.identifiers().into_iter().next());
                id.identifiers().into_iter().map(named).collect()
            }
            (_, Some(cell)) | (Some(cell), None) => cell.listed(),
            (None, None) => vec![unreadable(row)],
        }
    };
    Ok(rows.iter().flat_map(listed))
}

/// Picks one of `columns`, which all hold emails or all hold ids. Among several, only a plain
/// heading can decide; otherwise the list is refused rather than guessed at.
fn column(
    header: Option<Row>,
    columns: &BTreeSet<usize>,
    plain_headings: &[&str],
    kind: &str,
) -> AppResult<Option<Column>> {
    let heading = |column: &usize| Some(header?.get(*column)?.text).filter(|text| !text.is_empty());
    let plain = columns.iter().filter_map(|column| {
        let heading = heading(column).filter(|text| is_among(text, plain_headings))?;
        Some((rank(heading), *column))
    });
    let best = plain.clone().min().map(|(rank, _)| rank);
    let plainest = plain.filter(|(rank, _)| Some(*rank) == best);
    if let [(_, place)] = plainest.take(2).collect::<Vec<_>>()[..] {
        return Ok(Some(Column {
            place,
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
