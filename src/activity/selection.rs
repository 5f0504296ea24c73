//! The entries that the viewer's search and filters select.

use std::cmp::Reverse;

use serde_json::Value;

use super::texts;
use crate::audit::Record;
use crate::audit::batch::PAYLOAD_BYTES;
use crate::clock::{Zone, days};
use crate::db::search::Source;
use crate::db::{self, Db, Sql};
use crate::mirror::{self, fold, terms};
use crate::model::{Action, AppError, AppResult, AuditQuery, Outcome, Page};
use crate::paging::Paging;
use crate::sql;

/// Text that finds more users than this is not about a person.
const MOST_PEOPLE: usize = 50;
/// A page ends early once its reasons and details reach this.
const PAGE_BYTES: i64 = 256 * 1024;
/// The same words as in the index that serves them.
const NOT_A_READ: &str = "substr(a.action, 1, 5) NOT IN ('view_', 'list_', 'sign_')";

/// The entries of any of its ways.
pub struct Selection(Vec<Way>);

struct Way {
    /// `FROM … WHERE …`.
    entries: Sql,
    /// Where the text index leads, its name for `a.seq`. Other ways go by time.
    seq: Option<&'static str>,
}

/// The query, if it can be run.
pub fn checked(query: AuditQuery) -> AppResult<AuditQuery> {
    Action::from_parameter("action", &query.action)?;
    Outcome::from_parameter("outcome", &query.outcome)?;
    days(("from", &query.from), ("to", &query.to))?;
    hides_reads(&query).and(terms(&query.q)).map(|_| query)
}

impl Selection {
    /// Leaves out entries after `last_seq`.
    pub async fn of(
        db: &Db,
        query: &AuditQuery,
        zone: &Zone,
        last_seq: Option<i64>,
    ) -> AppResult<Self> {
        let (mut conditions, has_rare_filter) = conditions(db, query, zone).await?;
        conditions.extend(hides_reads(query)?.then(|| sql!(NOT_A_READ)));
        conditions.extend(last_seq.map(|seq| sql!("a.seq + 0 <= ?", seq)));
        // An outcome repeats all that its intent said, so the intent shows only until then.
        conditions.push(sql!(
            "(a.outcome <> 'intent' OR a.seq IN (SELECT seq FROM open_intents))"
        ));
        let (conditions, terms) = (Sql::and(conditions), terms(&query.q)?);
        let by_time = |own: Sql| {
            let all = sql!("FROM audit_log a LEFT JOIN audit_details d ON d.seq = a.seq WHERE");
            Way {
                entries: all.then(own).then(conditions.clone()),
                seq: None,
            }
        };
        if terms.is_empty() {
            return Ok(Self(vec![by_time(sql!("1 = 1"))]));
        }
        texts::catch_up(db).await?;
        let Source { sql, ordinal } = db.entries_containing(&terms, !has_rare_filter);
        let mut ways = vec![Way {
            entries: sql.then(conditions.clone()),
            seq: Some(ordinal),
        }];
        let found = sql!("SELECT u.profile").then(db.search(terms).await?.by_index().sql);
        let people =
            mirror::summaries(db, found.then(sql!("LIMIT ?", MOST_PEOPLE as i64 + 1))).await?;
        if (1..=MOST_PEOPLE).contains(&people.len()) {
            ways.push(by_time(
                sql!("a.target_id").among(people.iter().map(|user| &user.id)),
            ));
            let staff = people.iter().filter(|user| user.flagged);
            ways.extend(staff.map(|user| by_time(sql!("a.actor_id = ?", &user.id))));
        }
        Ok(Self(ways))
    }

