//! A list as CSV, a few hundred rows at a time.

mod columns;
mod spreadsheet;

use crate::access::Staff;
use crate::activity::{self, Selection};
use crate::audit::{self, Entry};
use crate::db::Db;
use crate::model::{Action, AppError, AppResult, AuditQuery, Exportable, Guarded, Role, UserQuery};
use crate::paging::Paging;
use crate::users::Matches;
use crate::{approvals, users};

const ENTRIES_AT_ONCE: u32 = 500;

/// It exists only once its entry is durable, and never gives more rows than that entry says.
pub struct Export {
    db: Db,
    rows: Rows,
    entry: Entry,
    counted: u64,
    sent: u64,
    /// `None` after the last row.
    cursor: Option<String>,
}

enum Rows {
    Users(Matches),
    Entries(Selection),
}

impl Export {
    /// `query` is the list's query string.
    pub async fn open(staff: &Staff, list: Exportable, query: &str) -> AppResult<Self> {
        let (users, entries) = (UserQuery::parse(query), AuditQuery::parse(query));
        let (action, filters, query) = match list {
            Exportable::Users => (Action::ExportUsers, users.filters(), users.query_string()),
            Exportable::AuditLog => (
                Action::ExportAuditLog,
                entries.filters(),
                entries.query_string(),
            ),
        };
        let (users, entries, attempt) =
            (&users, &entries, Entry::new(action).filtered_by(&filters));
        let prepare = |db, mut entry: Entry| async move {
            staff.role().covers(Role::Admin)?;
            let (rows, counted) = match list {
                Exportable::Users => {
                    let mut matches = Matches::read(staff, users)?;
                    let counted = matches.count(db, i64::MAX.unsigned_abs()).await?;
                    (Rows::Users(matches), counted)
                }
                Exportable::AuditLog => {
                    let last = Some(audit::last_seq(db).await?);
                    let selection = Selection::of(db, entries, &staff.viewer().zone, last).await?;
                    let counted = selection.count(db).await?;
                    (Rows::Entries(selection), counted)
                }
            };
            let mut tx = db.write().await?;
            if staff.config().guarded.contains(&Guarded::Export) {
                entry = entry.detail(
                    "request",
                    approvals::spend_export(&mut tx, staff, list, query).await?,
                );
            }
            let entry = entry.detail("rows", counted);
            Ok((tx, entry.clone(), (rows, entry, counted)))
        };
        let (db, (rows, entry, counted)) = staff.caller().prepared_change(attempt, prepare).await?;
        Ok(Self {
            db,
            rows,
            entry,
            counted,
            sent: 0,
            cursor: Some(String::new()),
        })
    }

    pub fn heading(&self) -> Vec<u8> {
        let headings = match self.rows {
            Rows::Users(_) => columns::USER_HEADINGS,
            Rows::Entries(_) => columns::ENTRY_HEADINGS,
        };
        let line = spreadsheet::lines([headings
            .iter()
            .map(|heading| (*heading).to_owned())
            .collect()]);
        [spreadsheet::BYTE_ORDER_MARK, &line].concat()
    }

    /// `None` at the end.
    pub async fn next_lines(&mut self, staff: &Staff) -> AppResult<Option<Vec<u8>>> {
        let Some(cursor) = self.cursor.take().filter(|_| self.sent < self.counted) else {
            return Ok(None);
        };
        let (db, zone) = (&self.db, &staff.viewer().zone);
        let mut rows: Vec<Vec<String>> = match &self.rows {
            Rows::Users(matches) => {
                let page = matches.after(db, &cursor).await?;
                let shown = users::rows(db, staff.config(), zone, &page.rows).await?;
                self.cursor = page.next;
                page.rows
                    .into_iter()
                    .zip(shown)
                    .map(columns::user)
                    .collect()
            }
            Rows::Entries(selection) => {
                let page = selection
                    .page(db, Paging::new(&cursor, "", ENTRIES_AT_ONCE)?)
                    .await?;
                self.cursor = page.next;
                activity::rows(db, zone, page.rows)
                    .await?
                    .into_iter()
                    .map(columns::entry)
                    .collect()
            }
        };
        rows.truncate(usize::try_from(self.counted - self.sent).unwrap_or(usize::MAX));
        self.sent += rows.len() as u64;
        Ok(Some(spreadsheet::lines(rows)))
    }

    /// Adds an entry if fewer rows left than the first one said.
    pub async fn close(self, staff: &Staff, error: Option<&AppError>) {
        if self.sent < self.counted {
            let entry = self.entry.detail("rows_sent", self.sent);
            let _ = staff
                .caller()
                .record(error.into_iter().fold(entry, Entry::ended_by))
                .await;
        }
    }
}
