//! Opens a database and brings it up to date.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, bail};
use sqlx::migrate::MigrateError;
use sqlx::pool::PoolOptions;
use sqlx::postgres::PgConnectOptions;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, Database, Postgres};

use super::readers::{READERS, Readers};
use super::waiting::WaitingWriters;
use super::{Db, Engine, migrations, postgres};
use crate::private_file;

/// Extra PostgreSQL connections: one listens for other processes, and one holds the leader lock.
const SPARE_READERS: u32 = 2;
/// The size of SQLite's row buffer: more than the usual page, so that reading one never waits on
/// it.
const BUFFERED_ROWS: usize = 64;
const LOCK_PATIENCE: Duration = Duration::from_secs(3);
const QUEUE_PATIENCE: Duration = Duration::from_secs(5);

impl Db {
    /// Opens and migrates a database, creating a SQLite file that is missing.
    pub async fn open(url: &str) -> anyhow::Result<Self> {
        Self::connect(url, true).await
    }

    pub async fn open_existing(url: &str) -> anyhow::Result<Self> {
        Self::connect(url, false).await
    }

    async fn connect(url: &str, create: bool) -> anyhow::Result<Self> {
        let engine = match url.split_once(':') {
            Some(("sqlite", _)) => sqlite(url, create).await?,
            Some(("postgres" | "postgresql", _)) => postgres(url).await?,
            _ => bail!("DATABASE_URL must start with sqlite:// or postgres://"),
        };
        let waiting_writers = match engine {
            Engine::Sqlite { .. } => WaitingWriters::beside(&local_name(url)),
            Engine::Postgres { .. } => WaitingWriters::default(),
        };
        Ok(Self {
            engine,
            committed: Default::default(),
            refused: Default::default(),
            waiting_writers,
            loads: Default::default(),
        })
    }
}

/// A SQLite database's path, or a PostgreSQL database's name.
pub fn local_name(url: &str) -> PathBuf {
    if url.starts_with("sqlite:")
        && let Ok(options) = SqliteConnectOptions::from_str(url)
    {
        return options.get_filename().to_owned();
    }
    let options = PgConnectOptions::from_str(url).ok();
    let name = options.as_ref().and_then(|options| options.get_database());
    name.unwrap_or("staffroom").replace(['/', '\\'], "_").into()
}

fn pool<DB: Database>(size: u32) -> PoolOptions<DB> {
    PoolOptions::new()
        .max_connections(size)
        .acquire_timeout(QUEUE_PATIENCE)
}

async fn sqlite(url: &str, create: bool) -> anyhow::Result<Engine> {
    let options = SqliteConnectOptions::from_str(url)
        .context("DATABASE_URL is not a SQLite URL")?
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(LOCK_PATIENCE)
        // Without this, a deleted user's profile lingers in the file.
        .pragma("secure_delete", "fast")
        .row_buffer_size(BUFFERED_ROWS)
        .disable_statement_logging();
    let path = options.get_filename().to_owned();
    if url.contains(":memory:") || url.contains("mode=memory") {
        bail!("DATABASE_URL must name a file: an audit log in memory would not last");
    }
    if create && !path.exists() {
        // SQLite gives its journal files the same permissions.
        private_file::options()
            .create(true)
            .append(true)
            .open(&path)
            .with_context(|| format!("cannot create {}", path.display()))?;
    }
    let write = pool(1)
        .test_before_acquire(false)
        .connect_with(options.clone())
        .await
        .with_context(|| format!("cannot open the database {}", path.display()))?;
    if let Err(refusal) = migrated(migrations::for_sqlite().run(&write).await) {
        // A process that exits with the file open leaves SQLite's journal files beside it.
        write.close().await;
        return Err(refusal);
    }
    let read = pool(READERS)
        .test_before_acquire(false)
        .connect_lazy_with(options.pragma("query_only", "on"));
    Ok(Engine::Sqlite {
        read: Readers::new(read),
        write,
    })
}

async fn postgres(url: &str) -> anyhow::Result<Engine> {
    let options = postgres::options(url)?;
    let mut migrating = postgres::connect_to_migrate(&options).await?;
    migrated(migrations::for_postgres().run(&mut migrating).await)
        .map_err(postgres::explain_migration)?;
    migrating.close().await?;
    let pool = |size| {
        pool::<Postgres>(size)
            .after_connect(|connection, _| Box::pin(postgres::configure_session(connection)))
            .connect_lazy_with(options.clone())
    };
    Ok(Engine::Postgres {
        read: Readers::new(pool(READERS + SPARE_READERS)),
        write: pool(1),
    })
}

fn migrated(result: Result<(), MigrateError>) -> anyhow::Result<()> {
    match result {
        Err(MigrateError::VersionMissing(_)) => {
            bail!("this database was last used by a newer version of Staffroom; upgrade to open it")
        }
        result => result.context("cannot migrate the database"),
    }
}
