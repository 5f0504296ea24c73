//! Classifies database errors, and words them for staff.

use crate::{AppError, ErrorCode};

/// The kind of a database error, by what would mend it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DatabaseFault {
    Full,
    /// Read-only, over a quota, or on a failing disk.
    Unwritable,
    Locked,
    Down,
}

impl DatabaseFault {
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
}

impl From<sqlx::Error> for AppError {
    fn from(error: sqlx::Error) -> Self {
        tracing::error!(%error, "database error");
        let soon = "Try again shortly.";
        let tell = "Tell whoever runs this server.";
        let (fault, advice) = match DatabaseFault::of(&error) {
            DatabaseFault::Full => ("The database's disk is full", tell),
            DatabaseFault::Unwritable => ("The database cannot be written", tell),
            DatabaseFault::Locked => ("The database is locked by another program", soon),
            DatabaseFault::Down => ("The database is not answering", soon),
        };
        Self::new(
            ErrorCode::DatabaseUnavailable,
            format!("{fault}, and nothing is shown or done without a record. {advice}"),
        )
    }
}
