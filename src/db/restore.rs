//! Tells a restored backup from the database that it was made of.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::state::State;
use super::{Open, Result, Tx};
use crate::sql;

/// PostgreSQL's own numbers for the first migration's row. Loading a dump gives it new ones.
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
    /// Whether this database is a restored backup. Once the transaction commits, it no longer is.
    pub(crate) async fn take_restore_mark(&mut self) -> Result<bool> {
        if matches!(self.open, Open::Sqlite(_)) {
            let is_marked = self.number(sql!("PRAGMA user_version")).await? != 0;
            if is_marked {
                self.execute(sql!("PRAGMA user_version = 0")).await?;
            }
            return Ok(is_marked);
        }
        let select = sql!(
            "SELECT tableoid::text || '/' || xmin::text FROM _sqlx_migrations WHERE version = 1"
        );
        let present = self
            .first(select)
            .await?
            .map(|row| row.text())
            .transpose()?;
        let Identity(recorded) = self.state().await?;
        let is_restored = recorded.is_some() && recorded != present;
        self.update_state(|identity| *identity = Identity(present))
            .await?;
        Ok(is_restored)
    }
}
