//! A consistent copy of a database that is in use.

use std::path::Path;

use anyhow::{Context, ensure};
use sqlx::{ConnectOptions, Connection};
use tokio::process::Command;
use url::Url;

use super::{Db, Engine};
use crate::sql;

impl Db {
    /// Roughly how many bytes a backup will have, where that can be told.
    pub async fn backup_size(&self) -> super::Result<Option<u64>> {
        let size = sql!(
            "SELECT (page_count - freelist_count) * page_size
             FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
        );
        match self.engine {
            Engine::Sqlite { .. } => self.count(size).await.map(Some),
            Engine::Postgres { .. } => Ok(None),
        }
    }

    /// Writes a backup to an empty file: a SQLite database, or an archive for `pg_restore`.
    pub async fn back_up(&self, url: &str, file: &Path) -> anyhow::Result<()> {
        let Engine::Sqlite { write, .. } = &self.engine else {
            return pg_dump(url, file).await;
        };
        // Use a separate connection, which only reads this database and so blocks no writer.
        let mut connection = write.connect_options().connect().await?;
        let path = file.to_str().context("the file's name must be UTF-8")?;
        sqlx::query("VACUUM INTO ?")
            .bind(path)
            .execute(&mut connection)
            .await?;
        connection.close().await?;
        Ok(super::restore::mark_as_backup(file).await?)
    }
}

async fn pg_dump(url: &str, file: &Path) -> anyhow::Result<()> {
    let mut url = Url::parse(url)?;
    let mut command = Command::new("pg_dump");
    // Other users of the machine can read a command's arguments.
    if let Some(password) = url.password() {
        command.env(
            "PGPASSWORD",
            &*percent_encoding::percent_decode_str(password).decode_utf8()?,
        );
        let _ = url.set_password(None);
    }
    let status = command
        .args([
            "--format=custom",
            "--no-password",
            "--dbname",
            url.as_str(),
            "--file",
        ])
        .arg(file)
        .status()
        .await
        .context("cannot run pg_dump, which backs up PostgreSQL. Install its client programs")?;
    ensure!(status.success(), "pg_dump failed");
    Ok(())
}
