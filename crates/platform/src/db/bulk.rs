//! Inserts many rows with one statement.

use sqlx::AssertSqlSafe;

use super::{Open, Result, Row, Sql, Tx, Value};
use crate::sql;

impl Tx {
    /// Runs `head`, the rows and `tail` as one `INSERT`. `head` ends with the column names. A
    /// column's values must all be of one type.
    pub async fn insert_rows<const COLUMNS: usize>(
        &mut self,
        head: &'static str,
        rows: Vec<[Value; COLUMNS]>,
        tail: &'static str,
    ) -> Result<Vec<Row>> {
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        let Open::Postgres(tx) = &mut self.open else {
            return self
                .all(sql!(head).then(Sql::values(rows)).then(sql!(tail)))
                .await;
        };
        // An array for each column keeps the statement short, so it is quick to plan.
        let arrays: Vec<String> = (1..=COLUMNS).map(|place| format!("${place}")).collect();
        let text = format!("{head} SELECT * FROM UNNEST({}) {tail}", arrays.join(","));
        let mut query = sqlx::query(AssertSqlSafe(text));
        for (numbers, texts) in columns(rows) {
            query = if texts.is_empty() {
                query.bind(numbers)
            } else {
                query.bind(texts)
            };
        }
        let rows = query.fetch_all(&mut **tx).await;
        rows.map(Row::from_postgres)
            .inspect_err(|error| self.refused.note(error))
    }
}

/// A column's numbers and texts, of which one is empty.
type Column = (Vec<Option<i64>>, Vec<Option<String>>);

fn columns<const COLUMNS: usize>(rows: Vec<[Value; COLUMNS]>) -> Vec<Column> {
    let mut columns = vec![Column::default(); COLUMNS];
    for row in rows {
        for (value, (numbers, texts)) in row.into_iter().zip(&mut columns) {
            match value {
                Value::Number(number) => numbers.push(number),
                Value::Text(text) => texts.push(text),
            }
        }
    }
    columns
}
