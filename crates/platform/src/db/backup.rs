//! A consistent copy of a database that is in use.

use std::path::Path;

use anyhow::{Context, ensure};
use percent_encoding::percent_decode_str;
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

/// Takes the password out of a PostgreSQL URL, which can hold it before the host or in the query.
fn split_password(url: &str) -> anyhow::Result<(Url, Option<String>)> {
    let mut url = Url::parse(url)?;
    let decode = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let mut password = url.password().map(decode);
    let _ = url.set_password(None);
    if let Some((_, value)) = url.query_pairs().find(|(name, _)| name == "password") {
        password = Some(value.into_owned());
        // The other pairs stay as they were written, as `pg_dump` does not read `+` as a space.
        let pairs = url.query().unwrap_or_default().split('&');
        let others: Vec<&str> = pairs
            .filter(|pair| !pair.starts_with("password="))
            .collect();
        let query = others.join("&");
        url.set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
    }
    Ok((url, password))
}

async fn pg_dump(url: &str, file: &Path) -> anyhow::Result<()> {
    let (url, password) = split_password(url)?;
    let mut command = Command::new("pg_dump");
    // Other users of the machine can read a command's arguments.
    if let Some(password) = password {
        command.env("PGPASSWORD", password);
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

#[cfg(test)]
mod tests {
    #[test]
    fn no_password_is_left_in_the_url() {
        for (given, left) in [
            ("postgres://u:a%20b@h/db", "postgres://u@h/db"),
            ("postgres://u@h/db?password=a%20b", "postgres://u@h/db"),
            (
                "postgres://u@h/db?password=a%20b&sslmode=require",
                "postgres://u@h/db?sslmode=require",
            ),
        ] {
            let (url, password) = super::split_password(given).unwrap();
            assert_eq!((url.as_str(), password.as_deref()), (left, Some("a b")));
        }
    }
}
