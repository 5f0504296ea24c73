//! The entries that the viewer's search and filters select.

use std::cmp::Reverse;

use futures::future::BoxFuture;
use staffroom_model::{Action, AppError, AppResult, LogQuery, Outcome, Page};
use staffroom_platform::audit::Record;
use staffroom_platform::audit::batch::PAYLOAD_BYTES;
use staffroom_platform::audit::open_intents::IS_OPEN;
use staffroom_platform::clock::{Zone, days};
use staffroom_platform::db::search::RowSource;
use staffroom_platform::db::{self, Db, Sql};
use staffroom_platform::fold::{fold, terms};
use staffroom_platform::paging::Paging;
use staffroom_platform::pasted::address::spellings;
use staffroom_platform::pasted::{ParsedText, without_punctuation};
use staffroom_platform::sql;

use super::people::{self, NamedPeople, Subjects};
use super::{seen, texts};
use crate::user_search::{SearchText, earlier_terms};

/// An actor's addresses and ids each get a walk along their index, up to this many.
const MOST_ACTOR_WALKS: usize = 6;
/// A page ends early once its reasons and details reach this.
const PAGE_BYTES: i64 = 256 * 1024;
/// The condition that hides reads. It must match the partial index word for word.
const NOT_A_READ: &str = "substr(a.action, 1, 5) NOT IN ('view_', 'list_', 'sign_')";

/// A search of the audit log: the union of its subqueries, each of which can use one index.
pub struct AuditSearch(Vec<Subquery>);

struct Subquery {
    /// `FROM … WHERE …`.
    entries: Sql,
    /// The leading index's name for `a.seq`, if that index gives the order. Otherwise time does.
    seq: Option<&'static str>,
}

/// Returns the query if it is valid, and otherwise says what is wrong with it.
pub fn checked(query: LogQuery) -> AppResult<LogQuery> {
    Action::from_parameter("action", &query.action)?;
    Outcome::from_parameter("outcome", &query.outcome)?;
    days(("from", &query.from), ("to", &query.to))?;
    people::meaning("actor", &query.actor)?;
    people::meaning("target", &query.target)?;
    people::meaning("seen", &query.seen)?;
    Reads::of(&query)
        .and(SearchText::read(&query.q))
        .map(|_| query)
}

