//! Reads rows as they arrive, for results that would be too large to hold whole.

use std::ops::ControlFlow;

use futures::TryStreamExt;
use sqlx::postgres::PgRow;

use super::{Db, Engine, Result, Row, Sql};

impl Db {
    /// Maps each row through `read` as it arrives, without keeping the rows.
    pub async fn map_rows<T: Send>(
        &self,
        sql: Sql,
        read: impl Fn(&Row) -> Result<T> + Send + Sync,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        self.each_row(sql, |row| {
            all.push(read(&row)?);
            Ok(ControlFlow::Continue(()))
        })
        .await?;
        Ok(all)
    }

    /// Calls `visit` with each row until it returns `Break`.
    pub async fn each_row(
        &self,
        sql: Sql,
        mut visit: impl FnMut(Row) -> Result<ControlFlow<()>> + Send,
    ) -> Result<()> {
        match &self.engine {
            Engine::Sqlite { read, .. } => {
                let mut reader = read.take().await?;
                let mut rows = sql.sqlite().fetch(&mut *reader.connection);
                while let Some(row) = rows.try_next().await? {
                    if visit(Row::Sqlite(row))?.is_break() {
                        break;
                    }
                }
                drop(rows);
                reader.keep();
                Ok(())
            }
            Engine::Postgres { read, .. } => {
                let mut reader = read.take().await?;
                let mut last = None;
                let rows = sql.clone().postgres().fetch(&mut *reader.connection);
                let Err(error) = drain(rows, &mut visit, &mut last).await else {
                    reader.keep();
                    return Ok(());
                };
                if reader.was_cut_off().await && last.is_none() {
                    drain(sql.postgres().fetch(&read.pool), &mut visit, &mut last).await
                } else {
                    Err(error)
                }
            }
        }
    }
}

/// Reads to the end, as PostgreSQL sends every row, but stops calling `visit` after a `Break`.
/// `last` is the latest result of `visit`.
async fn drain(
    mut rows: futures::stream::BoxStream<'_, Result<PgRow>>,
    visit: &mut impl FnMut(Row) -> Result<ControlFlow<()>>,
    last: &mut Option<ControlFlow<()>>,
) -> Result<()> {
    while let Some(row) = rows.try_next().await? {
        if last.is_none_or(|flow| flow.is_continue()) {
            *last = Some(visit(Row::Postgres(row))?);
        }
    }
    Ok(())
}
