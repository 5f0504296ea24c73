//! Substring search over `users u`, through each database's trigram index.

use super::{Db, Engine, Result, Sql};
use crate::sql;

/// The longest term that is looked up whole. Each trigram costs an index scan, so a longer term is
/// looked up by a few trigrams and then rechecked.
const LONGEST_PHRASE: usize = 12;
const TRIGRAMS_PER_LONG_TERM: usize = 4;
/// A short term that begins more trigrams than this is common enough to scan for.
const MOST_COMPLETIONS: usize = 80;
const SAMPLED_USERS: i64 = 500;
const COMMON_IN_SAMPLE: u64 = 50;
const PAGES_PER_MERGE: i64 = 64;

/// A search for the users whose folded text contains every term.
pub struct Search {
    terms: Vec<String>,
    postgres: bool,
    /// The parts of the FTS5 query; empty when that index is of no use.
    query: Vec<String>,
    /// The terms that must be rechecked, as matching `query` does not prove them.
    unsettled: Vec<String>,
    /// The parts of an FTS5 query that proves every term, if there is one.
    proof: Option<Vec<String>>,
    /// The terms of two characters that PostgreSQL should find by its index, and not by a scan.
    rare_pairs: Vec<String>,
}

/// A `FROM … WHERE …` clause, ready for more conditions.
pub struct RowSource {
    pub sql: Sql,
    /// The column to order by, so that this source is read in index order.
    pub ordinal: &'static str,
}

impl Db {
    pub async fn search(&self, terms: Vec<String>) -> Result<Search> {
        let postgres = matches!(self.engine, Engine::Postgres { .. });
        let mut query = Vec::new();
        let mut unsettled = Vec::new();
        let mut proof = Vec::new();
        for term in terms.iter().filter(|_| !postgres) {
            let length = term.chars().count();
            let whole = match length {
                ..3 => self.completions(term).await?.map(any_of),
                _ => Some(quoted(term)),
            };
            match &whole {
                Some(whole) if length <= LONGEST_PHRASE => query.push(whole.clone()),
                Some(_) => {
                    query.extend(rarest_trigrams(term).iter().map(|trigram| quoted(trigram)));
                    unsettled.push(term.clone());
                }
                None => unsettled.push(term.clone()),
            }
            proof.push(whole);
        }
        let mut rare_pairs = Vec::new();
        for term in terms.iter().filter(|_| postgres) {
            if pair_pattern(term).is_some() && self.is_rare(term).await? {
                rare_pairs.push(term.clone());
            }
        }
        Ok(Search {
            rare_pairs,
            terms,
            postgres,
            query,
            unsettled,
            proof: proof.into_iter().collect(),
        })
    }

    /// Whether each term is in so many users that the search index would hardly narrow them.
    pub async fn is_common(&self, search: &Search) -> Result<bool> {
        for term in &search.terms {
            if self.is_rare(term).await? {
                return Ok(false);
            }
        }
        Ok(!search.is_empty())
    }

    /// Judged by the newest users.
    async fn is_rare(&self, term: &str) -> Result<bool> {
        let holders = sql!(
            "FROM (SELECT search FROM users ORDER BY ordinal DESC LIMIT ?) u WHERE strpos(search, ?) > 0",
            SAMPLED_USERS,
            term
        );
        Ok(self.count_up_to(holders, COMMON_IN_SAMPLE).await? < COMMON_IN_SAMPLE)
    }

    /// A condition that an entry's text `t.search` holds this folded address, and not only as part
    /// of a longer one.
    pub fn holds_whole_address(&self, address: &str) -> Sql {
        if self.plans_by_statistics() {
            let escaped = |c: char| match c {
                special if special.is_ascii_punctuation() => format!("\\{special}"),
                plain => plain.to_string(),
            };
            let literal: String = address.chars().map(escaped).collect();
            let pattern = format!("[^a-z0-9._+-]{literal}([^a-z0-9.-]|[.][^a-z0-9])");
            return sql!("' ' || t.search || '  ' ~ ?", pattern);
        }
        let escaped = |c: char| match c {
            '[' | '*' | '?' => format!("[{c}]"),
            plain => plain.to_string(),
        };
        let literal: String = address.chars().map(escaped).collect();
        sql!(
            "(' ' || t.search || '  ' GLOB ? OR ' ' || t.search || '  ' GLOB ?)",
            format!("*[^a-z0-9._+-]{literal}[^a-z0-9.-]*"),
            format!("*[^a-z0-9._+-]{literal}.[^a-z0-9]*"),
        )
    }

