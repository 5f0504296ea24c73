//! The user list: search, filters, sorting and paging over the mirror.

use super::filters::Filters;
use super::query::{COUNT_CAP, Query};
use super::rows::{known_tags, rows};
use crate::access::{Reading, Staff};
use crate::audit::Entry;
use crate::mirror::fold;
use crate::model::input::MAX_SEARCH_CHARS;
use crate::model::{Action, AppError, AppResult, Page, Sort, UserList, UserQuery};
use crate::paging::Paging;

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
    let (db, viewer) = (reading.db(), staff.viewer());
    let terms = terms(&query.q)?;
    let filters = Filters::read(query, &staff.config().staff_domains, &viewer.zone)?;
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
            known_tags: Vec::new(),
        })
    };
    // The input is sound, so the entry can go to disk while the search runs.
    let (recorded, list, tags) = tokio::join!(reading.record_first(), gather, known_tags(db));
    let list: AppResult<UserList> = recorded.and(list);
    Ok(UserList {
        known_tags: tags?,
        ..list?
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
