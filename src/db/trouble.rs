//! Why the database refuses, in words for staff and operators.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::{Db, Result};
use crate::model::{AppError, ErrorCode};
use crate::sql;

/// Anyone can ask whether the server is ready, so trial writes are spaced out.
const TRIAL_GAP: Duration = Duration::from_secs(1);
/// More than a page's entry needs.
const TRIAL_BYTES: usize = 128 * 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trouble {
    Full,
    /// Read-only, over a quota, or on a failing disk.
    Unwritable,
    Locked,
    Down,
}

impl Trouble {
    pub fn of(error: &sqlx::Error) -> Self {
        let code = error.as_database_error().and_then(|error| error.code());
        // SQLite's codes, then PostgreSQL's.
        match code.as_deref() {
            Some("13" | "4874" | "53100") => Self::Full,
            Some("8" | "778" | "1032" | "1034" | "1544" | "25006") => Self::Unwritable,
            Some("5" | "6" | "261" | "517" | "55P03") => Self::Locked,
            _ => Self::Down,
        }
    }

    /// What an operator can do about an error that the database caused.
    pub fn advice_for(error: &anyhow::Error) -> Option<&'static str> {
        match Self::of(error.chain().find_map(|cause| cause.downcast_ref())?) {
            Self::Full => Some("The database's disk is full. Free some space, then try again"),
            Self::Unwritable => Some(
                "The database cannot be written. Check its disk, its quota and this user's rights",
            ),
            Self::Locked | Self::Down => None,
        }
    }
}

impl From<sqlx::Error> for AppError {
    fn from(error: sqlx::Error) -> Self {
        tracing::error!(%error, "database error");
        let (soon, tell) = ("Try again shortly.", "Tell whoever runs this server.");
        let (trouble, advice) = match Trouble::of(&error) {
            Trouble::Full => ("The database's disk is full", tell),
            Trouble::Unwritable => ("The database cannot be written", tell),
            Trouble::Locked => ("The database is locked by another program", soon),
            Trouble::Down => ("The database is not answering", soon),
        };
        Self::new(
            ErrorCode::DatabaseUnavailable,
            format!("{trouble}, and nothing is shown or done without a record. {advice}"),
        )
    }
}

/// The last write that storage refused, and when. Reads still work then, so they do not show it.
#[derive(Clone, Default)]
pub(super) struct RefusedWrite(Arc<Mutex<Option<(Trouble, Instant)>>>);

impl RefusedWrite {
    pub fn note(&self, error: &sqlx::Error) {
        if let trouble @ (Trouble::Full | Trouble::Unwritable) = Trouble::of(error) {
            *self.0.lock() = Some((trouble, Instant::now()));
        }
    }
}

impl Db {
    /// Why writes fail, from the first that does until `trial` succeeds.
    pub(crate) async fn write_trouble(
        &self,
        trial: impl Future<Output = Result<()>>,
    ) -> Option<Trouble> {
        let trouble = {
            let mut refused = self.refused.0.lock();
            let (trouble, tried) = refused.as_mut()?;
            if tried.elapsed() < TRIAL_GAP {
                return Some(*trouble);
            }
            *tried = Instant::now();
            *trouble
        };
        if trial.await.is_err() {
            return Some(trouble);
        }
        *self.refused.0.lock() = None;
        None
    }

    /// Commits a row and deletes it. A small one could fit in the last gap of a full disk.
    pub(crate) async fn try_writing(&self) -> Result<()> {
        // Random, as PostgreSQL compresses it.
        let filler: String = std::iter::repeat_with(fastrand::alphanumeric)
            .take(TRIAL_BYTES)
            .collect();
        let insert = "INSERT INTO state (name, value) VALUES ('trial', ?)
                      ON CONFLICT (name) DO UPDATE SET value = excluded.value";
        self.execute(sql!(insert, filler)).await?;
        let delete = sql!("DELETE FROM state WHERE name = 'trial'");
        self.execute(delete).await.map(drop)
    }
}
