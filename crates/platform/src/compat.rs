//! Items of release c9892df that have since been renamed or replaced. New code does not use them.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use staffroom_model::compat::ReleasedAction;
use staffroom_model::{AppError, MetadataField, Outcome};

use crate::audit::{self, Actor, Entry, Record};
use crate::clerk::{self, CallPriority, Client, User, UserWrite};
use crate::db::{self, Tx};

/// An [`Entry`] whose action is one of the release.
#[derive(Clone, Debug)]
pub struct ReleasedEntry {
    pub action: ReleasedAction,
    pub outcome: Outcome,
    pub code: Option<String>,
    pub actor: Actor,
    pub target_id: Option<String>,
    pub intent_seq: Option<i64>,
    pub reason: Option<String>,
    pub details: Map<String, Value>,
}

impl From<ReleasedEntry> for Entry {
    fn from(entry: ReleasedEntry) -> Self {
        Self {
            action: entry.action.into(),
            outcome: entry.outcome,
            code: entry.code,
            actor: entry.actor,
            target_id: entry.target_id,
            intent_seq: entry.intent_seq,
            reason: entry.reason,
            details: entry.details,
        }
    }
}

impl ReleasedEntry {
    /// Converts an entry. An action that the release lacks becomes `RequestError`.
    fn of(entry: Entry) -> Self {
        Self {
            action: ReleasedAction::from_name(entry.action.name())
                .unwrap_or(ReleasedAction::RequestError),
            outcome: entry.outcome,
            code: entry.code,
            actor: entry.actor,
            target_id: entry.target_id,
            intent_seq: entry.intent_seq,
            reason: entry.reason,
            details: entry.details,
        }
    }

    pub fn new(action: ReleasedAction) -> Self {
        Self::of(Entry::new(action.into()))
    }

    pub fn request_error(path: &str) -> Self {
        Self::of(Entry::request_error(path))
    }

    pub fn following(intent: &Record) -> Self {
        Self::of(Entry::following(intent))
    }

    pub fn by(self, actor: Actor) -> Self {
        Self::of(Entry::from(self).by(actor))
    }

    pub fn target(self, user_id: &str) -> Self {
        Self::of(Entry::from(self).target(user_id))
    }

    pub fn reason(self, typed: &str) -> Self {
        Self::of(Entry::from(self).reason(typed))
    }

    pub fn detail(self, name: &str, value: impl Into<Value>) -> Self {
        Self::of(Entry::from(self).detail(name, value))
    }

    pub fn typed(self, name: &str, text: &str) -> Self {
        Self::of(Entry::from(self).typed(name, text))
    }

    pub fn filtered_by(self, filters: &[(&str, &str)]) -> Self {
        Self::of(Entry::from(self).filtered_by(filters))
    }

    pub fn outcome(self, outcome: Outcome) -> Self {
        Self::of(Entry::from(self).outcome(outcome))
    }

    pub fn denied(self, code: &str) -> Self {
        Self::of(Entry::from(self).denied(code))
    }

    pub fn ended_by(self, error: &AppError) -> Self {
        Self::of(Entry::from(self).ended_by(error))
    }
}

pub async fn append(tx: &mut Tx, entries: &[ReleasedEntry]) -> db::Result<i64> {
    let entries: Vec<Entry> = entries.iter().cloned().map(Entry::from).collect();
    audit::append(tx, &entries).await
}

/// The variants that [`UserWrite`] had in the release.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ReleasedWrite {
    Banned(bool),
    Flagged(bool),
    Metadata(MetadataField, Map<String, Value>),
    Deleted,
}

impl From<ReleasedWrite> for UserWrite {
    fn from(write: ReleasedWrite) -> Self {
        match write {
            ReleasedWrite::Banned(banned) => Self::Banned(banned),
            ReleasedWrite::Flagged(flagged) => Self::Flagged(flagged),
            ReleasedWrite::Metadata(field, value) => Self::Metadata(field, value),
            ReleasedWrite::Deleted => Self::Deleted,
        }
    }
}

impl ReleasedWrite {
    pub fn holds_for(&self, user: Option<&User>) -> bool {
        UserWrite::from(self.clone()).is_shown_by(user)
    }
}

#[doc(hidden)]
impl Client {
    pub async fn write(&self, id: &str, write: &ReleasedWrite) -> clerk::Result<Option<User>> {
        self.write_in(CallPriority::Staff, id, write).await
    }

    pub async fn write_in(
        &self,
        priority: CallPriority,
        id: &str,
        write: &ReleasedWrite,
    ) -> clerk::Result<Option<User>> {
        self.write_user(priority, id, &write.clone().into()).await
    }
}
