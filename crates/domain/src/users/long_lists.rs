//! The lists in one user's export that have no limit, read a page at a time.

use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};
use staffroom_model::{Action, AppError, AppResult, TimelineEvent};
use staffroom_platform::audit::{Actor, Entry};
use staffroom_platform::clock::{Zone, to_rfc3339};
use staffroom_platform::db::Db;

use super::notes::{self, StoredNote};
use super::timeline;
use crate::app::AppState;
use crate::mirror;

/// Asks an export to leave out its long lists, so that the caller can stream them. It is filled in
/// once the export is recorded.
#[derive(Clone, Default)]
pub struct Deferral(pub Arc<OnceLock<DeferredExport>>);

/// An export whose long lists are still to be sent.
#[derive(Clone)]
pub struct DeferredExport {
    pub user_id: String,
    pub(super) actor: Actor,
}

impl DeferredExport {
    /// Records that the export ended early, and returns the error to end it with.
    pub async fn broke_off(&self, app: &AppState, error: AppError) -> AppError {
        let entry = Entry::new(Action::ExportUser).target(&self.user_id);
        let entry = entry.detail("part", "notes and history").ended_by(&error);
        let recorded = app.audit.record(entry.by(self.actor.clone())).await;
        recorded.err().unwrap_or(error)
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Notes,
    History,
}

pub struct LongList {
    kind: Kind,
    user_id: String,
    /// `None` after the last page.
    cursor: Option<String>,
}

impl LongList {
    pub fn all_of(user_id: &str) -> [Self; 2] {
        [Kind::Notes, Kind::History].map(|kind| Self {
            kind,
            user_id: user_id.to_owned(),
            cursor: Some(String::new()),
        })
    }

    /// The list's field in the export.
    pub fn name(&self) -> &'static str {
        match self.kind {
            Kind::Notes => "notes",
            Kind::History => "history",
        }
    }

    /// The next items, newest first; `None` at the end.
    pub async fn next_page(&mut self, db: &Db) -> AppResult<Option<Vec<Value>>> {
        let Some(after) = self.cursor.take() else {
            return Ok(None);
        };
        let items = match self.kind {
            Kind::Notes => {
                let page = notes::page(db, &Zone::UTC, &self.user_id, &after).await?;
                self.cursor = page.next;
                page.rows.iter().map(note).collect()
            }
            Kind::History => {
                let page = timeline::page(db, &Zone::UTC, &self.user_id, &after).await?;
                self.cursor = page.next;
                page.rows.iter().map(event).collect()
            }
        };
        // Deleting a user empties these lists, and what is left must not pass for the whole.
        let user = mirror::find(db, &self.user_id).await?;
        user.map(|_| Some(items)).ok_or_else(AppError::no_such_user)
    }
}

fn note(StoredNote { note, struck, .. }: &StoredNote) -> Value {
    let written = to_rfc3339(note.written.unix_ms);
    let mut json = json!({"time": written, "author": note.author_email, "text": note.text});
    if let Some(struck) = struck {
        let time = to_rfc3339(struck.time.unix_ms);
        json["struck_out"] = json!({"time": time, "by": struck.by, "reason": struck.reason});
    }
    json
}

fn event(event: &TimelineEvent) -> Value {
    json!({
        "time": to_rfc3339(event.time.unix_ms), "event": event.summary,
        "by": event.actor, "reason": event.reason,
    })
}
