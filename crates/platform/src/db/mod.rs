//! Storage, on SQLite or PostgreSQL.
//!
//! Callers build a statement with `sql!`, read through [`Db`], and write through the [`Tx`] that
//! [`Db::write`] returns. Only one write transaction is open at a time across all processes, which
//! keeps the audit chain linear. One set of queries serves both databases; what differs between
//! them is in this module.

mod backup;
mod bulk;
mod connect;
mod copy;
mod dialect;
mod loading;
mod migrations;
mod occupant;
mod postgres;
mod readers;
mod refused_write;
mod replicas;
mod restore;
mod row;
mod scrub;
pub mod search;
mod sql;
pub mod state;
mod stream;
mod trouble;
mod waiting;

use std::sync::Arc;

use futures::future::BoxFuture;
use sqlx::{Pool, Postgres, Sqlite, Transaction};
use tokio::sync::Notify;

use crate::sql;
use loading::Loads;
pub use occupant::{Occupant, occupant};
use readers::Readers;
use refused_write::RefusedWrite;
use waiting::WaitingWriters;

pub use connect::local_name;
pub use copy::{Copying, copy_tables};
pub use loading::Loading;
pub use row::Row;
pub use sql::{Sql, Value};
pub use trouble::advice_for;

pub type Error = sqlx::Error;
pub type Result<T> = sqlx::Result<T>;

/// A handle on the database's connection pools. Clones share them.
#[derive(Clone)]
pub struct Db {
    engine: Engine,
    committed: Arc<Notify>,
    refused: RefusedWrite,
    waiting_writers: WaitingWriters,
    loads: Arc<Loads>,
}

/// The pools of one kind of database. `write` has one connection, so this process's writers queue
/// fairly.
#[derive(Clone)]
enum Engine {
    Sqlite {
        read: Arc<Readers<Sqlite>>,
        write: Pool<Sqlite>,
    },
    Postgres {
        read: Arc<Readers<Postgres>>,
        write: Pool<Postgres>,
    },
}

/// A write transaction, of which only one is open across all processes. Dropping it rolls it back.
pub struct Tx {
    open: Open,
    committed: Arc<Notify>,
    refused: RefusedWrite,
}

enum Open {
    Sqlite(Transaction<'static, Sqlite>),
    Postgres(Transaction<'static, Postgres>),
}

impl Db {
    pub fn name(&self) -> &'static str {
        match self.engine {
            Engine::Sqlite { .. } => "SQLite",
            Engine::Postgres { .. } => "PostgreSQL",
        }
    }

    pub fn all(&self, sql: Sql) -> BoxFuture<'_, Result<Vec<Row>>> {
        Box::pin(async move {
            match &self.engine {
                Engine::Sqlite { read, .. } => {
                    let mut reader = read.take().await?;
                    let rows = sql.sqlite().fetch_all(&mut *reader.connection).await?;
                    reader.keep();
                    Ok(Row::from_sqlite(rows))
                }
                Engine::Postgres { read, .. } => {
                    let mut reader = read.take().await?;
                    match sql
                        .clone()
                        .postgres()
                        .fetch_all(&mut *reader.connection)
                        .await
                    {
                        Ok(rows) => {
                            reader.keep();
                            Ok(Row::from_postgres(rows))
                        }
                        Err(error) => {
                            if reader.was_cut_off().await {
                                sql.postgres()
                                    .fetch_all(&read.pool)
                                    .await
                                    .map(Row::from_postgres)
                            } else {
                                Err(error)
                            }
                        }
                    }
                }
            }
        })
    }

    pub async fn first(&self, sql: Sql) -> Result<Option<Row>> {
        Ok(self.all(sql).await?.into_iter().next())
    }

    pub async fn one(&self, sql: Sql) -> Result<Row> {
        self.first(sql).await?.ok_or(sqlx::Error::RowNotFound)
    }

    /// The first column of the first row; 0 for no row or a null.
    pub async fn number(&self, sql: Sql) -> Result<i64> {
        self.first(sql).await?.map_or(Ok(0), |row| row.number())
    }

    pub async fn count(&self, sql: Sql) -> Result<u64> {
        Ok(self.number(sql).await?.unsigned_abs())
    }

    /// Counts the rows of a `FROM … WHERE …`, and stops at `cap`.
    pub async fn count_up_to(&self, source: Sql, cap: u64) -> Result<u64> {
        let select = sql!("SELECT COUNT(*) FROM (SELECT 1").then(source);
        self.count(select.then(sql!("LIMIT ?) AS counted", cap as i64)))
            .await
    }

