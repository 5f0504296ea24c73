//! Substring search over `users u`, through each database's trigram index.

use super::{Db, Engine, Sql};
use crate::sql;

/// Each further trigram costs a walk through the index and rules out little more.
const TRIGRAMS_PER_TERM: usize = 8;

pub struct Search {
    /// `FROM … WHERE …`, ready for more conditions.
    pub source: Sql,
    /// The name for `u.ordinal` by which this source can be walked in order.
    pub ordinal: &'static str,
}

impl Db {
    /// Users whose folded text contains every term.
    pub fn search(&self, terms: &[String]) -> Search {
        let trigrams: Vec<String> = terms.iter().flat_map(|term| trigrams(term)).collect();
        if trigrams.is_empty() || matches!(self.engine, Engine::Postgres { .. }) {
            return self.scan(terms);
        }
        // CROSS JOIN fixes the order: the index leads.
        let source = sql!(
            "FROM users_search CROSS JOIN users u ON u.ordinal = users_search.rowid
             WHERE users_search MATCH ?",
            trigrams.join(" "),
        );
        Search {
            source: source.then(self.contains(terms)),
            ordinal: "users_search.rowid",
        }
    }

    /// The same users, leaving the database free to walk any other index. That is quicker when
    /// the text is common and the order is not by sign-up.
    pub fn scan(&self, terms: &[String]) -> Search {
        Search {
            source: sql!("FROM users u WHERE 1 = 1").then(self.contains(terms)),
            ordinal: "u.ordinal",
        }
    }

    fn contains(&self, terms: &[String]) -> Sql {
        let condition = |term: &String| match self.engine {
            Engine::Sqlite { .. } => sql!("AND instr(u.search, ?) > 0", term),
            Engine::Postgres { .. } => {
                let literal = term
                    .replace('\\', r"\\")
                    .replace('%', r"\%")
                    .replace('_', r"\_");
                sql!("AND u.search LIKE ?", format!("%{literal}%"))
            }
        };
        Sql::join(terms.iter().map(condition), "")
    }
}

/// Quoted for FTS5. They come from the start, as the end of an email is shared by many.
fn trigrams(term: &str) -> Vec<String> {
    let characters: Vec<char> = term.chars().collect();
    let step = if characters.len() > 8 { 2 } else { 1 };
    characters
        .windows(3)
        .step_by(step)
        .take(TRIGRAMS_PER_TERM)
        .map(|trigram| format!("\"{}\"", String::from_iter(trigram).replace('"', "\"\"")))
        .collect()
}
