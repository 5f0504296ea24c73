//! A few cheap calls that pick up new, changed and active users between sweeps.

use std::sync::Arc;

use super::sweep::{PAGE, request_sweep, store_in_parts};
use super::{Health, Seen, counts, flag_holders};
use crate::app::App;
use crate::changes::publish;
use crate::clerk::{Lane, User};
use crate::clock::{DAY_MS, now_ms};
use crate::model::{AppResult, Topic};

/// Covers the difference between Clerk's clock and ours, and writes that commit late.
const OVERLAP_MS: i64 = 60_000;
const FIRST_PAGE: usize = 25;
/// Deep offsets are slow at Clerk, so beyond this a sweep takes over.
const DEEPEST_OFFSET: usize = 5_000;
/// More active users than fit on a page are fetched only every so many polls.
const POLLS_PER_LONG_PASS: u64 = 20;

/// Never returns.
pub async fn keep_polling(app: Arc<App>) {
    let mut announced = None;
    for round in 0_u64.. {
        let result = poll(&app, round.is_multiple_of(POLLS_PER_LONG_PASS)).await;
        let error = result.err().map(|error| error.message);
        // A database that cannot take the report has logged that itself.
        let _ = report(&app, error, &mut announced).await;
        tokio::time::sleep(app.config.poll_interval).await;
    }
}

/// Tells open pages only when the mirror turns failing, stale or well.
async fn report(
    app: &App,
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

pub async fn poll(app: &App, thorough: bool) -> AppResult<()> {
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
    if health.filled {
        active(app, thorough).await?;
    }
    let mut tx = app.db.write().await?;
    tx.update_state(|health: &mut Health| health.last_poll = Some(started))
        .await?;
    Ok(tx.commit().await?)
}

/// Reads down an order by time until it is past `since`.
async fn latest(
    app: &App,
    order: &[(&str, String)],
    since: i64,
    time: fn(&User) -> Option<i64>,
) -> AppResult<()> {
    let (mut offset, mut limit) = (0, FIRST_PAGE);
    while offset < DEEPEST_OFFSET {
        let query = [
            order,
            &[("limit", limit.to_string()), ("offset", offset.to_string())],
        ]
        .concat();
        let seen = Seen::reading_now();
        let page = app.clerk.users(Lane::Background, &query).await?;
        let is_past = page.size() < limit || page.users.iter().any(|user| time(user) < Some(since));
        store_in_parts(app, page.users, seen).await?;
        if is_past {
            return Ok(());
        }
        (offset, limit) = (offset + limit, PAGE);
    }
    let mut tx = app.db.write().await?;
    request_sweep(&mut tx).await?;
    Ok(tx.commit().await?)
}

/// A flag or a ban may change without moving `updated_at`, and for staff that cannot wait.
async fn staff(app: &App) -> AppResult<()> {
    let ids: Vec<String> = flag_holders(&app.db)
        .await?
        .into_iter()
        .map(|user| user.id)
        .collect();
    let seen = Seen::reading_now();
    let users = app.clerk.users_with_ids(Lane::Background, &ids).await?;
    Ok(store_in_parts(app, users, seen).await?)
}

/// Activity is by the day, so it has no order to read down. Differing counts reveal it.
async fn active(app: &App, thorough: bool) -> AppResult<()> {
    let today = now_ms() / DAY_MS * DAY_MS;
    let filter = ("last_active_at_after", (today - 1).to_string());
    let at_clerk = app
        .clerk
        .count_users(Lane::Background, std::slice::from_ref(&filter))
        .await?;
    let mirrored = counts::active_since(&app.db, today).await?;
    if at_clerk == mirrored || at_clerk > PAGE as u64 && !thorough {
        return Ok(());
    }
    let mut cursor = None;
    loop {
        let mut query = vec![filter.clone(), ("limit", PAGE.to_string())];
        query.extend(cursor.take().map(|id| ("starting_after", id)));
        let seen = Seen::reading_now();
        let page = app.clerk.users(Lane::Background, &query).await?;
        cursor = page
            .users
            .last()
            .filter(|_| page.size() == PAGE)
            .map(|user| user.id.clone());
        store_in_parts(app, page.users, seen).await?;
        if cursor.is_none() {
            return Ok(());
        }
    }
}