    /// The first column of every row.
    pub async fn texts(&self, sql: Sql) -> Result<Vec<String>> {
        self.all(sql).await?.iter().map(Row::text).collect()
    }

    /// Begins a write transaction, waiting for the write lock.
    pub fn write(&self) -> BoxFuture<'_, Result<Tx>> {
        Box::pin(async move {
            let begin = self.beginning();
            let locking = async {
                match &self.engine {
                    Engine::Sqlite { write, .. } => write.begin_with(begin).await.map(Open::Sqlite),
                    Engine::Postgres { write, .. } => {
                        write.begin_with(begin).await.map(Open::Postgres)
                    }
                }
            };
            let open = self.waiting_writers.join(locking).await;
            let open = open.inspect_err(|error| self.refused.note(error))?;
            self.note_begun(begin);
            Ok(Tx {
                open,
                committed: self.committed.clone(),
                refused: self.refused.clone(),
            })
        })
    }

    /// Runs one statement in a transaction of its own.
    pub async fn execute(&self, sql: Sql) -> Result<u64> {
        let mut tx = self.write().await?;
        let affected = tx.execute(sql).await?;
        tx.commit().await?;
        Ok(affected)
    }

    /// Waits until there may have been a commit since the last call. Only one task may wait on it.
    pub async fn next_commit(&self) {
        self.committed.notified().await;
    }

    pub async fn close(&self) {
        match &self.engine {
            Engine::Sqlite { read, write } => {
                read.close().await;
                write.close().await;
            }
            Engine::Postgres { read, write } => {
                read.close().await;
                write.close().await;
            }
        }
    }
}

impl Tx {
    pub fn all(&mut self, sql: Sql) -> BoxFuture<'_, Result<Vec<Row>>> {
        Box::pin(async move {
            let rows = match &mut self.open {
                Open::Sqlite(tx) => sql
                    .sqlite()
                    .fetch_all(&mut **tx)
                    .await
                    .map(Row::from_sqlite),
                Open::Postgres(tx) => sql
                    .postgres()
                    .fetch_all(&mut **tx)
                    .await
                    .map(Row::from_postgres),
            };
            rows.inspect_err(|error| self.refused.note(error))
        })
    }

    pub async fn first(&mut self, sql: Sql) -> Result<Option<Row>> {
        Ok(self.all(sql).await?.into_iter().next())
    }

    /// The first column of the first row; 0 for no row or a null.
    pub async fn number(&mut self, sql: Sql) -> Result<i64> {
        self.first(sql).await?.map_or(Ok(0), |row| row.number())
    }

    /// Whether the query returns any row.
    pub async fn finds(&mut self, sql: Sql) -> Result<bool> {
        Ok(self.first(sql).await?.is_some())
    }

    /// Runs a statement, and returns how many rows it affected.
    pub fn execute(&mut self, sql: Sql) -> BoxFuture<'_, Result<u64>> {
        Box::pin(async move {
            let affected = match &mut self.open {
                Open::Sqlite(tx) => {
                    let done = sql.sqlite().execute(&mut **tx).await;
                    done.map(|done| done.rows_affected())
                }
                Open::Postgres(tx) => {
                    let done = sql.postgres().execute(&mut **tx).await;
                    done.map(|done| done.rows_affected())
                }
            };
            affected.inspect_err(|error| self.refused.note(error))
        })
    }

    /// Runs statements that do not depend on each other, in one round trip.
    pub async fn execute_together(&mut self, mut statements: Vec<Sql>) -> Result<()> {
        let together = match (&self.open, statements.pop()) {
            (_, None) => return Ok(()),
            (_, Some(only)) if statements.is_empty() => only,
            (Open::Sqlite(_), Some(last)) => Sql::join(statements.into_iter().chain([last]), ";"),
            (Open::Postgres(_), Some(last)) => Sql::with(statements).then(last),
        };
        self.execute(together).await.map(drop)
    }

    pub fn commit(self) -> BoxFuture<'static, Result<()>> {
        Box::pin(async move {
            let result = match self.open {
                Open::Sqlite(tx) => tx.commit().await,
                Open::Postgres(tx) => tx.commit().await,
            };
            result.inspect_err(|error| self.refused.note(error))?;
            self.committed.notify_one();
            Ok(())
        })
    }
}
