//! Cursor (keyset) paging, forwards and backwards, over rows in a unique order.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::Serialize;
use serde::de::DeserializeOwned;
use staffroom_model::{AppError, AppResult, Page};

use crate::db::Sql;
use crate::sql;

/// A request for one page of a list. The cursor `C` is the sort key of the row beside that page.
#[derive(Clone)]
pub struct Paging<C> {
    pub cursor: Option<C>,
    backwards: bool,
    size: usize,
}

pub fn encode(cursor: &impl Serialize) -> String {
    URL_SAFE_NO_PAD.encode(serde_json::json!(cursor).to_string())
}

/// The JSON inside a cursor.
pub fn decoded(cursor: &str) -> Option<String> {
    String::from_utf8(URL_SAFE_NO_PAD.decode(cursor).ok()?).ok()
}

pub fn bad_cursor() -> AppError {
    AppError::invalid("That page link is not valid. Go back to the first page.")
}

impl<C: Serialize + DeserializeOwned> Paging<C> {
    pub fn new(after: &str, before: &str, size: u32) -> AppResult<Self> {
        let backwards = after.is_empty() && !before.is_empty();
        let decode = |text: &str| serde_json::from_str(&decoded(text)?).ok();
        let cursor = match if backwards { before } else { after } {
            "" => None,
            text => Some(decode(text).ok_or_else(bad_cursor)?),
        };
        Ok(Self {
            cursor,
            backwards,
            size: size as usize,
        })
    }

    /// The SQL operator for comparing with the cursor, and the `ORDER BY` direction, for this page.
    pub fn walk(&self, descending: bool) -> (&'static str, &'static str) {
        if descending == self.backwards {
            (">", "ASC")
        } else {
            ("<", "DESC")
        }
    }

    /// A `LIMIT` of one row more than a page. The extra row shows whether there is another page.
    pub fn limit(&self) -> Sql {
        sql!("LIMIT ?", self.size as i64 + 1)
    }

    pub fn is_filled_by(&self, rows: usize) -> bool {
        rows > self.size
    }

    /// Lowers the page size, for rows that are large.
    pub fn shorten(&mut self, size: usize) {
        self.size = self.size.min(size.max(1));
    }

    /// Builds the page from rows and their cursors, in the order that [`Self::walk`] gave.
    pub fn page<T>(&self, mut rows: Vec<(C, T)>) -> Page<T> {
        let has_more = rows.len() > self.size;
        rows.truncate(self.size);
        let mut has_next = has_more;
        let mut has_previous = self.cursor.is_some();
        if self.backwards {
            rows.reverse();
            (has_next, has_previous) = (has_previous, has_next);
        }
        // A page whose rows have all gone still needs a way back.
        let cursor = |row: Option<&(C, T)>| {
            row.map(|(cursor, _)| cursor)
                .or(self.cursor.as_ref())
                .map(encode)
        };
        Page {
            next: cursor(rows.last()).filter(|_| has_next),
            previous: cursor(rows.first()).filter(|_| has_previous),
            rows: rows.into_iter().map(|(_, row)| row).collect(),
        }
    }
}
