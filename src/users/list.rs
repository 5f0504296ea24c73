//! The user list: search, filters, sorting and paging over the mirror.

use super::periods::{active_since, first_day};
use super::query::{COUNT_CAP, Filters, Query};
use super::rows::{known_tags, rows};
use crate::access::{Reading, Staff};
use crate::audit::Entry;
use crate::clock::{Zone, now_ms};
use crate::db::Sql;
use crate::mirror::{fold, ordinal_at, staff_condition};
use crate::model::input::{self, MAX_SEARCH_CHARS};
use crate::model::{
    Action, ActiveWithin, AppError, AppResult, JoinedWithin, Page, Sort, Status, UserList,
    UserQuery,
};
use crate::paging::Paging;
use crate::sql;

const MAX_TERMS: usize = 16;

pub async fn list(staff: &Staff, query: &UserQuery) -> AppResult<UserList> {
    let mut entry = Entry::new(Action::ListUsers);
    let UserQuery {
        q,
        status,
        tag,
        active,
        joined,
        sort,
        after,
        before,
    } = query;
    for (name, value) in [
        ("q", q),
        ("status", status),
        ("tag", tag),
        ("active", active),
        ("joined", joined),
        ("sort", sort),
        ("after_cursor", after),
        ("before_cursor", before),
    ] {
        entry = entry.typed(name, value);
    }
    staff
        .caller()
        .read(entry, |reading| find(staff, reading, query))
        .await
}

async fn find(staff: &Staff, reading: Reading<'_>, query: &UserQuery) -> AppResult<UserList> {
    let (db, viewer) = (reading.db(), staff.viewer().await?);
    let terms = terms(&query.q)?;
    let filters = filters(query, &staff.config().staff_domains, &viewer.zone)?;
    let sort = Sort::from_parameter("sort", &query.sort)?.unwrap_or(Sort::Newest);
    let paging = Paging::new(&query.after, &query.before, viewer.preferences.page_size)?;
    let gather = async {
        let search = db.search(terms).await?;
        let (found, total) = Query {
            db,
            search,
            filters,
            sort,
            paging,
        }
        .run()
        .await?;
        Ok(UserList {
            page: Page {
                rows: rows(db, staff.config(), &viewer.zone, &found.rows).await?,
                next: found.next,
                previous: found.previous,
            },
            total: total.min(COUNT_CAP),
            total_is_capped: total > COUNT_CAP,
            known_tags: known_tags(db).await?,
        })
    };
    // The input is sound, so the entry can go to disk while the search runs.
    let (recorded, list) = tokio::join!(reading.record_first(), gather);
    recorded.and(list)
}

fn terms(typed: &str) -> AppResult<Vec<String>> {
    if typed.chars().count() > MAX_SEARCH_CHARS {
        return Err(AppError::invalid(format!(
            "A search can have at most {MAX_SEARCH_CHARS} characters."
        )));
    }
    let mut terms: Vec<String> = fold(typed).split_whitespace().map(str::to_owned).collect();
    terms.sort();
    terms.dedup();
    if terms.len() > MAX_TERMS {
        return Err(AppError::invalid(format!(
            "A search can have at most {MAX_TERMS} words."
        )));
    }
    Ok(terms)
}

fn filters(query: &UserQuery, staff_domains: &[String], zone: &Zone) -> AppResult<Filters> {
    let now = now_ms();
    let status = Status::from_parameter("status", &query.status)?;
    let narrow =
        status.is_some_and(|status| status != Status::Active) || !query.tag.trim().is_empty();
    let status = status.map(|status| match status {
        Status::Active => sql!("u.banned = 0 AND u.locked = 0"),
        Status::Banned => sql!("u.banned = 1"),
        Status::Locked => sql!("u.locked = 1"),
        Status::Staff => staff_condition(staff_domains),
        Status::Unverified => sql!("u.unverified = 1"),
    });
    let active = ActiveWithin::from_parameter("active", &query.active)?
        .map(|period| sql!("u.active_at >= ?", active_since(period, now)));
    let joined = JoinedWithin::from_parameter("joined", &query.joined)?
        .map(|period| zone.start_of(first_day(period, zone.day_of(now))))
        .map(|start| sql!("u.ordinal >= ?", ordinal_at(start)));
    let tag = match query.tag.trim() {
        "" => None,
        tag => Some(sql!(
            "u.id IN (SELECT user_id FROM tags WHERE tag = ?)",
            input::tag(tag)?
        )),
    };
    let and = |condition: Sql| sql!("AND").then(condition);
    let conditions: Vec<Sql> = [status, active.clone(), joined, tag]
        .into_iter()
        .flatten()
        .map(and)
        .collect();
    Ok(Filters {
        none: conditions.is_empty(),
        all: Sql::join(conditions, ""),
        activity: active.map(and).unwrap_or_default(),
        narrow,
    })
}