    /// Runs one step of merging the users' search index, which a backfill leaves in many
    /// parts. Returns whether there is more to do.
    pub async fn compact_search(&self) -> Result<bool> {
        if self.plans_by_statistics() {
            return self.merge_pending_entries().await.map(|()| false);
        }
        let mut tx = self.write().await?;
        let changes = || sql!("SELECT total_changes()");
        let before = tx.number(changes()).await?;
        let merge = "INSERT INTO users_search (users_search, rank) VALUES ('merge', ?)";
        tx.execute(sql!(merge, -PAGES_PER_MERGE)).await?;
        // The statement itself counts as one.
        let has_merged = tx.number(changes()).await? - before > 1;
        if !has_merged {
            let usual = "INSERT INTO users_search (users_search, rank) VALUES ('automerge', 4)";
            tx.execute(sql!(usual)).await?;
        }
        tx.commit().await?;
        Ok(has_merged)
    }

    /// The indexed trigrams that begin with a short term, quoted; `None` if there are too many. The
    /// indexed text ends in two spaces, so every occurrence begins a trigram.
    async fn completions(&self, term: &str) -> Result<Option<Vec<String>>> {
        // Nearly every user id has any given letter or digit.
        if term.len() == 1
            && term
                .chars()
                .all(|character| character.is_ascii_alphanumeric())
        {
            return Ok(None);
        }
        // Hops from one trigram to the next, rather than reading their occurrences.
        let hops = sql!(
            "WITH RECURSIVE found (trigram) AS (
                 SELECT (SELECT term FROM users_trigrams WHERE term >= ? LIMIT 1)
                 UNION ALL
                 SELECT (SELECT term FROM users_trigrams WHERE term >= trigram || char(1) LIMIT 1)
                 FROM found WHERE instr(trigram, ?) = 1 LIMIT ?
             ) SELECT trigram FROM found WHERE instr(trigram, ?) = 1",
            term,
            term,
            MOST_COMPLETIONS as i64 + 1,
            term,
        );
        let mut trigrams = self.texts(hops).await?;
        if trigrams.is_empty() {
            trigrams.push(format!("{term:<3}"));
        }
        Ok((trigrams.len() <= MOST_COMPLETIONS)
            .then(|| trigrams.iter().map(|trigram| quoted(trigram)).collect()))
    }
}

impl Search {
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_found_in(&self, folded: &str) -> bool {
        self.terms.iter().all(|term| folded.contains(term))
    }

    /// The matching users, found through the search index first.
    pub fn by_index(&self) -> RowSource {
        if self.query.is_empty() {
            return self.by_any_index();
        }
        // CROSS JOIN fixes the join order.
        let sql = sql!(
            "FROM users_search CROSS JOIN users u ON u.ordinal = users_search.rowid WHERE users_search MATCH ?",
            self.query.join(" AND "),
        );
        RowSource {
            sql: sql.then(self.contains(&self.unsettled)),
            ordinal: "users_search.rowid",
        }
    }

    /// The matching users, leaving the database free to start from a filter's index.
    pub fn by_any_index(&self) -> RowSource {
        RowSource {
            sql: sql!("FROM users u WHERE 1 = 1").then(self.conditions()),
            ordinal: "u.ordinal",
        }
    }

    /// The matching users on PostgreSQL, in a form that its search index cannot serve.
    pub fn by_no_search_index(&self) -> RowSource {
        let holds = |term: &String| sql!("strpos(u.search, ?) > 0", term);
        RowSource {
            sql: sql!("FROM users u WHERE 1 = 1").then(Sql::and(self.terms.iter().map(holds))),
            ordinal: "u.ordinal",
        }
    }

    /// `FROM … WHERE …` with a row for each candidate, and whether each is sure to match.
    /// It reads SQLite's index alone, so it is quick to count.
    pub fn candidates(&self) -> Option<(Sql, bool)> {
        let sql = sql!(
            "FROM users_search WHERE users_search MATCH ?",
            self.query.join(" AND ")
        );
        (!self.query.is_empty()).then_some((sql, self.unsettled.is_empty()))
    }

