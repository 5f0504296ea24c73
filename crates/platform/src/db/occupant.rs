//! Finds out whose a database is, without migrating or creating it.

use std::str::FromStr;

use anyhow::Context;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::{local_name, postgres};

const SQLITE_TABLES: &str = "SELECT name FROM sqlite_master WHERE type = 'table'";
const POSTGRES_TABLES: &str =
    "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()";
/// Every server, and `staffroom sync`, writes this row as it starts.
const SYNC_STATE: &str = "SELECT name FROM state WHERE name = 'mirror'";

/// Who uses a database.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occupant {
    /// It is missing or empty, or Staffroom has set it up but never run on it.
    Nobody,
    Staffroom,
    AnotherProgram,
}

pub async fn occupant(url: &str) -> anyhow::Result<Occupant> {
    if url.starts_with("postgres") {
        let mut connection = postgres::connect_to_migrate(&postgres::options(url)?).await?;
        let texts = async |select| sqlx::query_scalar(select).fetch_all(&mut connection).await;
        let occupant = judge(texts, POSTGRES_TABLES).await;
        connection.close().await?;
        return occupant;
    }
    if !url.starts_with("sqlite:") || !local_name(url).exists() {
        return Ok(Occupant::Nobody);
    }
    let options = SqliteConnectOptions::from_str(url)?;
    let mut connection = options
        .connect()
        .await
        .context("cannot open the database")?;
    let texts = async |select| sqlx::query_scalar(select).fetch_all(&mut connection).await;
    let occupant = judge(texts, SQLITE_TABLES).await;
    connection.close().await?;
    occupant
}

async fn judge(
    mut texts: impl AsyncFnMut(&'static str) -> sqlx::Result<Vec<String>>,
    tables: &'static str,
) -> anyhow::Result<Occupant> {
    let tables = texts(tables).await.context("cannot read the database")?;
    let has = |name: &str| tables.iter().any(|table| table == name);
    Ok(if tables.iter().all(|table| table == "_sqlx_migrations") {
        Occupant::Nobody
    } else if !(has("audit_details") && has("state")) {
        Occupant::AnotherProgram
    } else if texts(SYNC_STATE).await?.is_empty() {
        Occupant::Nobody
    } else {
        Occupant::Staffroom
    })
}
