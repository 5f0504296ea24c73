//! A statement and its bound values, for either database.

use std::fmt::Write;

use sqlx::postgres::PgArguments;
use sqlx::query::Query;
use sqlx::sqlite::SqliteArguments;
use sqlx::{AssertSqlSafe, Postgres, Sqlite};

/// The most bound values in a statement that SQLite keeps prepared. Each connection keeps a hundred
/// statements, and long ones are large.
const MOST_VALUES_KEPT_PREPARED: usize = 256;

/// Builds a statement from its text and bound values: `sql!("… WHERE id = ?", id)`.
#[macro_export]
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::db::Sql::new($text, vec![$($crate::db::Value::from($value)),*])
    };
}

/// A statement or a fragment of one. Its text is built only from `&'static str`, so user input can
/// only be a bound value.
#[derive(Clone, Debug, Default)]
pub struct Sql {
    text: String,
    values: Vec<Value>,
}

/// A bound value. Nulls keep their type, which PostgreSQL needs.
#[derive(Clone, Debug)]
pub enum Value {
    Number(Option<i64>),
    Text(Option<String>),
}

impl Sql {
    pub fn new(text: &'static str, values: Vec<Value>) -> Self {
        let text = text.to_owned();
        Self { text, values }
    }

    pub fn push(&mut self, more: Self) {
        self.text.push(' ');
        self.text.push_str(&more.text);
        self.values.extend(more.values);
    }

    pub fn then(mut self, more: Self) -> Self {
        self.push(more);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &'static str) -> Self {
        let joined = |all: Self, part| all.then(sql!(separator)).then(part);
        parts.into_iter().reduce(joined).unwrap_or_default()
    }

    /// Each condition, preceded by `AND`.
    pub fn and(conditions: impl IntoIterator<Item = Self>) -> Self {
        let and = |all: Self, condition| all.then(sql!("AND")).then(condition);
        conditions.into_iter().fold(Self::default(), and)
    }

    /// A `WITH` clause that runs these statements.
    pub(super) fn with(statements: Vec<Self>) -> Self {
        let named = |(index, Self { text, values }): (usize, Self)| Self {
            text: format!("statement_{index} AS ({text})"),
            values,
        };
        sql!("WITH").then(Self::join(
            statements.into_iter().enumerate().map(named),
            ",",
        ))
    }

    /// A `VALUES` clause with these rows, of which there must be at least one.
    pub fn values<const COLUMNS: usize>(rows: Vec<[Value; COLUMNS]>) -> Self {
        let row = format!("({})", ["?"; COLUMNS].join(","));
        Self {
            text: format!("VALUES {}", vec![row.as_str(); rows.len()].join(",")),
            values: rows.into_iter().flatten().collect(),
        }
    }

    /// Appends `IN (…)`. An empty list matches no row.
    pub fn among<T: Into<Value>>(self, values: impl IntoIterator<Item = T>) -> Self {
        let values: Vec<Value> = values.into_iter().map(Into::into).collect();
        let text = match values.len() {
            0 => "IN (NULL)".to_owned(),
            count => format!("IN ({})", vec!["?"; count].join(",")),
        };
        self.then(Self { text, values })
    }

    pub(super) fn sqlite(self) -> Query<'static, Sqlite, SqliteArguments> {
        let query = sqlx::query(AssertSqlSafe(self.text))
            .persistent(self.values.len() <= MOST_VALUES_KEPT_PREPARED);
        self.values
            .into_iter()
            .fold(query, |query, value| match value {
                Value::Number(number) => query.bind(number),
                Value::Text(text) => query.bind(text),
            })
    }

    pub(super) fn postgres(self) -> Query<'static, Postgres, PgArguments> {
        let mut numbered = String::with_capacity(self.text.len() * 2);
        for (index, piece) in self.text.split('?').enumerate() {
            if index > 0 {
                let _ = write!(numbered, "${index}");
            }
            numbered.push_str(piece);
        }
        let query = sqlx::query(AssertSqlSafe(numbered));
        self.values
            .into_iter()
            .fold(query, |query, value| match value {
                Value::Number(number) => query.bind(number),
                Value::Text(text) => query.bind(text),
            })
    }
}

impl Value {
    /// The text as it will be stored: PostgreSQL cannot hold NUL.
    pub fn storable(text: &str) -> String {
        text.replace('\0', "\u{fffd}")
    }
}

impl From<Option<i64>> for Value {
    fn from(number: Option<i64>) -> Self {
        Self::Number(number)
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Some(number).into()
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        i64::from(flag).into()
    }
}

impl From<Option<&str>> for Value {
    fn from(text: Option<&str>) -> Self {
        Self::Text(text.map(Self::storable))
    }
}

impl From<&Option<String>> for Value {
    fn from(text: &Option<String>) -> Self {
        text.as_deref().into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Some(text).into()
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        if text.contains('\0') {
            text.as_str().into()
        } else {
            Self::Text(Some(text))
        }
    }
}