    /// `FROM … WHERE …` with a row for each match, if SQLite's index alone can tell them. It is slower
    /// to start than [`Self::by_index`], and far quicker for each match.
    pub fn by_index_alone(&self) -> Option<RowSource> {
        let proof = self.proof.as_ref().filter(|parts| !parts.is_empty())?;
        Some(RowSource {
            sql: sql!(
                "FROM users_search WHERE users_search MATCH ?",
                proof.join(" AND ")
            ),
            ordinal: "users_search.rowid",
        })
    }

    /// Conditions on `u`, each starting with `AND`.
    pub fn conditions(&self) -> Sql {
        self.contains(&self.terms)
    }

    fn contains(&self, terms: &[String]) -> Sql {
        let condition = |term: &String| {
            if !self.postgres {
                return sql!("AND instr(u.search, ?) > 0", term);
            }
            if term.chars().count() < 3 && !term.chars().all(is_ordinary) {
                return sql!(
                    "AND odd_characters(u.search) @> odd_characters(?) AND strpos(u.search, ?) > 0",
                    term,
                    term
                );
            }
            if let Some(pattern) = pair_pattern(term).filter(|_| self.rare_pairs.contains(term)) {
                // The second pattern is the condition of the index `users_mixed_scripts`.
                return sql!(
                    "AND (u.search ~ ? OR u.search ~ '[a-z0-9][^ -~]|[^ -~][a-z0-9]'
                          AND strpos(u.search, ?) > 0)",
                    pattern,
                    term
                );
            }
            let indexed = sql!("AND u.search LIKE ?", containing(distinctive_part(term)));
            if distinctive_part(term) == term {
                indexed
            } else {
                indexed.then(sql!("AND strpos(u.search, ?) > 0", term))
            }
        };
        Sql::join(terms.iter().map(condition), "")
    }
}

/// For two characters in which pg_trgm sees no trigram, a regular expression in which it does: the
/// pair, with any ASCII character beside its letter or digit.
fn pair_pattern(term: &str) -> Option<String> {
    match term.as_bytes() {
        [b'a'..=b'z' | b'0'..=b'9', b'a'..=b'z' | b'0'..=b'9'] => Some(format!("{term}[ -~]")),
        &[
            first @ (b'a'..=b'z' | b'0'..=b'9'),
            second @ (b'.' | b'@' | b'_'),
        ] => {
            let (first, second) = (char::from(first), char::from(second));
            Some(format!("(^|[ -~]){first}[{second}]"))
        }
        _ => None,
    }
}

fn any_of(phrases: Vec<String>) -> String {
    format!("({})", phrases.join(" OR "))
}

/// Whether the PostgreSQL function `odd_characters` leaves this character out.
fn is_ordinary(character: char) -> bool {
    matches!(character, 'a'..='z' | '0'..='9' | ' ' | '@' | '.' | '_')
}

/// A `LIKE` pattern that matches any text containing `text`.
pub(super) fn containing(text: &str) -> String {
    let literal = text
        .replace('\\', r"\\")
        .replace('%', r"\%")
        .replace('_', r"\_");
    format!("%{literal}%")
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A term without the part that a great many users share: an email's domain, or an id's prefix.
fn distinctive_part(term: &str) -> &str {
    let part = match term.find('@') {
        Some(at) => term.get(..=at),
        None => term.strip_prefix("user_"),
    };
    part.filter(|part| part.chars().count() >= 6)
        .unwrap_or(term)
}

/// The trigrams least likely to be common: those with digits, then those that span two words.
fn rarest_trigrams(term: &str) -> Vec<String> {
    let characters: Vec<char> = distinctive_part(term).chars().collect();
    let rarity = |character: &char| match character {
        'a'..='z' => 0,
        '.' | '_' | '-' | '@' | '+' => 2,
        _ => 3,
    };
    let mut trigrams: Vec<(usize, &[char])> = characters.windows(3).enumerate().collect();
    // Among equals, prefer every third trigram: neighbours overlap, and so narrow the search less.
    trigrams.sort_by_key(|(place, trigram)| (-trigram.iter().map(rarity).sum::<i32>(), place % 3));
    trigrams
        .iter()
        .take(TRIGRAMS_PER_LONG_TERM)
        .map(|(_, trigram)| String::from_iter(*trigram))
        .collect()
}
