//! Reads a user's notes, a page at a time.

use staffroom_model::{Action, AppResult, Note, Page, input};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::Zone;
use staffroom_platform::db::{self, Db, Row};
use staffroom_platform::paging::bad_cursor;
use staffroom_platform::sql;

use crate::access::Staff;

/// Newest first. `after` is the id of a note, or blank for the newest.
pub async fn list_notes(staff: &Staff, user_id: &str, after: &str) -> AppResult<Page<Note>> {
    let entry = Entry::new(Action::ViewUser)
        .target(user_id)
        .typed("notes_after", after);
    let work = |db| async move {
        input::user_id(user_id)?;
        page(db, &staff.viewer().zone, user_id, after).await
    };
    staff.read(entry, |reading| work(reading.db())).await
}

pub(super) async fn page(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: &str,
) -> AppResult<Page<Note>> {
    let after = match after {
        "" => i64::MAX,
        id => id.parse().map_err(|_| bad_cursor())?,
    };
    let mut rows = page_and_next(db, zone, user_id, after).await?;
    let next = Note::cut_to_page(&mut rows);
    Ok(Page {
        rows,
        next,
        previous: None,
    })
}

/// The page of notes older than `after`, and one more if there is one.
pub(super) async fn page_and_next(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: i64,
) -> db::Result<Vec<Note>> {
    // A note is wanted if the one before it is on the page. Lengths are known without reading.
    let select = sql!(
        "SELECT * FROM notes WHERE id IN (SELECT id FROM
           (SELECT id, SUM(bytes) OVER
              (ORDER BY id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 2 PRECEDING) AS earlier
            FROM (SELECT id, octet_length(text) AS bytes FROM notes
                  WHERE user_id = ? AND id < ? ORDER BY id DESC LIMIT ?) AS sizes) AS totals
           WHERE COALESCE(earlier, 0) < ?)
         ORDER BY id DESC",
        user_id,
        after,
        Note::PER_PAGE as i64 + 1,
        Note::PAGE_BYTES as i64,
    );
    db.map_rows(select, |row| note(row, zone)).await
}

fn note(row: &Row, zone: &Zone) -> db::Result<Note> {
    Ok(Note {
        id: row.get("id")?,
        author_email: row.get("author_email")?,
        text: row.get("text")?,
        written: zone.moment(row.get("time")?),
    })
}
