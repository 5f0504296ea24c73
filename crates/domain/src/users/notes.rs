//! The notes that staff keep about a user. A note is never edited, but it can be struck out.

use serde_json::json;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, Note, NoteRow, NoteStrike, Page, Topic, input,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::db::{self, Db, Row, Tx};
use staffroom_platform::paging::bad_cursor;
use staffroom_platform::sql;

use super::annotations::touch;
use crate::access::Staff;
use crate::policy::Target;

const NOTES_PER_PAGE: usize = 100;
/// A page ends with the note that brings its texts and reasons to this size.
const PAGE_BYTES: usize = 64 * 1024;

/// A row of the table `notes`.
pub(super) struct StoredNote {
    pub note: Note,
    pub struck: Option<NoteStrike>,
    user_id: String,
    author_id: String,
}

impl StoredNote {
    fn from_row(row: &Row, zone: &Zone) -> db::Result<Self> {
        let struck = match row.get("struck_at")? {
            Some(time) => Some(NoteStrike {
                by: row.get("struck_by_email")?,
                time: zone.moment(time),
                reason: row.get("strike_reason")?,
            }),
            None => None,
        };
        Ok(Self {
            note: Note {
                id: row.get("id")?,
                author_email: row.get("author_email")?,
                text: row.get("text")?,
                written: zone.moment(row.get("time")?),
            },
            struck,
            user_id: row.get("user_id")?,
            author_id: row.get("author_id")?,
        })
    }

    fn as_target(&self) -> Target<'_> {
        Target::Note {
            author_id: &self.author_id,
            about: &self.user_id,
            is_struck: self.struck.is_some(),
        }
    }

    fn bytes(&self) -> usize {
        self.note.text.len() + self.struck.as_ref().map_or(0, |struck| struck.reason.len())
    }
}

pub async fn add_note(staff: &Staff, user_id: &str, text: &str) -> AppResult<()> {
    let entry = Entry::new(Action::AddNote).target(user_id);
    let work = |mut tx: Tx, entry: Entry| async move {
        let text = input::note(text)?;
        touch(&mut tx, user_id, Topic::Notes).await?;
        tx.execute(sql!(
            "INSERT INTO notes (user_id, author_id, author_email, time, text)
             VALUES (?, ?, ?, ?, ?)",
            user_id,
            staff.id(),
            staff.email(),
            now_ms(),
            &text,
        ))
        .await?;
        Ok((tx, entry.detail("after", json!({"note": text}))))
    };
    staff.context().write_local(entry, work).await
}

/// Marks a note as withdrawn. Its text stays, beside who struck it out and why.
pub async fn strike_note(
    staff: &Staff,
    user_id: &str,
    note_id: i64,
    reason: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::StrikeNote)
        .target(user_id)
        .reason(reason)
        .detail("note_id", note_id);
    let work = |mut tx: Tx, entry: Entry| async move {
        let reason = input::reason(reason)?;
        touch(&mut tx, user_id, Topic::Notes).await?;
        let select = "SELECT * FROM notes WHERE id = ? AND user_id = ?";
        let row = tx.first(sql!(select, note_id, user_id)).await?;
        let missing = || AppError::new(ErrorCode::NotFound, "This user has no such note.");
        let stored = StoredNote::from_row(&row.ok_or_else(missing)?, &Zone::UTC)?;
        staff.context().permit(entry.action, stored.as_target())?;
        tx.execute(sql!(
            "UPDATE notes SET struck_at = ?, struck_by_email = ?, strike_reason = ? WHERE id = ?",
            now_ms(),
            staff.email(),
            reason,
            note_id,
        ))
        .await?;
        let note = json!({"note": stored.note.text, "author": stored.note.author_email});
        let entry = entry.detail("before", note);
        Ok((tx, entry.detail("after", json!({"struck_out": true}))))
    };
    staff.context().write_local(entry, work).await
}

/// One page of a user's notes, newest first. `after` is the id of a note, or blank for the newest.
pub async fn list_notes(staff: &Staff, user_id: &str, after: &str) -> AppResult<Page<NoteRow>> {
    let entry = Entry::new(Action::ViewUser)
        .target(user_id)
        .typed("notes_after", after);
    let work = |db| async move {
        input::user_id(user_id)?;
        page_for(staff, db, user_id, after).await
    };
    staff.read(entry, |reading| work(reading.db())).await
}

/// A [`page`] that also says which notes this staff member may strike out.
pub(super) async fn page_for(
    staff: &Staff,
    db: &Db,
    user_id: &str,
    after: &str,
) -> AppResult<Page<NoteRow>> {
    let page = page(db, &staff.viewer().zone, user_id, after).await?;
    let row = |stored: StoredNote| NoteRow {
        may_strike: (staff
            .context()
            .decide(Action::StrikeNote, stored.as_target()))
        .is_ok(),
        note: stored.note,
        struck: stored.struck,
    };
    Ok(Page {
        rows: page.rows.into_iter().map(row).collect(),
        next: page.next,
        previous: None,
    })
}

pub(super) async fn page(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: &str,
) -> AppResult<Page<StoredNote>> {
    let after = match after {
        "" => i64::MAX,
        id => id.parse().map_err(|_| bad_cursor())?,
    };
    let mut rows = page_and_next(db, zone, user_id, after).await?;
    let length = page_length(&rows);
    let has_more = rows.len() > length;
    rows.truncate(length);
    let last = rows.last().filter(|_| has_more);
    Ok(Page {
        next: last.map(|stored| stored.note.id.to_string()),
        previous: None,
        rows,
    })
}

/// How many of these notes fit on a page.
fn page_length(notes: &[StoredNote]) -> usize {
    let mut bytes = 0;
    let has_room = |note: &&StoredNote| {
        let has_room = bytes < PAGE_BYTES;
        bytes += note.bytes();
        has_room
    };
    let most = notes.iter().take(NOTES_PER_PAGE);
    most.take_while(has_room).count()
}

/// The page of notes older than `after`, and one more if there is one.
pub(super) async fn page_and_next(
    db: &Db,
    zone: &Zone,
    user_id: &str,
    after: i64,
) -> db::Result<Vec<StoredNote>> {
    // A note is wanted if the one before it is on the page. Lengths are known without reading.
    let select = sql!(
        "SELECT * FROM notes WHERE id IN (SELECT id FROM
           (SELECT id, SUM(bytes) OVER
              (ORDER BY id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 2 PRECEDING) AS earlier
            FROM (SELECT id, octet_length(text) + COALESCE(octet_length(strike_reason), 0) AS bytes
                  FROM notes WHERE user_id = ? AND id < ? ORDER BY id DESC LIMIT ?) AS sizes)
           AS totals WHERE COALESCE(earlier, 0) < ?)
         ORDER BY id DESC",
        user_id,
        after,
        NOTES_PER_PAGE as i64 + 1,
        PAGE_BYTES as i64,
    );
    db.map_rows(select, |row| StoredNote::from_row(row, zone))
        .await
}
