//! The user list: search, filters, sorting and paging over the mirror.

use super::periods::{active_since, first_day};
use super::rows::{known_tags, rows};
use crate::access::Staff;
use crate::audit::Entry;
use crate::clock::{Zone, now_ms};
use crate::db::search::Search;
use crate::db::{self, Db, Row, Sql};
use crate::mirror::{self, fold, ordinal_at, staff_condition};
use crate::model::input::{self, MAX_SEARCH_CHARS};
use crate::model::{
    Action, ActiveWithin, AppError, AppResult, JoinedWithin, Page, Sort, Status, UserList,
    UserQuery,
};
use crate::paging::{Paging, bad_cursor};
use crate::sql;

const COUNT_CAP: u64 = 10_000;
const MAX_TERMS: usize = 16;

/// The value sorted by, and the ordinal that breaks ties.
type Cursor = (Key, i64);

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
enum Key {
    None,
    Number(i64),
    Text(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    SignUp,
    Number(&'static str),
    Text(&'static str),
}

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
        .read(entry, |reading| find(staff, reading.db(), query))
        .await
}

async fn find(staff: &Staff, db: &Db, query: &UserQuery) -> AppResult<UserList> {
    let viewer = staff.viewer().await?;
    let terms = terms(&query.q)?;
    let filters = filters(query, &staff.config().staff_domains, &viewer.zone)?;
    let (column, descending) =
        order(Sort::from_parameter("sort", &query.sort)?.unwrap_or(Sort::Newest));
    let paging = Paging::new(&query.after, &query.before, viewer.preferences.page_size)?;

    let count = sql!("SELECT COUNT(*) FROM (SELECT 1")
        .then(db.search(&terms).source)
        .then(filters.clone())
        .then(sql!("LIMIT ?) AS counted", COUNT_CAP as i64 + 1));
    let total = db.count(count).await?;
    let total_is_capped = total > COUNT_CAP;
    let search = if total_is_capped && column != Column::SignUp {
        db.scan(&terms)
    } else {
        db.search(&terms)
    };
    let found = match total {
        0 => Vec::new(),
        _ => {
            db.all(select(search, filters, column, descending, &paging)?)
                .await?
        }
    };
    let keyed = found
        .iter()
        .map(|row| Ok((cursor(row, column)?, mirror::profile(row)?)));
    let Page {
        rows: users,
        next,
        previous,
    } = paging.page(keyed.collect::<db::Result<_>>()?);
    Ok(UserList {
        page: Page {
            rows: rows(db, staff.config(), &viewer.zone, &users).await?,
            next,
            previous,
        },
        total: total.min(COUNT_CAP),
        total_is_capped,
        known_tags: known_tags(db).await?,
    })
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

/// Conditions on `users u`, each starting with `AND`.
fn filters(query: &UserQuery, staff_domains: &[String], zone: &Zone) -> AppResult<Sql> {
    let now = now_ms();
    let status = Status::from_parameter("status", &query.status)?.map(|status| match status {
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
    let conditions = [status, active, joined, tag].into_iter().flatten();
    Ok(Sql::join(
        conditions.map(|condition| sql!("AND").then(condition)),
        "",
    ))
}

/// The column, and whether it descends.
fn order(sort: Sort) -> (Column, bool) {
    let column = match sort {
        Sort::Newest | Sort::Oldest => Column::SignUp,
        Sort::Name | Sort::NameReversed => Column::Text("u.name_key"),
        Sort::Email | Sort::EmailReversed => Column::Text("u.email_key"),
        Sort::RecentlyActive | Sort::LeastActive => Column::Number("u.active_at"),
    };
    (column, sort.name().starts_with('-'))
}

fn select(
    search: Search,
    filters: Sql,
    column: Column,
    descending: bool,
    paging: &Paging<Cursor>,
) -> AppResult<Sql> {
    let keys = match column {
        Column::SignUp => vec![search.ordinal],
        Column::Number(name) | Column::Text(name) => vec![name, "u.ordinal"],
    };
    let (comparison, direction) = paging.walk(descending);
    let mut select = sql!("SELECT u.ordinal, u.profile,")
        .then(sql!(keys[0]))
        .then(sql!("AS sort_key"))
        .then(search.source)
        .then(filters);
    if let Some((key, ordinal)) = &paging.cursor {
        let position = match (column, key) {
            (Column::SignUp, Key::None) => sql!("?", *ordinal),
            (Column::Number(_), Key::Number(number)) => sql!("(?, ?)", *number, *ordinal),
            (Column::Text(_), Key::Text(text)) => sql!("(?, ?)", text, *ordinal),
            _ => return Err(bad_cursor()),
        };
        let own = Sql::join(keys.iter().map(|key| sql!(key)), ",");
        select.push(
            sql!("AND (")
                .then(own)
                .then(sql!(")"))
                .then(sql!(comparison))
                .then(position),
        );
    }
    let ordering = Sql::join(keys.iter().map(|key| sql!(key).then(sql!(direction))), ",");
    Ok(select
        .then(sql!("ORDER BY"))
        .then(ordering)
        .then(paging.limit()))
}

fn cursor(row: &Row, column: Column) -> db::Result<Cursor> {
    let key = match column {
        Column::SignUp => Key::None,
        Column::Number(_) => Key::Number(row.get("sort_key")?),
        Column::Text(_) => Key::Text(row.get("sort_key")?),
    };
    Ok((key, row.get("ordinal")?))
}
