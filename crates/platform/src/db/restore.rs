//! Detects that a database was restored from a backup.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::state::State;
use super::{Open, Result, Tx};
use crate::sql;

/// The OID of PostgreSQL's `state` table, and the id of the transaction that wrote this row.
/// Loading a dump keeps the text but changes the real numbers, so a mismatch shows a restore.
#[derive(Default, Serialize, Deserialize)]
struct Identity(Option<String>);

impl State for Identity {
    const NAME: &'static str = "database_identity";
}

/// Marks a SQLite backup in its header, which leaves its tables as they were.
pub(super) async fn mark_as_backup(file: &Path) -> Result<()> {
    let mut copy = SqliteConnectOptions::new().filename(file).connect().await?;
    sqlx::query("PRAGMA user_version = 1")
        .execute(&mut copy)
        .await?;
    copy.close().await
}

impl Tx {
    /// Returns whether this database is a restored backup, and clears that mark on commit.
    pub async fn take_restore_mark(&mut self) -> Result<bool> {
        if matches!(self.open, Open::Sqlite(_)) {
            let is_marked = self.is_marked().await?;
            if is_marked {
                self.execute(sql!("PRAGMA user_version = 0")).await?;
            }
            return Ok(is_marked);
        }
        let numbers =
            |transaction| sql!("SELECT 'state'::regclass::oid::text || '/' ||").then(transaction);
        let stored = numbers(sql!("xmin::text FROM state WHERE name = ?", Identity::NAME));
        let stored = self
            .first(stored)
            .await?
            .map(|row| row.text())
            .transpose()?;
        let Identity(recorded) = self.state().await?;
        let present = numbers(sql!("(txid_current() % 4294967296)::text"));
        let present = self
            .first(present)
            .await?
            .map(|row| row.text())
            .transpose()?;
        self.update_state(|identity| *identity = Identity(present))
            .await?;
        Ok(recorded != stored)
    }

    /// Marks `copy`, on PostgreSQL, as restored if this SQLite database is a backup.
    pub(super) async fn pass_restore_mark_to(&mut self, copy: &mut Self) -> Result<()> {
        if self.is_marked().await? {
            copy.update_state(|identity| *identity = Identity(Some("backup".to_owned())))
                .await?;
        }
        Ok(())
    }

    async fn is_marked(&mut self) -> Result<bool> {
        Ok(self.number(sql!("PRAGMA user_version")).await? != 0)
    }
}
