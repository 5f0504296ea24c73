//! The audit log as staff read it.

use jiff::civil::Date;
use serde_json::Value;

use crate::access::Staff;
use crate::audit::{Entry, Record};
use crate::clock::Zone;
use crate::db::{self, Db, Sql};
use crate::mirror::{self, fold};
use crate::model::{Action, AppError, AppResult, AuditQuery, AuditRow, Outcome, Page, Person};
use crate::paging::Paging;
use crate::sql;

pub async fn list(staff: &Staff, query: &AuditQuery) -> AppResult<Page<AuditRow>> {
    let mut entry = Entry::new(Action::ViewAuditLog);
    let AuditQuery {
        action,
        actor,
        target,
        outcome,
        from,
        to,
        ..
    } = query;
    for (name, value) in [
        ("action", action),
        ("actor", actor),
        ("target", target),
        ("outcome", outcome),
        ("from", from),
        ("to", to),
    ] {
        entry = entry.typed(name, value);
    }
    staff
        .caller()
        .read(entry, |reading| find(staff, reading.db(), query))
        .await
}

async fn find(staff: &Staff, db: &Db, query: &AuditQuery) -> AppResult<Page<AuditRow>> {
    let viewer = staff.viewer();
    let paging =
        Paging::<(i64, i64)>::new(&query.after, &query.before, viewer.preferences.page_size)?;
    let (comparison, direction) = paging.walk(true);
    let mut conditions = conditions(db, query, &viewer.zone).await?;
    let after_cursor = |(time, seq): (i64, i64)| {
        sql!("(a.time, a.seq)")
            .then(sql!(comparison))
            .then(sql!("(?, ?)", time, seq))
    };
    conditions.extend(paging.cursor.map(after_cursor));
    // An outcome repeats all that its intent said, so the intent shows only until then.
    conditions.push(sql!(
        "(a.outcome <> 'intent' OR a.seq IN (SELECT seq FROM open_intents))"
    ));
    let select = Record::select()
        .then(sql!("WHERE"))
        .then(Sql::join(conditions, "AND"))
        .then(sql!("ORDER BY a.time"))
        .then(sql!(direction))
        .then(sql!(", a.seq"))
        .then(sql!(direction))
        .then(paging.limit());
    let rows = rows(db, &viewer.zone, select).await?;
    Ok(paging.page(
        rows.into_iter()
            .map(|row| ((row.time.unix_ms, row.seq), row))
            .collect(),
    ))
}

async fn conditions(db: &Db, query: &AuditQuery, zone: &Zone) -> AppResult<Vec<Sql>> {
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
    let (from, to) = (day("from", &query.from)?, day("to", &query.to)?);
    if from.zip(to).is_some_and(|(from, to)| from > to) {
        return Err(AppError::invalid(
            "The first day must not be after the last.",
        ));
    }
    let conditions = [
        change,
        read,
        outcome,
        actor,
        target,
        from.map(|day| sql!("a.time >= ?", zone.start_of(day))),
        to.and_then(|day| day.tomorrow().ok())
            .map(|day| sql!("a.time < ?", zone.start_of(day))),
    ];
    Ok(conditions.into_iter().flatten().collect())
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

fn day(parameter: &str, typed: &str) -> AppResult<Option<Date>> {
    let invalid =
        |_| AppError::invalid(format!("“{parameter}” must be a day, such as 2026-03-09."));
    let typed = Some(typed.trim()).filter(|typed| !typed.is_empty());
    typed
        .map(|typed| Date::strptime("%Y-%m-%d", typed).map_err(invalid))
        .transpose()
}

/// The latest successes among these actions, newest first.
pub async fn latest(
    db: &Db,
    zone: &Zone,
    actions: &[Action],
    limit: i64,
) -> db::Result<Vec<AuditRow>> {
    // One walk per action, as a single one would wade through all the reads in between.
    let newest = |action: &Action| {
        sql!(
            "SELECT seq FROM (SELECT seq FROM audit_log WHERE action = ? AND outcome = 'success'
             ORDER BY time DESC, seq DESC LIMIT ?) AS newest",
            action.name(),
            limit
        )
    };
    let select = Record::select()
        .then(sql!("WHERE a.seq IN ("))
        .then(Sql::join(actions.iter().map(newest), "UNION ALL"))
        .then(sql!(") ORDER BY a.seq DESC LIMIT ?", limit));
    rows(db, zone, select).await
}

async fn rows(db: &Db, zone: &Zone, select: Sql) -> db::Result<Vec<AuditRow>> {
    let records: Vec<Record> = db
        .all(select)
        .await?
        .iter()
        .map(Record::from_row)
        .collect::<db::Result<_>>()?;
    let target_ids = records
        .iter()
        .filter_map(|record| record.target_id.as_deref());
    let users = mirror::find_all(db, target_ids.collect()).await?;
    let person = |id: String| match users.get(&id) {
        Some(user) => user.person(),
        None => Person {
            id,
            name: None,
            email: None,
            image_url: None,
        },
    };
    let row = |record: Record| {
        let mut details = record.details();
        let mut indented = |name: &str| {
            details
                .remove(name)
                .filter(|value| !value.is_null())
                .map(|value| format!("{value:#}"))
        };
        let (before, after) = (indented("before"), indented("after"));
        let plain = |(name, value): (String, Value)| match value {
            Value::String(text) => (name, text),
            other => (name, other.to_string()),
        };
        AuditRow {
            seq: record.seq,
            intent_seq: record.intent_seq,
            time: zone.moment(record.time),
            outcome: Outcome::from_name(&record.outcome).unwrap_or(Outcome::Failure),
            reason: record.reason().map(str::to_owned),
            action: record.action,
            code: record.code,
            actor_id: record.actor_id,
            actor_email: record.actor_email,
            target: record.target_id.map(person),
            before,
            after,
            details: details.into_iter().map(plain).collect(),
            ip: record.ip,
            user_agent: record.user_agent,
            request_id: record.request_id,
        }
    };
    Ok(records.into_iter().map(row).collect())
}
