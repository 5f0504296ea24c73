//! The queries and behaviour that differ between SQLite and PostgreSQL.

use serde_json::json;

use super::search::{RowSource, containing, quoted};
use super::{Db, Engine, Open, Result, Sql, Tx};
use crate::sql;

impl Db {
    /// Whether selecting from an ordered, limited subquery is sure to keep its order.
    pub fn keeps_subquery_order(&self) -> bool {
        matches!(self.engine, Engine::Sqlite { .. })
    }

    /// Whether the query planner knows how common a value is, and so picks an index well unaided.
    pub fn plans_by_statistics(&self) -> bool {
        matches!(self.engine, Engine::Postgres { .. })
    }

    /// A subquery with a row for each text, in the column `value`. It uses one bound parameter.
    pub fn texts_as_rows(&self, texts: &[String]) -> Sql {
        let select = match self.engine {
            Engine::Sqlite { .. } => "(SELECT value FROM json_each(?))",
            Engine::Postgres { .. } => "(SELECT value FROM json_array_elements_text(?::json))",
        };
        sql!(select, json!(texts).to_string())
    }

    /// The audit entries `a` whose indexed text holds every term, with their details `d`.
    /// `index_may_lead` lets SQLite start the join from its search index.
    pub fn entries_containing(&self, terms: &[String], index_may_lead: bool) -> RowSource {
        let postgres = self.plans_by_statistics();
        let contains = |term: &String| {
            if postgres {
                sql!("t.search LIKE ?", containing(term))
            } else {
                sql!("instr(t.search, ?) > 0", term)
            }
        };
        let long_terms = terms.iter().filter(|term| term.chars().count() >= 3);
        let phrases: Vec<String> = long_terms.map(|term| quoted(term)).collect();
        let details = "LEFT JOIN audit_details d ON d.seq = a.seq";
        // CROSS JOIN fixes SQLite's join order.
        let (tables, ordinal) = if postgres || !index_may_lead || phrases.is_empty() {
            let tables = sql!("FROM audit_log a CROSS JOIN audit_texts t").then(sql!(details));
            (tables.then(sql!("WHERE t.seq = a.seq")), "a.seq")
        } else {
            let tables = sql!("FROM audit_search CROSS JOIN audit_texts t CROSS JOIN audit_log a");
            let matching = sql!(
                "WHERE audit_search MATCH ? AND t.seq = audit_search.rowid AND a.seq = t.seq",
                phrases.join(" AND ")
            );
            (
                tables.then(sql!(details)).then(matching),
                "audit_search.rowid",
            )
        };
        RowSource {
            sql: tables.then(Sql::and(terms.iter().map(contains))),
            ordinal,
        }
    }

    /// Checkpoints SQLite's write-ahead log without taking the write lock. Otherwise the commit
    /// that fills the log has to do it, and every writer waits.
    pub async fn drain_journal(&self) -> Result<()> {
        if matches!(self.engine, Engine::Sqlite { .. }) {
            self.all(sql!("PRAGMA wal_checkpoint(PASSIVE)")).await?;
        }
        Ok(())
    }
}

impl Tx {
    /// Has SQLite overwrite what this connection deletes from now on.
    pub async fn delete_thoroughly(&mut self) -> Result<()> {
        if matches!(self.open, Open::Sqlite(_)) {
            self.execute(sql!("PRAGMA secure_delete = ON")).await?;
        }
        Ok(())
    }
}
