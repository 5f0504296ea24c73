//! Reads one range from Clerk, and tells the writer what differs from the mirror.

use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::clerk::{self, CallPriority};
use staffroom_platform::clock::LATEST_TIME;
use staffroom_platform::db::{self, Sql};
use staffroom_platform::sql;
use tokio::sync::mpsc::Sender;

use super::Range;
use super::writer::{Passed, Step};
use crate::app::AppState;
use crate::mirror::ordinal_at;
use crate::mirror::pages::{Fetched, Page, Pager};

/// Walks `range` to its end, or until the writer stops. `total` is Clerk's count of all users.
pub(super) async fn walk(
    app: &AppState,
    mut pager: Pager,
    mut range: Range,
    total: u64,
    steps: Sender<Step>,
) -> AppResult<()> {
    loop {
        let fetched = next_page(app, &mut pager, &range).await?;
        let (seen, steps) = (fetched.seen, &steps);
        let pass_on = |users| async move {
            // A writer that has stopped is noticed at the end of the page.
            let _ = steps.send(Step::Changed(users, seen)).await;
            Ok(())
        };
        let page = fetched.changes(app, pass_on).await?;
        let passed = pass(app, &range, page, total).await?;
        let is_finished = passed.is_finished;
        range = passed.range.clone();
        if steps.send(Step::Passed(passed)).await.is_err() || is_finished {
            return Ok(());
        }
    }
}

async fn next_page(app: &AppState, pager: &mut Pager, range: &Range) -> clerk::Result<Fetched> {
    let before = |end| {
        [
            vec![("order_by", "-created_at".to_owned())],
            range.filters(end),
        ]
        .concat()
    };
    let mut query = before(range.end);
    let Some((id, created_at)) = &range.cursor else {
        return pager.fetch(app, &query).await;
    };
    query.push(("starting_after", id.clone()));
    let is_gone = async || {
        let user = app.clerk.user(CallPriority::Background, id).await;
        user.map(|user| user.is_none())
    };
    match pager.fetch(app, &query).await {
        Ok(page) if !page.is_empty() || !is_gone().await? => Ok(page),
        // The cursor's user is gone. Going by time repeats a few users and skips none.
        Ok(_)
        | Err(
            clerk::Error::NotFound
            | clerk::Error::Refused {
                status: 400 | 422, ..
            },
        ) => {
            pager
                .fetch(app, &before(Some(created_at.saturating_add(1))))
                .await
        }
        Err(error) => Err(error),
    }
}

/// Works out where `page` leaves the walk that had come as far as `from`.
async fn pass(app: &AppState, from: &Range, page: Page, total: u64) -> AppResult<Passed> {
    let last = page
        .users
        .last()
        .map(|user| (user.id.clone(), user.created_at));
    let (listed, unreadable) = (page.size() as u64, page.unreadable.len() as u64);
    let range = Range {
        cursor: last.or(from.cursor.clone()),
        unreadable: from.unreadable + unreadable,
        ..*from
    };
    for id in &page.unreadable {
        tracing::warn!(user_id = id, "Clerk's record of this user cannot be read");
    }
    let is_finished = page.is_last && is_the_end(app, &range, total).await?;
    if !is_finished && range.cursor == from.cursor {
        let message = "Clerk's list of users stopped early, so the sweep removed nobody.";
        return Err(AppError::new(ErrorCode::ClerkUnavailable, message));
    }
    let lowest = range.reached().filter(|_| !is_finished).max(range.start);
    let ordinals = lowest.map_or(0, ordinal_at)..from.reached().map_or(i64::MAX, ordinal_at);
    let mut met = page.unreadable;
    met.extend(page.users.into_iter().map(|user| user.id));
    Ok(Passed {
        suspects: suspects(app, ordinals, &met).await?,
        range,
        is_finished,
        listed,
        unreadable,
    })
}

/// Confirms that a short page was the range's last, by asking Clerk to count the older users.
async fn is_the_end(app: &AppState, range: &Range, total: u64) -> AppResult<bool> {
    let Some(reached) = range.reached().or(range.start.map(|_| LATEST_TIME)) else {
        let mirrored = app.db.first(sql!("SELECT id FROM users LIMIT 1")).await?;
        return Ok(mirrored.is_none() && total <= range.unreadable);
    };
    let older = range.filters(Some(reached.saturating_sub(1)));
    Ok(app
        .clerk
        .count_users(CallPriority::Background, &older)
        .await?
        <= range.unreadable)
}

/// The statements that mark as suspects the mirrored users with these ordinals, and clear those
/// `met`. Usually there are none, and then the page needs no write.
async fn suspects(
    app: &AppState,
    ordinals: std::ops::Range<i64>,
    met: &[String],
) -> db::Result<Vec<Sql>> {
    let unmet = sql!(
        "SELECT id FROM users WHERE ordinal >= ? AND ordinal < ?",
        ordinals.start,
        ordinals.end
    )
    .then(sql!("AND id NOT").among(met.iter().map(String::as_str).chain([""])));
    let any = unmet
        .clone()
        .then(sql!("UNION ALL SELECT id FROM sweep_suspects LIMIT 1"));
    if app.db.first(any).await?.is_none() {
        return Ok(Vec::new());
    }
    Ok(vec![
        sql!("INSERT INTO sweep_suspects (id)")
            .then(unmet)
            .then(sql!("ON CONFLICT DO NOTHING")),
        sql!("DELETE FROM sweep_suspects WHERE id").among(met),
    ])
}
