//! Reads a user's notes, a page at a time.

use std::ops::ControlFlow;

use super::detail::well_formed;
use crate::access::Staff;
use crate::audit::Entry;
use crate::clock::Zone;
use crate::db::{self, Db};
use crate::model::{Action, AppResult, Note, Page};
use crate::paging::bad_cursor;
use crate::sql;

/// Newest first. `after` is the id of a note, or blank for the newest.
pub(crate) async fn list_notes(staff: &Staff, user_id: &str, after: &str) -> AppResult<Page<Note>> {
    let entry = Entry::new(Action::ViewUser)
        .target(user_id)
        .typed("notes_after", after);
    let work = |db| async move {
        well_formed(user_id)?;
        let after = match after {
            "" => i64::MAX,
            id => id.parse().map_err(|_| bad_cursor())?,
        };
        let mut rows = page_and_next(db, &staff.viewer().zone, user_id, after).await?;
        let next = Note::cut_to_page(&mut rows);
        Ok(Page {
            rows,
            next,
            previous: None,
        })
    };
    staff
        .caller()
        .read(entry, |reading| work(reading.db()))
        .await
}

/// The page of notes older than `after`, and one more if there is one.
pub(super) async fn page_and_next(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: i64,
) -> db::Result<Vec<Note>> {
    let select = sql!(
        "SELECT * FROM notes WHERE user_id = ? AND id < ? ORDER BY id DESC LIMIT ?",
        user_id,
        after,
        Note::PER_PAGE as i64 + 1,
    );
    let mut notes = Vec::new();
    db.each_row(select, |row| {
        notes.push(Note {
            id: row.get("id")?,
            author_email: row.get("author_email")?,
            text: row.get("text")?,
            written: zone.moment(row.get("time")?),
        });
        Ok(if Note::page_length(&notes) < notes.len() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })
    .await?;
    Ok(notes)
}

/// Every note, newest first.
pub(super) async fn all(db: &Db, user_id: &str) -> db::Result<Vec<Note>> {
    let mut notes: Vec<Note> = Vec::new();
    loop {
        let after = notes.last().map_or(i64::MAX, |note| note.id);
        let page = page_and_next(db, &Zone::UTC, user_id, after).await?;
        if page.is_empty() {
            return Ok(notes);
        }
        notes.extend(page);
    }
}
