//! Connects to PostgreSQL, directly or through a pooler, and explains what stands in the way.

use std::str::FromStr;

use anyhow::{Context, bail, ensure};
use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Executor, PgConnection};

use super::{Db, Engine, Result};
use crate::sql;

/// The settings of each connection. They are statements, because poolers refuse settings in the
/// start-up message.
const SESSION_SETTINGS: &str = "
    SET synchronous_commit = on;
    SET lock_timeout = '3s';
    SET statement_timeout = '30s';
    -- A process that stalls while holding the write lock must not stall the others.
    SET idle_in_transaction_session_timeout = '30s';
    -- The best plan for a search depends on how common its text is.
    SET plan_cache_mode = force_custom_plan;
    -- Both take longer to start than these queries take to run.
    SET jit = off;
    SET max_parallel_workers_per_gather = 0";

/// Selects the database's encoding if it cannot store all of Unicode. `SQL_ASCII` can, as it keeps
/// any bytes.
const NARROW_ENCODING: &str = "SELECT getdatabaseencoding()::text
    WHERE getdatabaseencoding() NOT IN ('UTF8', 'SQL_ASCII')";

pub(super) fn options(url: &str) -> anyhow::Result<PgConnectOptions> {
    Ok(PgConnectOptions::from_str(url)
        .context("DATABASE_URL is not a PostgreSQL URL")?
        .application_name("staffroom")
        // PgBouncer refuses it, and no column holds a float.
        .extra_float_digits(None)
        .disable_statement_logging())
}

pub(super) async fn configure_session(connection: &mut PgConnection) -> Result<()> {
    connection.execute(SESSION_SETTINGS).await.map(drop)
}

/// A connection without timeouts, on which the migrations can run.
pub(super) async fn connect_to_migrate(options: &PgConnectOptions) -> anyhow::Result<PgConnection> {
    let mut connection = match options.connect().await {
        Ok(connection) => connection,
        Err(error) => match advice(&error) {
            Some(advice) => bail!("cannot connect to PostgreSQL: {error}. {advice}"),
            None => return Err(error).context("cannot connect to PostgreSQL"),
        },
    };
    check_encoding(&mut connection).await?;
    add_trigram_schema(&mut connection).await?;
    Ok(connection)
}

/// The remedy for a connection error. It matches on text, which is how sqlx reports TLS errors.
fn advice(error: &sqlx::Error) -> Option<&'static str> {
    const ADVICE: [(&str, &str); 6] = [
        (
            "UnknownIssuer",
            "Its certificate is from an authority that is not trusted here. \
             Add sslrootcert=FILE to DATABASE_URL, naming that authority's certificate",
        ),
        (
            "not valid for name",
            "Use a host that its certificate names, or sslmode=verify-ca",
        ),
        (
            "CaUsedAsEndEntity",
            "Its certificate is an authority's own. Give the server one that is signed by it",
        ),
        (
            "does not support TLS",
            "Turn on TLS at the server, or change sslmode in DATABASE_URL",
        ),
        (
            "unsupported startup parameter",
            "The pooler refuses that. Take options out of DATABASE_URL, and unset PGOPTIONS",
        ),
        (
            "No such file",
            "Check the socket, sslrootcert, sslcert and sslkey that DATABASE_URL names",
        ),
    ];
    let text = error.to_string();
    let found = ADVICE.iter().find(|(sign, _)| text.contains(sign));
    found.map(|(_, advice)| *advice)
}

/// Refuses a new database whose encoding is too narrow. One already in use only gets a warning, so
/// that it can be backed up and moved.
async fn check_encoding(connection: &mut PgConnection) -> anyhow::Result<()> {
    let narrow = sqlx::query_scalar::<_, String>(NARROW_ENCODING);
    let Some(encoding) = narrow.fetch_optional(&mut *connection).await? else {
        return Ok(());
    };
    let is_in_use: bool = sqlx::query_scalar("SELECT to_regclass('audit_log') IS NOT NULL")
        .fetch_one(connection)
        .await?;
    ensure!(is_in_use, encoding_trouble(&encoding));
    tracing::warn!("{}", encoding_trouble(&encoding));
    Ok(())
}

fn encoding_trouble(encoding: &str) -> String {
    format!(
        "the database's encoding is {encoding}, which cannot hold every name. Make one with \
         `createdb --encoding UTF8 --template template0 NAME`, and restore any backup into it"
    )
}

/// Adds the schema of `pg_trgm` to the search path, as hosted databases keep it apart. Only
/// creating an index needs it.
async fn add_trigram_schema(connection: &mut PgConnection) -> Result<()> {
    let extend = "SELECT set_config('search_path',
            current_setting('search_path') || ', ' || quote_ident(nspname), false)
        FROM pg_extension e JOIN pg_namespace n ON n.oid = e.extnamespace
        WHERE extname = 'pg_trgm' AND current_schema() IS NOT NULL";
    connection.execute(extend).await.map(drop)
}

/// Adds the remedy to a failed migration's error, where it is about `pg_trgm`.
pub(super) fn explain_migration(error: anyhow::Error) -> anyhow::Error {
    let cause = error.root_cause().to_string();
    let advice = if cause.contains("gin_trgm_ops") {
        "this user cannot use the schema that holds the extension pg_trgm. \
         Have its owner run GRANT USAGE ON SCHEMA for it"
    } else if cause.contains("pg_trgm") {
        "the extension pg_trgm is needed. Have the database's owner run CREATE EXTENSION pg_trgm; \
         it comes with PostgreSQL's contrib package"
    } else {
        return error;
    };
    error.context(advice)
}

impl Db {
    /// A warning for the operator, if the database's encoding cannot store every name.
    pub async fn encoding_trouble(&self) -> Result<Option<String>> {
        if matches!(self.engine, Engine::Sqlite { .. }) {
            return Ok(None);
        }
        let narrow = self.texts(sql!(NARROW_ENCODING)).await?;
        Ok(narrow.first().map(|encoding| encoding_trouble(encoding)))
    }
}
