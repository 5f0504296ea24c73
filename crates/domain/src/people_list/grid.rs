//! Splits a list into cells, in memory that is bounded whatever the list holds.
//!
//! Cells are read one at a time. Those of rows that are not blank are kept end to end in one text.

use csv_core::ReadFieldResult;
use staffroom_model::input::MAX_BULK_USERS;
use staffroom_model::{AppResult, ErrorCode, refuse_if};
use staffroom_platform::pasted::mail_line;

use super::cell::{Cell, Summary};
use super::table;

/// The most cells in a list: fifty columns for each user that it may name.
const MAX_CELLS: usize = 50 * MAX_BULK_USERS;
const CHUNK_BYTES: usize = 8_192;

#[derive(Clone, Copy)]
enum ListFormat {
    Delimited {
        delimiter: u8,
        has_quoting: bool,
    },
    /// Lines of addresses from a mail program. Each entry is a row.
    MailLines,
}

#[derive(Default)]
pub struct Grid {
    text: String,
    cell_ends: Vec<u32>,
    /// Where each row ends, counted in cells.
    row_ends: Vec<u32>,
}

impl Grid {
    /// Splits a list into cells. `list` must be within the size limit, so that offsets fit 32 bits.
    pub fn read(list: &str) -> AppResult<Self> {
        Self::split(list, layout_of(list))
    }

    fn split(list: &str, layout: ListFormat) -> AppResult<Self> {
        let mut grid = Self::default();
        let (mut kept_bytes, mut kept_cells) = (0, 0);
        let mut is_too_large = false;
        each_cell(list, layout, |cell, ends_row| {
            if grid.cell_ends.len() <= MAX_CELLS {
                grid.keep(cell.trim());
                grid.cell_ends.push(grid.text.len() as u32);
            } else {
                is_too_large |= !cell.trim().is_empty();
            }
            if ends_row && grid.text.len() == kept_bytes {
                grid.cell_ends.truncate(kept_cells);
            } else if ends_row {
                kept_bytes = grid.text.len();
                kept_cells = grid.cell_ends.len();
                grid.row_ends.push(kept_cells as u32);
            }
        });
        refuse_if(
            is_too_large || kept_cells > MAX_CELLS,
            ErrorCode::TooLarge,
            "The list has too many cells. Keep only the column of emails or user IDs.",
        )?;
        Ok(grid)
    }

    /// Appends a cell. Long prose is cut short, and given an ending that no address has.
    fn keep(&mut self, cell: &str) {
        if cell.len() > CHUNK_BYTES && Summary::of(cell).count == 0 {
            self.text
                .push_str(&cell[..cell.floor_char_boundary(CHUNK_BYTES)]);
            self.text.push_str("\n…");
        } else {
            self.text.push_str(cell);
        }
    }

    pub fn cells(&self) -> Vec<Cell<'_>> {
        let text = |(start, end)| self.text.get(start..end).unwrap_or_default();
        spans(&self.cell_ends).map(text).map(Cell::read).collect()
    }

    /// Groups the result of [`Self::cells`] into rows.
    pub fn rows<'a>(&self, cells: &'a [Cell<'a>]) -> Vec<&'a [Cell<'a>]> {
        let row = |(start, end)| cells.get(start..end).unwrap_or_default();
        spans(&self.row_ends).map(row).collect()
    }
}

fn spans(ends: &[u32]) -> impl Iterator<Item = (usize, usize)> {
    let ends = ends.iter().map(|end| *end as usize);
    std::iter::once(0).chain(ends.clone()).zip(ends)
}

/// Calls `visit` with each cell, and whether it is the last of its row.
fn each_cell(list: &str, layout: ListFormat, mut visit: impl FnMut(&str, bool)) {
    let ListFormat::Delimited {
        delimiter,
        has_quoting,
    } = layout
    else {
        return mail_line::entries(list).for_each(|entry| visit(entry.text, true));
    };
    let mut reader = csv_core::ReaderBuilder::new()
        .delimiter(delimiter)
        .quoting(has_quoting)
        .build();
    let mut rest = list.as_bytes();
    let mut cell = Vec::new();
    let mut chunk = [0; CHUNK_BYTES];
    loop {
        let (result, read, written) = reader.read_field(rest, &mut chunk);
        rest = &rest[read..];
        cell.extend_from_slice(&chunk[..written]);
        match result {
            ReadFieldResult::InputEmpty => {}
            // Reserve once, as growing by steps would leave copies behind.
            ReadFieldResult::OutputFull => cell.reserve_exact(rest.len()),
            ReadFieldResult::Field { record_end } => {
                visit(&String::from_utf8_lossy(&cell), record_end);
                cell.clear();
            }
            ReadFieldResult::End => return,
        }
    }
}

fn layout_of(list: &str) -> ListFormat {
    if is_from_a_mail_program(list) {
        return ListFormat::MailLines;
    }
    // The last wins a tie.
    let layouts = [b',', b';', b'\t'].map(|delimiter| delimited(list, delimiter));
    let best = layouts.into_iter().max_by_key(|one| score(list, *one));
    best.unwrap_or(ListFormat::MailLines)
}

/// Whether some address has a name beside it, and no line holds anything but addresses and their
/// names. A header or a further column makes it a table.
fn is_from_a_mail_program(list: &str) -> bool {
    let mut has_name = false;
    for entry in mail_line::entries(list) {
        let has_address = entry.text.contains('@');
        if !has_address && !entry.is_whole_line {
            return false;
        }
        has_name |= has_address && entry.text.contains(['<', '(']);
    }
    has_name
}

/// The layout for a delimiter, with quoting off if an unclosed quote would swallow the rest of the
/// list.
fn delimited(list: &str, delimiter: u8) -> ListFormat {
    let layout = |has_quoting| ListFormat::Delimited {
        delimiter,
        has_quoting,
    };
    let (mut spans_lines, mut last_row_spans_lines) = (false, false);
    if !list.matches('"').count().is_multiple_of(2) {
        each_cell(list, layout(true), |cell, ends_row| {
            spans_lines |= cell.contains(['\r', '\n']);
            if ends_row {
                last_row_spans_lines = std::mem::take(&mut spans_lines);
            }
        });
    }
    layout(!last_row_spans_lines)
}

/// Ranks a layout: first by whether it shows a header, then by how many identifiers it separates.
fn score(list: &str, layout: ListFormat) -> (bool, usize, usize) {
    let mut has_header = false;
    let mut found = 0;
    let mut alone = 0;
    let mut starts_row = true;
    let mut found_above = 0;
    each_cell(list, layout, |cell, ends_row| {
        if !cell.is_empty() {
            let has_neighbours = !(starts_row && ends_row);
            has_header |= found_above == 0 && has_neighbours && table::is_plain(cell);
            let count = usize::from(Summary::of(cell).count);
            found += count;
            alone += usize::from(count == 1);
        }
        starts_row = ends_row;
        if ends_row {
            found_above = found;
        }
    });
    (has_header, found, alone)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blank_cells_are_not_kept_however_many_there_are() {
        for filler in [",", "\n", "\"\",", " ;\r\n"] {
            let list = filler.repeat(5 * MAX_CELLS / 2 / filler.len()) + "\ndan@example.com";
            let layout = delimited(&list, if filler.contains(';') { b';' } else { b',' });
            let grid = Grid::split(&list, layout).unwrap();
            assert_eq!(grid.text, "dan@example.com");
            assert_eq!(grid.cell_ends.len(), 1);
            assert!(grid.cell_ends.capacity() <= 2 * MAX_CELLS, "{filler:?}");
        }
    }
}