    /// Newest first.
    pub async fn page(&self, db: &Db, mut paging: Paging<(i64, i64)>) -> db::Result<Page<Record>> {
        let (comparison, direction) = paging.walk(true);
        let mut found: Vec<((i64, i64), i64)> = Vec::new();
        for way in &self.0 {
            let keys = way.seq.map_or(vec!["a.time", "a.seq"], |seq| vec![seq]);
            let after_cursor = paging.cursor.map(|(time, seq)| match way.seq {
                Some(name) => sql!(name).then(sql!(comparison)).then(sql!("?", seq)),
                None => sql!("(a.time, a.seq)")
                    .then(sql!(comparison))
                    .then(sql!("(?, ?)", time, seq)),
            });
            let order = keys.into_iter().map(|key| sql!(key).then(sql!(direction)));
            let select = sql!("SELECT")
                .then(sql!(PAYLOAD_BYTES))
                .then(sql!("AS bytes, a.time, a.seq"))
                .then(way.entries.clone())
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
        let ways = self
            .0
            .iter()
            .map(|way| sql!("SELECT a.seq").then(way.entries.clone()));
        let all = sql!("SELECT COUNT(*) FROM (").then(Sql::join(ways, "UNION"));
        db.count(all.then(sql!(") AS selected"))).await
    }
}

fn hides_reads(query: &AuditQuery) -> AppResult<bool> {
    match query.reads.as_str() {
        "" | "hide" => Ok(!query.reads.is_empty()),
        _ => Err(AppError::invalid("“reads” must be hide, or blank.")),
    }
}

/// With whether one of them leaves few entries.
async fn conditions(db: &Db, query: &AuditQuery, zone: &Zone) -> AppResult<(Vec<Sql>, bool)> {
    let action = Action::from_parameter("action", &query.action)?;
    let outcome = Outcome::from_parameter("outcome", &query.outcome)?;
    let target = match query.target.trim() {
        "" => None,
        email if email.contains('@') => {
            Some(sql!("a.target_id").among(holders_of(db, email).await?))
        }
        id => Some(sql!("a.target_id = ?", id)),
    };
    // From the rarest kind of filter to the commonest. Only the first that is set may use its index.
    let mut has_lead = target.is_some() || outcome == Some(Outcome::Intent);
    let is_rare = has_lead
        || action.is_some_and(|action| Action::CHANGES.contains(&action))
        || outcome.is_some_and(|outcome| outcome != Outcome::Success);
    let mut equals = |column: &'static str, value: &str| {
        let shield = if std::mem::replace(&mut has_lead, true) && !db.plans_by_statistics() {
            "|| ''"
        } else {
            ""
        };
        sql!(column).then(sql!(shield)).then(sql!("= ?", value))
    };
    let (change, read) = match action {
        Some(action) if Action::CHANGES.contains(&action) => (Some(action), None),
        other => (None, other),
    };
    let change = change.map(|action| equals("a.action", action.name()));
    let outcome = outcome.map(|outcome| match outcome {
        Outcome::Success => sql!("a.outcome = 'success'"),
        Outcome::Intent => sql!("a.seq IN (SELECT seq FROM open_intents)"),
        _ => equals("a.outcome", outcome.name()).then(sql!("AND a.outcome <> 'success'")),
    });
    let actor = match query.actor.trim() {
        "" => None,
        email if email.contains('@') => Some(equals("a.actor_email", &email.to_ascii_lowercase())),
        id => Some(equals("a.actor_id", id)),
    };
    let read = read.map(|action| equals("a.action", action.name()));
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
    Ok((conditions.into_iter().flatten().collect(), is_rare))
}

/// Those whose main address this is, or was when staff deleted them.
async fn holders_of(db: &Db, email: &str) -> db::Result<Vec<String>> {
    db.texts(sql!(
        "SELECT id FROM users WHERE email_key = ?
         UNION SELECT a.target_id FROM audit_log a JOIN audit_details d ON d.seq = a.seq
         WHERE a.action = 'delete_user' AND a.outcome = 'success'
         AND replace(lower(d.details), ?, '') <> lower(d.details)",
        fold(email),
        format!("\"email\":{}", Value::from(email.to_lowercase())),
    ))
    .await
}