impl AuditSearch {
    /// Plans the search for a query. It leaves out entries after `last_seq`.
    pub fn of<'a>(
        db: &'a Db,
        query: impl Into<LogQuery>,
        zone: &'a Zone,
        last_seq: Option<i64>,
    ) -> BoxFuture<'a, AppResult<Self>> {
        let query = query.into();
        Box::pin(async move {
            let query = &query;
            let reads = match Reads::of(query)? {
                reads if query.seen.trim().is_empty() => reads,
                _ => Reads::All,
            };
            let mut search = Self::matching(db, query, zone, last_seq, reads != Reads::All).await?;
            // Refusals are a search of their own, so that each half walks its own index.
            let denied = Outcome::Denied.name();
            if reads == Reads::Refused && ["", denied].contains(&query.outcome.as_str()) {
                let refusals = LogQuery {
                    outcome: denied.to_owned(),
                    ..query.clone()
                };
                let Self(refusals) = Self::matching(db, &refusals, zone, last_seq, false).await?;
                search.0.extend(refusals);
            }
            Ok(search)
        })
    }

    async fn matching(
        db: &Db,
        query: &LogQuery,
        zone: &Zone,
        last_seq: Option<i64>,
        hides_reads: bool,
    ) -> AppResult<Self> {
        let search_text = SearchText::read(&query.q)?;
        let has_no_text = search_text.0 == ParsedText::Blank;
        let seen = match NamedPeople::named_by(db, &people::meaning("seen", &query.seen)?).await? {
            Some(named) => {
                Some(seen::Showings::of(db, named.with_the_deleted(db).await?.ids).await?)
            }
            None => None,
        };
        let mut filters = Filters::read(db, query, zone, has_no_text && seen.is_none()).await?;
        let conditions = &mut filters.conditions;
        conditions.extend(hides_reads.then(|| sql!(NOT_A_READ)));
        conditions.extend(
            seen.iter()
                .filter(|_| !has_no_text)
                .map(seen::Showings::condition),
        );
        conditions.extend(last_seq.map(|seq| sql!("a.seq + 0 <= ?", seq)));
        // An outcome repeats all that its intent said, so the intent shows only until then.
        conditions.push(
            sql!("(a.outcome <> 'intent' OR")
                .then(sql!(IS_OPEN))
                .then(sql!(")")),
        );
        let conditions = Sql::and(filters.conditions);
        let by_time = |own: Sql| {
            let all = sql!("FROM audit_log a LEFT JOIN audit_details d ON d.seq = a.seq WHERE");
            Subquery {
                entries: all.then(own).then(conditions.clone()),
                seq: None,
            }
        };
        if let Some(seen) = seen.filter(|_| has_no_text) {
            let subquery = |RowSource { sql, ordinal }| Subquery {
                entries: sql.then(conditions.clone()),
                seq: Some(ordinal),
            };
            return Ok(Self(seen.sources().into_iter().map(subquery).collect()));
        }
        if has_no_text {
            return Ok(Self(filters.actors.into_iter().map(by_time).collect()));
        }
        texts::catch_up(db).await?;
        let mut subqueries = Vec::new();
        for (terms, whole) in texts_to_find(db, &search_text.0) {
            let RowSource { sql, ordinal } = db.entries_containing(&terms, !filters.has_rare_one);
            subqueries.push(Subquery {
                entries: sql.then(Sql::and(whole)).then(conditions.clone()),
                seq: Some(ordinal),
            });
        }
        let Subjects { targets, actors } = Subjects::of(db, &search_text).await?;
        if !targets.is_empty() {
            subqueries.push(by_time(sql!("a.target_id").among(targets)));
        }
        let acted = |id| by_time(sql!("a.actor_id = ?", id));
        subqueries.extend(actors.into_iter().map(acted));
        Ok(Self(subqueries))
    }

    /// One page of the entries found, newest first.
    pub async fn page(&self, db: &Db, mut paging: Paging<(i64, i64)>) -> db::Result<Page<Record>> {
        let (comparison, direction) = paging.walk(true);
        let mut found: Vec<((i64, i64), i64)> = Vec::new();
        for subquery in &self.0 {
            let keys = subquery
                .seq
                .map_or(vec!["a.time", "a.seq"], |seq| vec![seq]);
            let after_cursor = paging.cursor.map(|(time, seq)| match subquery.seq {
                Some(name) => sql!(name).then(sql!(comparison)).then(sql!("?", seq)),
                None => sql!("(a.time, a.seq)")
                    .then(sql!(comparison))
                    .then(sql!("(?, ?)", time, seq)),
            });
            let order = keys.into_iter().map(|key| sql!(key).then(sql!(direction)));
            let select = sql!("SELECT")
                .then(sql!(PAYLOAD_BYTES))
                .then(sql!("AS bytes, a.time, a.seq"))
                .then(subquery.entries.clone())
                .then(Sql::and(after_cursor))
                .then(sql!("ORDER BY"))
                .then(Sql::join(order, ","))
                .then(paging.limit());
            for row in db.all(select).await? {
                found.push(((row.get("time")?, row.get("seq")?), row.get("bytes")?));
            }
        }
        if self.0.len() > 1 {
            found.sort_by_key(|(key, _)| Reverse(*key));
            found.dedup_by_key(|(key, _)| *key);
            if direction == "ASC" {
                found.reverse();
            }
        }
        let mut total = 0;
        let fitting = found.iter().take_while(|(_, bytes)| {
            total += bytes;
            total <= PAGE_BYTES
        });
        paging.shorten(fitting.count());
        let page = paging.page(found.into_iter().map(|(key, _)| (key, key.1)).collect());
        let select = Record::select().then(sql!("WHERE a.seq").among(page.rows.iter().copied()));
        let mut rows = Record::from_rows(db.all(select).await?)?;
        rows.sort_by_cached_key(|record| page.rows.iter().position(|seq| *seq == record.seq));
        Ok(Page {
            rows,
            next: page.next,
            previous: page.previous,
        })
    }

    pub async fn count(&self, db: &Db) -> db::Result<u64> {
        let subqueries = self
            .0
            .iter()
            .map(|subquery| sql!("SELECT a.seq").then(subquery.entries.clone()));
        let all = sql!("SELECT COUNT(*) FROM (").then(Sql::join(subqueries, "UNION"));
        db.count(all.then(sql!(") AS selected"))).await
    }
}

/// Which reads are listed.
#[derive(Clone, Copy, PartialEq)]
enum Reads {
    All,
    Refused,
    None,
}

impl Reads {
    fn of(query: &LogQuery) -> AppResult<Self> {
        match query.reads.as_str() {
            "" => Ok(Self::All),
            "refused" => Ok(Self::Refused),
            "hide" => Ok(Self::None),
            _ => Err(AppError::invalid(
                "“reads” must be hide, refused, or blank.",
            )),
        }
    }
}

