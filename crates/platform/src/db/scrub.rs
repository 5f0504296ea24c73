//! Rewrites the database's files, so that nothing deleted can be read from them.
//!
//! Deleted text lingers in free space, search indexes, statistics and journals. Clearing those at
//! each write would slow the mirror, so an erasure does it all at once.

use std::time::{Duration, Instant};

use sqlx::{AssertSqlSafe, Connection, Executor, PgConnection, SqliteConnection};
use staffroom_model::DatabaseFault;

use super::migrations;
use super::{Db, Engine, Result};

/// How long each step waits for other transactions.
const PATIENCE: Duration = Duration::from_secs(30);
const RETRY: Duration = Duration::from_millis(100);

/// Selects whether a transaction older than `$1` is open. PostgreSQL keeps deleted rows for those.
const OLDER_TRANSACTION: &str = "
    SELECT pg_snapshot_xmin(pg_current_snapshot()) <= $1::xid8 OR EXISTS (
        SELECT 1 FROM pg_stat_activity
        WHERE (datname = current_database() OR datname IS NULL)
        AND age(backend_xmin) >= age($1::xid8::xid))";

/// Selects statements that drop a table's text statistics, by setting each column to the type it
/// has. `ANALYZE` alone keeps the old statistics of an empty table.
const FORGET_STATISTICS: &str = "
    SELECT format('ALTER TABLE %s ALTER %I TYPE text COLLATE %s',
        attrelid::regclass, attname, attcollation::regcollation)
    FROM pg_attribute a WHERE attrelid = $1::regclass AND atttypid = 'text'::regtype
    AND EXISTS (SELECT 1 FROM pg_stats s WHERE s.attname = a.attname
        AND format('%I.%I', schemaname, tablename) = $1)";

impl Db {
    /// Rewrites the database without what was deleted from it. Other connections wait meanwhile.
    pub async fn scrub(&self) -> Result<()> {
        match &self.engine {
            Engine::Sqlite { write, .. } => scrub_sqlite(&mut *write.acquire().await?).await,
            Engine::Postgres { write, .. } => {
                // Detached from the pool, as scrubbing turns off its statement timeout.
                let mut connection = write.acquire().await?.detach();
                scrub_postgres(&mut connection).await?;
                connection.close().await
            }
        }
    }
}

async fn scrub_sqlite(connection: &mut SqliteConnection) -> Result<()> {
    // A search index keeps deleted words until it is merged into one piece. Samples for the
    // planner exist if someone has run `ANALYZE`.
    let clearing = r#"
        SELECT format('INSERT INTO "%w" ("%w") VALUES (''optimize'')', name, name)
        FROM sqlite_schema WHERE type = 'table' AND replace(sql, ' ', '') LIKE '%USINGfts5(%'
        UNION ALL
        SELECT 'DELETE FROM sqlite_stat4' FROM sqlite_schema WHERE name = 'sqlite_stat4'"#;
    let mut statements: Vec<String> = sqlx::query_scalar(clearing)
        .fetch_all(&mut *connection)
        .await?;
    statements.push("VACUUM".to_owned());
    for statement in statements {
        let retries = Retries::start();
        while let Err(error) = connection.execute(AssertSqlSafe(statement.as_str())).await {
            retries.after_lock(error).await?;
        }
    }
    let retries = Retries::start();
    // The pragma's first column is true if the checkpoint was blocked.
    while sqlx::query_scalar::<_, bool>("PRAGMA wal_checkpoint(TRUNCATE)")
        .fetch_one(&mut *connection)
        .await?
    {
        retries.after(held_up()).await?;
    }
    Ok(())
}

async fn scrub_postgres(connection: &mut PgConnection) -> Result<()> {
    connection.execute("SET statement_timeout = 0").await?;
    let mut tables = own_tables(connection).await?;
    for table in &tables {
        run_when_unlocked(connection, &format!("ANALYZE {table}")).await?;
        let is_empty = format!("SELECT NOT EXISTS (SELECT 1 FROM {table})");
        if sqlx::query_scalar::<_, bool>(AssertSqlSafe(is_empty))
            .fetch_one(&mut *connection)
            .await?
        {
            let forget = sqlx::query_scalar::<_, String>(FORGET_STATISTICS).bind(table);
            for statement in forget.fetch_all(&mut *connection).await? {
                run_when_unlocked(connection, &statement).await?;
            }
        }
    }
    outlast_older_transactions(connection).await?;
    // The old statistics are dead rows in `pg_statistic`. Only the database's owner may rewrite it;
    // for anyone else PostgreSQL skips it with a warning.
    tables.push("pg_catalog.pg_statistic".to_owned());
    for table in &tables {
        run_when_unlocked(connection, &format!("VACUUM FULL {table}")).await?;
    }
    Ok(())
}

/// The quoted names of the tables that the migrations made, as another application's may share the
/// schema. `audit_log` is left out, as nothing is ever deleted from it.
async fn own_tables(connection: &mut PgConnection) -> Result<Vec<String>> {
    let tables = "SELECT tablename::text, format('%I.%I', schemaname, tablename) FROM pg_tables
        WHERE tablename <> 'audit_log' AND schemaname::text = (
            SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE c.oid = 'audit_log'::regclass)";
    let tables: Vec<(String, String)> = sqlx::query_as(tables).fetch_all(connection).await?;
    let is_own = |name: &str| {
        let creation = format!("CREATE TABLE {name} ");
        let migrator = migrations::for_postgres();
        let mut migrations = migrator.iter();
        migrations.any(|migration| migration.sql.as_str().contains(&creation))
    };
    let own = tables.into_iter().filter(|(name, _)| is_own(name));
    Ok(own.map(|(_, quoted)| quoted).collect())
}

async fn outlast_older_transactions(connection: &mut PgConnection) -> Result<()> {
    let now: String = sqlx::query_scalar("SELECT pg_current_xact_id()::text")
        .fetch_one(&mut *connection)
        .await?;
    let retries = Retries::start();
    while sqlx::query_scalar::<_, bool>(OLDER_TRANSACTION)
        .bind(&now)
        .fetch_one(&mut *connection)
        .await?
    {
        retries.after(held_up()).await?;
    }
    Ok(())
}

async fn run_when_unlocked(connection: &mut PgConnection, statement: &str) -> Result<()> {
    let retries = Retries::start();
    while let Err(error) = connection.execute(AssertSqlSafe(statement)).await {
        retries.after_lock(error).await?;
    }
    Ok(())
}

fn held_up() -> sqlx::Error {
    std::io::Error::other("a long transaction, such as a backup, still needs the old rows").into()
}

/// The tries at one step, until [`PATIENCE`] runs out.
struct Retries(Instant);

impl Retries {
    fn start() -> Self {
        Self(Instant::now())
    }

    /// Pauses before the next try, or gives up with this error.
    async fn after(&self, error: sqlx::Error) -> Result<()> {
        if self.0.elapsed() > PATIENCE {
            return Err(error);
        }
        tokio::time::sleep(RETRY).await;
        Ok(())
    }

    /// Like `after`, but gives up at once unless the error is about a lock.
    async fn after_lock(&self, error: sqlx::Error) -> Result<()> {
        match DatabaseFault::of(&error) {
            DatabaseFault::Locked => self.after(error).await,
            _ => Err(error),
        }
    }
}
