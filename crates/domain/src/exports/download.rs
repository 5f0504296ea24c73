//! Streams a list as CSV, a few hundred rows at a time.

use serde::Serialize;
use serde::de::DeserializeOwned;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, Exportable, LogQuery, UserQuery, input, refuse_if,
};
use staffroom_platform::audit::{self, Entry};
use staffroom_platform::clerk::User;
use staffroom_platform::db::Db;
use staffroom_platform::paging::Paging;

use super::{columns, snapshot, spreadsheet};
use crate::access::Staff;
use crate::approvals::{self, Baseline};
use crate::audit_search::{AuditSearch, within_mask};
use crate::mirror;
use crate::policy::{Decision, Target};
use crate::rows::{audit_rows, user_rows};
use crate::user_search::UserSearch;

const ENTRIES_AT_ONCE: u32 = 500;

/// A CSV download in progress. It exists only once its audit entry is durable, and never gives more
/// rows than that entry says.
pub struct Export {
    db: Db,
    rows: Rows,
    entry: Entry,
    counted: u64,
    sent: u64,
    /// Where the next page starts. `None` after the last row.
    cursor: Option<String>,
}

enum Rows {
    Users(Box<UserSearch>),
    /// The users whom an approval covers, and the next part of their snapshot.
    Approved {
        snapshot: i64,
        place: i64,
    },
    Entries(AuditSearch),
}

/// One batch of an export, and how many rows the export has left to give.
#[derive(Clone, Copy)]
struct Batch {
    export: Action,
    room: usize,
}

impl Batch {
    /// Passes rows through the same step as a page's data, which records and masks them.
    async fn show<T>(self, staff: &Staff, mut rows: Vec<T>) -> AppResult<Vec<T>>
    where
        T: Serialize + DeserializeOwned,
    {
        rows.truncate(self.room);
        let entry = Entry::new(Action::ListExportedRows).detail("export", self.export.name());
        staff.read(entry, |_| async { Ok(rows) }).await
    }
}

impl Export {
    /// Counts the rows, uses up the approval if one is needed, and commits the audit entry. `query`
    /// is the list's query string.
    pub async fn open(staff: &Staff, list: Exportable, query: &str) -> AppResult<Self> {
        let typed = query.trim().trim_start_matches('?');
        let users = &UserQuery::parse(typed);
        let entries = &LogQuery::parse(typed);
        let (names, filters, query) = match list {
            Exportable::Users => (UserQuery::FIELDS, users.filters(), users.query_string()),
            Exportable::AuditLog => (LogQuery::FIELDS, entries.filters(), entries.query_string()),
        };
        let attempt = Entry::new(list.action()).filtered_by(&filters);
        let prepare = |db, mut entry: Entry| async move {
            input::filters(typed, names)?;
            let approval = match staff.context().decide(list.action(), Target::None)? {
                Decision::Now => None,
                Decision::AfterApproval => {
                    Some(approvals::approved_export(db, staff, list, &query).await?)
                }
            };
            let (rows, counted) = match (list, &approval) {
                (_, Some((_, Baseline::Users { snapshot, rows }))) => (
                    Rows::Approved {
                        snapshot: *snapshot,
                        place: 0,
                    },
                    *rows,
                ),
                (_, Some((_, Baseline::Entries { last_seq, rows }))) => {
                    let (search, counted) = select_entries(db, staff, entries, *last_seq).await?;
                    // An address in the filter may match more people than when it was approved.
                    let grown = "This filter now selects more than was approved. Withdraw the request, and ask again.";
                    refuse_if(counted > *rows, ErrorCode::ApprovalRequired, grown)?;
                    (search, counted)
                }
                (Exportable::Users, _) => {
                    let mut matches = UserSearch::read(staff, users)?;
                    let counted = matches.count(db, i64::MAX.unsigned_abs()).await?;
                    (Rows::Users(Box::new(matches)), counted)
                }
                (Exportable::AuditLog, _) => {
                    select_entries(db, staff, entries, audit::last_seq(db).await?).await?
                }
            };
            let mut tx = db.write().await?;
            if let Some((request, _)) = approval {
                let spent = approvals::spend_export(&mut tx, staff, list, query).await?;
                let replaced = "The approval was replaced meanwhile. Try again.";
                refuse_if(spent != request, ErrorCode::Conflict, replaced)?;
                entry = entry.detail("request", request);
            }
            let entry = entry.detail("rows", counted);
            Ok((tx, entry.clone(), (rows, entry, counted)))
        };
        let (db, (rows, entry, counted)) =
            staff.context().read_then_write(attempt, prepare).await?;
        Ok(Self {
            db,
            rows,
            entry,
            counted,
            sent: 0,
            cursor: Some(String::new()),
        })
    }

