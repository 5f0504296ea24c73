//! Copies a SQLite database into PostgreSQL. The tables are read from the schema, so none can be
//! forgotten.

use anyhow::ensure;

use super::{Db, Result, Row, Sql, Tx, Value};
use crate::sql;

const ROWS_AT_ONCE: i64 = 1_000;

/// A report of a copy's progress.
pub enum Copying {
    /// The rows of all tables.
    Total(u64),
    Rows(u64),
    /// A table is complete, with this many rows.
    Table(&'static str, u64),
}

struct Column {
    name: &'static str,
    is_text: bool,
    is_key: bool,
}

impl Db {
    /// Whether no table of ours has a row.
    pub async fn is_blank(&self) -> Result<bool> {
        let used = sql!(
            "SELECT 1 FROM state UNION ALL SELECT 1 FROM audit_log UNION ALL SELECT 1 FROM users LIMIT 1"
        );
        Ok(self.first(used).await?.is_none())
    }
}

/// Copies every table. Both transactions stay open, so the source stands still and the target gets
/// all or nothing.
pub async fn copy_tables(
    source: &mut Tx,
    target: &mut Tx,
    report: impl Fn(Copying),
) -> anyhow::Result<()> {
    // The target counts the tags again as they arrive.
    let tables = sql!(
        "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table'
         AND name NOT LIKE 'sqlite%' AND name NOT IN ('_sqlx_migrations', 'tag_counts') ORDER BY name"
    );
    let mut names = Vec::new();
    let mut total = 0;
    for table in source.all(tables).await? {
        let table = identifier(table.text()?)?;
        total += source
            .number(sql!("SELECT COUNT(*) FROM").then(sql!(table)))
            .await?;
        names.push(table);
    }
    report(Copying::Total(total.unsigned_abs()));
    for table in names {
        let mut columns = Vec::new();
        for row in source
            .all(sql!(
                "SELECT name, type, pk FROM pragma_table_info(?)",
                table
            ))
            .await?
        {
            columns.push(Column {
                name: identifier(row.text()?)?,
                is_text: row.get::<String>("type")? == "TEXT",
                is_key: row.get::<i64>("pk")? > 0,
            });
        }
        let rows = copy_rows(source, target, table, &columns, &report).await?;
        report(Copying::Table(table, rows));
    }
    for row in source
        .all(sql!("SELECT name, seq FROM sqlite_sequence WHERE seq > 0"))
        .await?
    {
        let (table, last): (String, i64) = (row.get("name")?, row.get("seq")?);
        target
            .execute(sql!(
                "SELECT setval(pg_get_serial_sequence(?, 'id'), ?)",
                table,
                last
            ))
            .await?;
    }
    source.pass_restore_mark_to(target).await?;
    target.execute(sql!("ANALYZE")).await?;
    Ok(())
}

/// Leaks the name, of which a schema has few, to make it fit for a statement's text.
fn identifier(name: String) -> anyhow::Result<&'static str> {
    let is_plain = name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    ensure!(is_plain, "“{name}” is not a table or column of Staffroom's");
    Ok(name.leak())
}

async fn copy_rows(
    source: &mut Tx,
    target: &mut Tx,
    table: &'static str,
    columns: &[Column],
    report: &impl Fn(Copying),
) -> Result<u64> {
    let all: Vec<&Column> = columns.iter().collect();
    let key: Vec<&Column> = columns.iter().filter(|column| column.is_key).collect();
    let names =
        |columns: &[&Column]| Sql::join(columns.iter().map(|column| sql!(column.name)), ",");
    let mut count = 0;
    let mut after = Sql::default();
    loop {
        let select = sql!("SELECT * FROM")
            .then(sql!(table))
            .then(after)
            .then(sql!("ORDER BY"))
            .then(names(&key));
        let rows = source
            .all(select.then(sql!("LIMIT ?", ROWS_AT_ONCE)))
            .await?;
        let Some(last) = rows.last() else {
            return Ok(count);
        };
        after = sql!("WHERE (")
            .then(names(&key))
            .then(sql!(") >"))
            .then(tuple(last, &key)?);
        let tuples: Vec<Sql> = rows
            .iter()
            .map(|row| tuple(row, &all))
            .collect::<Result<_>>()?;
        let insert = sql!("INSERT INTO")
            .then(sql!(table))
            .then(sql!("("))
            .then(names(&all));
        report(Copying::Rows(rows.len() as u64));
        count += target
            .execute(insert.then(sql!(") VALUES")).then(Sql::join(tuples, ",")))
            .await?;
    }
}

fn tuple(row: &Row, columns: &[&Column]) -> Result<Sql> {
    let value = |column: &&Column| {
        let value = if column.is_text {
            Value::Text(row.get(column.name)?)
        } else {
            Value::Number(row.get(column.name)?)
        };
        Ok(sql!("?", value))
    };
    let values: Vec<Sql> = columns.iter().map(value).collect::<Result<_>>()?;
    Ok(sql!("(").then(Sql::join(values, ",")).then(sql!(")")))
}
