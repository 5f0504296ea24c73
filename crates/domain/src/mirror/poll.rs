//! A few cheap calls that pick up new, changed and active users between sweeps.

use std::sync::Arc;

use futures::future::BoxFuture;
use staffroom_model::{AppResult, Topic};
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::{DAY_MS, now_ms};
use staffroom_platform::sql;
use tokio::sync::watch;

use super::pages::{ListedUser, PAGE, Pager, store_with_ids};
use super::sweep::request_sweep;
use super::{Health, counts};
use crate::app::AppState;

/// Covers the difference between Clerk's clock and ours, and writes that commit late.
const OVERLAP_MS: i64 = 60_000;
const FIRST_PAGE: usize = 25;
/// Deep offsets are slow at Clerk, so beyond this a sweep takes over.
const DEEPEST_OFFSET: usize = 5_000;
/// More active users than fit on a page are fetched only every so many polls.
const POLLS_PER_LONG_PASS: u64 = 20;

/// Polls Clerk, and never returns. Activity has its own loop, as one pass over it can take minutes.
pub fn keep_polling(app: Arc<AppState>) -> BoxFuture<'static, ()> {
    Box::pin(async move {
        let activity_error = watch::Sender::new(None);
        let changes = async {
            let mut announced = None;
            loop {
                let error = changed(&app).await.err().map(|error| error.message);
                let error = error.or_else(|| activity_error.borrow().clone());
                // A database that cannot take the report has logged that itself.
                let _ = report(&app, error, &mut announced).await;
                tokio::time::sleep(app.config.poll_interval).await;
            }
        };
        let activity = async {
            for round in 0_u64.. {
                let result = active(&app, round.is_multiple_of(POLLS_PER_LONG_PASS)).await;
                activity_error.send_replace(result.err().map(|error| error.message));
                tokio::time::sleep(app.config.poll_interval).await;
            }
        };
        let ((), ()) = tokio::join!(changes, activity);
    })
}

/// Saves a poll's result. Open pages are told only when the mirror turns failing, stale or healthy.
async fn report(
    app: &AppState,
    error: Option<String>,
    announced: &mut Option<(bool, bool)>,
) -> AppResult<()> {
    let mut tx = app.db.write().await?;
    tx.update_state(|health: &mut Health| health.poll_error = error)
        .await?;
    let health: Health = tx.state().await?;
    let condition = Some((health.poll_error.is_some(), health.is_stale(&app.config)));
    if condition != *announced {
        publish(&mut tx, Topic::Mirror, &[]).await?;
    }
    tx.commit().await?;
    *announced = condition;
    Ok(())
}

pub async fn poll(app: &AppState, thorough: bool) -> AppResult<()> {
    changed(app).await?;
    active(app, thorough).await
}

/// Fetches the users who are new, updated or newly signed in, and the staff.
async fn changed(app: &AppState) -> AppResult<()> {
    let started = now_ms();
    let health: Health = app.db.state().await?;
    let since = health.last_poll.unwrap_or(started).min(started) - OVERLAP_MS;
    latest(
        app,
        &[("order_by", "-updated_at".to_owned())],
        since,
        |user| Some(user.updated_at),
    )
    .await?;
    let signed_in = [
        ("order_by", "-last_sign_in_at".to_owned()),
        ("last_sign_in_at_after", since.to_string()),
    ];
    latest(app, &signed_in, since, |user| user.last_sign_in_at).await?;
    staff(app).await?;
    let mut tx = app.db.write().await?;
    tx.update_state(|health: &mut Health| health.last_poll = Some(started))
        .await?;
    Ok(tx.commit().await?)
}

/// Stores users, newest first in the given order, until it reaches one older than `since`.
async fn latest(
    app: &AppState,
    order: &[(&str, String)],
    since: i64,
    time: fn(&ListedUser) -> Option<i64>,
) -> AppResult<()> {
    let mut pager = Pager::starting_with(FIRST_PAGE);
    let mut offset = 0;
    while offset < DEEPEST_OFFSET {
        let query = [order, &[("offset", offset.to_string())]].concat();
        let page = pager.fetch(app, &query).await?.store(app).await?;
        if page.is_last || page.users.iter().any(|user| time(user) < Some(since)) {
            return Ok(());
        }
        offset += page.size();
    }
    let mut tx = app.db.write().await?;
    request_sweep(&mut tx).await?;
    Ok(tx.commit().await?)
}

/// Refreshes every flag holder. A flag or a ban may change without moving `updated_at`, and for
/// staff that cannot wait for a sweep.
async fn staff(app: &AppState) -> AppResult<()> {
    let ids = app
        .db
        .texts(sql!("SELECT id FROM users WHERE flagged = 1"))
        .await?;
    store_with_ids(app, &ids).await.map(drop)
}

/// Fetches today's active users if Clerk's count of them differs from the mirror's. Clerk promises
/// activity only by the day, so it cannot be read newest first.
async fn active(app: &AppState, thorough: bool) -> AppResult<()> {
    if !app.db.state::<Health>().await?.filled {
        return Ok(());
    }
    let today = now_ms() / DAY_MS * DAY_MS;
    let filter = ("last_active_at_after", (today - 1).to_string());
    let at_clerk = app
        .clerk
        .count_users(CallPriority::Background, std::slice::from_ref(&filter))
        .await?;
    let mirrored = counts::active_since(&app.db, today).await?;
    if at_clerk == mirrored || at_clerk > PAGE as u64 && !thorough {
        return Ok(());
    }
    let mut pager = Pager::starting_with(PAGE);
    let mut query = vec![filter.clone()];
    loop {
        let mut page = pager.fetch(app, &query).await?.store(app).await?;
        let Some(last) = page.users.pop().filter(|_| !page.is_last) else {
            return Ok(());
        };
        query = vec![filter.clone(), ("starting_after", last.id)];
    }
}
