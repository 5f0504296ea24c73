//! The user list: search, filters, sorting and paging over the mirror.

use futures::future::BoxFuture;
use staffroom_model::{Action, AppResult, Page, Sort, UserList, UserQuery};
use staffroom_platform::audit::Entry;
use staffroom_platform::db::Db;
use staffroom_platform::paging::Paging;

use crate::access::{ReadContext, Staff};
use crate::rows::{known_tags, user_rows};
use crate::user_search::{COUNT_CAP, Cursor, UserSearch, suggestions};

pub fn list<'a>(staff: &'a Staff, query: &'a UserQuery) -> BoxFuture<'a, AppResult<UserList>> {
    Box::pin(async move {
        let entry = Entry::new(Action::ListUsers)
            .filtered_by(&query.filters())
            .typed("after_cursor", &query.after)
            .typed("before_cursor", &query.before);
        staff.read(entry, |read| find(staff, read, query)).await
    })
}

async fn find(staff: &Staff, read: ReadContext<'_>, query: &UserQuery) -> AppResult<UserList> {
    let db = read.db();
    let matches = UserSearch::read(staff, query)?;
    let sort = matches.sort(query)?;
    let paging = Paging::new(
        &query.after,
        &query.before,
        staff.viewer().preferences.page_size,
    )?;
    let (list, tags) = tokio::join!(gather(staff, db, &matches, sort, paging), known_tags(db));
    Ok(UserList {
        known_tags: tags?,
        ..list?
    })
}

async fn gather(
    staff: &Staff,
    db: &Db,
    matches: &UserSearch,
    sort: Sort,
    paging: Paging<Cursor>,
) -> AppResult<UserList> {
    let mut found = paging.page(Vec::new());
    let mut total = 0;
    let mut is_partial = false;
    for interpretation in matches.interpretations(db).await? {
        (found, total) = matches
            .query(db, &interpretation, sort, paging.clone())
            .await?
            .run()
            .await?;
        if total > 0 {
            is_partial = interpretation.is_partial;
            break;
        }
    }
    Ok(UserList {
        page: Page {
            rows: user_rows(db, staff.config(), &staff.viewer().zone, &found.rows).await?,
            next: found.next,
            previous: found.previous,
        },
        total: total.min(COUNT_CAP),
        total_is_capped: total > COUNT_CAP || is_partial,
        // A near miss would tell a masked role how close their guess is.
        near: if total == 0 && staff.mask().is_none() {
            suggestions(db, matches).await?
        } else {
            Vec::new()
        },
        known_tags: Vec::new(),
    })
}
