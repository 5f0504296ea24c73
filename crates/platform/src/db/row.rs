//! A result row from either database.

use serde::de::DeserializeOwned;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{Decode, Postgres, Row as _, Sqlite, Type};

use super::Result;

pub enum Row {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl Row {
    pub(super) fn from_sqlite(rows: Vec<SqliteRow>) -> Vec<Self> {
        rows.into_iter().map(Self::Sqlite).collect()
    }

    pub(super) fn from_postgres(rows: Vec<PgRow>) -> Vec<Self> {
        rows.into_iter().map(Self::Postgres).collect()
    }

    pub fn get<T>(&self, column: &str) -> Result<T>
    where
        T: for<'r> Decode<'r, Sqlite>
            + Type<Sqlite>
            + for<'r> Decode<'r, Postgres>
            + Type<Postgres>,
    {
        match self {
            Self::Sqlite(row) => row.try_get(column),
            Self::Postgres(row) => row.try_get(column),
        }
    }

    pub fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        serde_json::from_str(&self.get::<String>(column)?)
            .map_err(|_| sqlx::Error::Decode(format!("unreadable JSON in {column}").into()))
    }

    /// Reads an enum that is stored by its name.
    pub fn choice<T>(&self, column: &str, from_name: fn(&str) -> Option<T>) -> Result<T> {
        from_name(&self.get::<String>(column)?)
            .ok_or_else(|| sqlx::Error::Decode(format!("an unknown value in {column}").into()))
    }

    /// Reads a JSON column, giving the default for a null.
    pub fn json_or_default<T: DeserializeOwned + Default>(&self, column: &str) -> Result<T> {
        match self.get::<Option<String>>(column)? {
            Some(_) => self.json(column),
            None => Ok(T::default()),
        }
    }

    /// The first column; a null is 0.
    pub fn number(&self) -> Result<i64> {
        self.number_at(0)
    }

    /// A null is 0.
    pub fn number_at(&self, column: usize) -> Result<i64> {
        let number: Option<i64> = match self {
            Self::Sqlite(row) => row.try_get(column)?,
            Self::Postgres(row) => row.try_get(column)?,
        };
        Ok(number.unwrap_or(0))
    }

    /// The first column.
    pub fn text(&self) -> Result<String> {
        match self {
            Self::Sqlite(row) => row.try_get(0),
            Self::Postgres(row) => row.try_get(0),
        }
    }
}