    pub fn action(&self) -> Action {
        self.entry.action
    }

    pub fn heading(&self) -> Vec<u8> {
        let headings = match self.rows {
            Rows::Users(_) | Rows::Approved { .. } => columns::USER_HEADINGS,
            Rows::Entries(_) => columns::ENTRY_HEADINGS,
        };
        let line = spreadsheet::lines([headings
            .iter()
            .map(|heading| (*heading).to_owned())
            .collect()]);
        [spreadsheet::BYTE_ORDER_MARK, &line].concat()
    }

    /// The next batch of rows as CSV. `None` at the end.
    pub async fn next_lines(&mut self, staff: &Staff) -> AppResult<Option<Vec<u8>>> {
        let Some(cursor) = self.cursor.take().filter(|_| self.sent < self.counted) else {
            return Ok(None);
        };
        let db = &self.db;
        let zone = &staff.viewer().zone;
        let batch = Batch {
            export: self.entry.action,
            room: usize::try_from(self.counted - self.sent).unwrap_or(usize::MAX),
        };
        let rows: Vec<Vec<String>> = match &mut self.rows {
            Rows::Users(matches) => {
                let page = matches.after(db, &cursor).await?;
                self.cursor = page.next;
                user_lines(db, staff, batch, page.rows).await?
            }
            Rows::Approved { snapshot, place } => {
                let Some(ids) = snapshot::part(db, *snapshot, *place).await? else {
                    return Ok(None);
                };
                *place += 1;
                self.cursor = Some(cursor);
                let mut found =
                    mirror::find_all(db, ids.iter().map(String::as_str).collect()).await?;
                user_lines(
                    db,
                    staff,
                    batch,
                    ids.iter().filter_map(|id| found.remove(id)).collect(),
                )
                .await?
            }
            Rows::Entries(search) => {
                let page = search
                    .page(db, Paging::new(&cursor, "", ENTRIES_AT_ONCE)?)
                    .await?;
                self.cursor = page.next;
                let rows = batch
                    .show(staff, audit_rows(db, zone, page.rows).await?)
                    .await?;
                rows.into_iter().map(columns::entry).collect()
            }
        };

        self.sent += rows.len() as u64;
        Ok(Some(spreadsheet::lines(rows)))
    }

    /// Records a second entry if fewer rows were sent than the first one said.
    pub async fn close(self, staff: &Staff, error: Option<&AppError>) {
        if self.sent < self.counted {
            let entry = self.entry.detail("rows_sent", self.sent);
            let _ = staff
                .context()
                .record(error.into_iter().fold(entry, Entry::ended_by))
                .await;
        }
    }
}

async fn select_entries(
    db: &Db,
    staff: &Staff,
    query: &LogQuery,
    last_seq: i64,
) -> AppResult<(Rows, u64)> {
    let search = AuditSearch::of(
        db,
        within_mask(staff, query)?,
        &staff.viewer().zone,
        Some(last_seq),
    )
    .await?;
    let counted = search.count(db).await?;
    Ok((Rows::Entries(search), counted))
}

async fn user_lines(
    db: &Db,
    staff: &Staff,
    batch: Batch,
    users: Vec<User>,
) -> AppResult<Vec<Vec<String>>> {
    let shown = user_rows(db, staff.config(), &staff.viewer().zone, &users).await?;
    let rows = batch
        .show(staff, users.into_iter().zip(shown).collect())
        .await?;
    Ok(rows.into_iter().map(columns::user).collect())
}