/// Each set of terms that an entry's text may hold, with what keeps an address whole.
fn texts_to_find(db: &Db, meaning: &ParsedText) -> Vec<(Vec<String>, Option<Sql>)> {
    let mut texts = Vec::new();
    match meaning {
        ParsedText::Blank | ParsedText::Unreadable => {}
        ParsedText::People(people) => {
            for one in people {
                for text in spellings(one.text()).iter().map(|text| fold(text)) {
                    let whole = one.is_email().then(|| db.holds_whole_address(&text));
                    texts.push((vec![text], whole));
                }
            }
        }
        ParsedText::Words(words) => {
            let readings = [&words.text, &without_punctuation(&words.text)].map(|text| terms(text));
            let mut readings: Vec<Vec<String>> = readings.into_iter().flatten().collect();
            readings.extend(earlier_terms(&words.text));
            readings.retain(|terms| !terms.is_empty());
            readings.dedup();
            texts.extend(readings.into_iter().map(|terms| (terms, None)));
        }
    }
    texts
}

/// The conditions of a query, apart from its search text.
struct Filters {
    conditions: Vec<Sql>,
    /// An entry meets any one of these. There is at least one, and a search has just `1 = 1`.
    actors: Vec<Sql>,
    /// Whether one of the conditions leaves few entries.
    has_rare_one: bool,
}

impl Filters {
    /// With `may_walk`, an actor's addresses and ids can each get a subquery of their own.
    async fn read(db: &Db, query: &LogQuery, zone: &Zone, may_walk: bool) -> AppResult<Self> {
        let action = Action::from_parameter("action", &query.action)?;
        let outcome = Outcome::from_parameter("outcome", &query.outcome)?;
        let actor = NamedPeople::named_by(db, &people::meaning("actor", &query.actor)?).await?;
        let target = match NamedPeople::named_by(db, &people::meaning("target", &query.target)?)
            .await?
        {
            Some(named) => Some(sql!("a.target_id").among(named.with_the_deleted(db).await?.ids)),
            None => None,
        };
        // From the rarest kind of filter to the commonest. Only the first that is set may use its
        // index.
        let mut has_index = target.is_some() || outcome == Some(Outcome::Intent);
        let has_rare_one = has_index
            || action.is_some_and(|action| Action::CHANGES.contains(&action))
            || outcome.is_some_and(|outcome| outcome != Outcome::Success);
        let mut next_shield = || {
            let is_shielded = std::mem::replace(&mut has_index, true) && !db.plans_by_statistics();
            sql!(if is_shielded { "|| ''" } else { "" })
        };
        let equals = |column: &'static str, shield: Sql, value: &str| {
            sql!(column).then(shield).then(sql!("= ?", value))
        };
        let (change, read) = match action {
            Some(action) if Action::CHANGES.contains(&action) => (Some(action), None),
            other => (None, other),
        };
        let change = change.map(|action| equals("a.action", next_shield(), action.name()));
        let outcome = outcome.map(|outcome| match outcome {
            Outcome::Success => sql!("a.outcome = 'success'"),
            Outcome::Intent => sql!(IS_OPEN),
            _ => equals("a.outcome", next_shield(), outcome.name())
                .then(sql!("AND a.outcome <> 'success'")),
        });
        let mut actors = vec![sql!("1 = 1")];
        // The rare filters' indexes hold the actor's address, but not their id.
        let addresses = match &actor {
            Some(named) if has_rare_one && !named.emails.is_empty() => {
                Some(named.all_actor_emails(db).await?)
            }
            _ => None,
        };
        let actor = actor.and_then(|NamedPeople { ids, emails }| {
            let shield = next_shield();
            let by_id = ids.iter().map(|id| ("a.actor_id", id));
            let any = by_id.chain(emails.iter().map(|email| ("a.actor_email", email)));
            let any: Vec<Sql> = any
                .map(|(column, value)| equals(column, shield.clone(), value))
                .collect();
            match any.len() {
                0 => Some(sql!("1 = 0")),
                1..=MOST_ACTOR_WALKS if may_walk && !has_rare_one => {
                    actors = any;
                    None
                }
                _ => {
                    let by_address = addresses.map(|all| {
                        sql!("a.actor_email")
                            .then(shield)
                            .among(all)
                            .then(sql!("AND"))
                    });
                    let any = sql!("(").then(Sql::join(any, "OR")).then(sql!(")"));
                    Some(by_address.unwrap_or_default().then(any))
                }
            }
        });
        let read = read.map(|action| equals("a.action", next_shield(), action.name()));
        let (from, to) = days(("from", &query.from), ("to", &query.to))?;
        let conditions = [
            change,
            read,
            outcome,
            actor,
            target,
            from.map(|day| sql!("a.time >= ?", zone.start_of(day))),
            to.map(|day| sql!("a.time < ?", zone.end_of(day))),
        ];
        Ok(Self {
            conditions: conditions.into_iter().flatten().collect(),
            actors,
            has_rare_one,
        })
    }
}
