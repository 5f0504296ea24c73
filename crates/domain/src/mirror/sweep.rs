//! Walks all of Clerk's users, newest first. The first sweep is the backfill.
//!
//! Progress is saved with each page, so a sweep resumes after a crash. A mirrored user whom it does
//! not find is only a suspect, who is removed once the walk is complete and Clerk answers 404.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::future::BoxFuture;
use serde::{Deserialize, Serialize};
use staffroom_model::{AppError, AppResult, ErrorCode, Topic};
use staffroom_platform::changes::publish;
use staffroom_platform::clerk::{self, CallPriority};
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::sql;

use super::health::Progress;
use super::pages::{Fetched, PAGE, Pager, store_with_ids};
use super::{Health, ordinal_at, refresh};
use crate::app::AppState;

const DUE_CHECK_GAP: Duration = Duration::from_millis(500);
const RETRY_GAP: Duration = Duration::from_secs(5);
const ANNOUNCE_GAP: Duration = Duration::from_secs(1);

/// Whether another sweep is to follow the one under way.
#[derive(Default, Serialize, Deserialize)]
struct SweepAgain(bool);

impl State for SweepAgain {
    const NAME: &'static str = "sweep_again";
}

/// Asks for every user to be read from now on. A sweep under way has passed some already, so
/// another follows it.
pub async fn request_sweep(tx: &mut Tx) -> db::Result<()> {
    if tx.state::<Health>().await?.sweep.is_some() {
        tx.update_state(|again: &mut SweepAgain| again.0 = true)
            .await?;
    }
    begin_sweep(tx).await
}

/// Marks a sweep as under way, unless one is.
async fn begin_sweep(tx: &mut Tx) -> db::Result<()> {
    Health::announce(tx, |health| {
        health.sweep.get_or_insert_default();
    })
    .await
}

/// Sweeps when one is due, unfinished or requested, by any process. Never returns.
pub async fn keep_sweeping(app: Arc<AppState>) {
    let interval_ms = app.config.sweep_interval.as_millis() as i64;
    let is_due = async || {
        let health: Health = app.db.state().await.unwrap_or_default();
        health.sweep.is_some()
            || health
                .last_sweep
                .is_none_or(|time| now_ms() - time >= interval_ms)
    };
    if !is_due().await {
        tracing::info!("the last sweep finished recently enough");
    }
    loop {
        let failed = if is_due().await {
            sweep(&app).await.is_err()
        } else {
            compact_once(&app).await.is_err()
        };
        tokio::time::sleep(if failed { RETRY_GAP } else { DUE_CHECK_GAP }).await;
    }
}

/// Whether the search index has been merged since the backfill.
#[derive(Default, Serialize, Deserialize)]
struct Compacted(bool);

impl State for Compacted {
    const NAME: &'static str = "search_compacted";
}

/// Merges the search index for a few seconds. If staff are active it does only one step, as they
/// wait for the same write lock.
async fn compact_once(app: &AppState) -> db::Result<()> {
    if app.db.state::<Compacted>().await?.0 {
        return Ok(());
    }
    let started = Instant::now();
    while app.db.compact_search().await? {
        if app.audit.is_in_use() || started.elapsed() > RETRY_GAP {
            return Ok(());
        }
    }
    let mut tx = app.db.write().await?;
    tx.update_state(|done: &mut Compacted| done.0 = true)
        .await?;
    tx.commit().await
}

/// Starts a sweep, or resumes one, and finishes it.
pub fn sweep(app: &AppState) -> BoxFuture<'_, AppResult<Health>> {
    Box::pin(async move {
        let result = run(app).await;
        if let Err(error) = &result {
            tracing::warn!(%error, "sweep interrupted");
            let mut tx = app.db.write().await?;
            Health::announce(&mut tx, |health| {
                health.sweep_error = Some(error.message.clone())
            })
            .await?;
            tx.commit().await?;
        }
        result
    })
}

async fn run(app: &AppState) -> AppResult<Health> {
    let mut tx = app.db.write().await?;
    begin_sweep(&mut tx).await?;
    tx.commit().await?;
    let mut pager = Pager::starting_with(PAGE);
    let mut announced: Option<Instant> = None;
    // Read anew each time: the command line may be working on the same sweep.
    while let Some(progress) = app.db.state::<Health>().await?.sweep {
        if progress.walked {
            conclude(app, &progress).await?;
            continue;
        }
        let announce = announced.is_none_or(|at| at.elapsed() >= ANNOUNCE_GAP);
        announced = if announce {
            Some(Instant::now())
        } else {
            announced
        };
        advance(app, &mut pager, progress, announce).await?;
    }
    Ok(app.db.state().await?)
}

async fn advance(
    app: &AppState,
    pager: &mut Pager,
    from: Progress,
    announce: bool,
) -> AppResult<()> {
    let mut to = from.clone();
    if from.cursor.is_none() {
        to.total = app.clerk.count_users(CallPriority::Background, &[]).await?;
    }
    let page = next_page(app, pager, from.cursor.as_ref())
        .await?
        .store(app)
        .await?;
    to.done += page.size() as u64;
    to.unreadable += page.unreadable.len() as u64;
    to.cursor = page
        .users
        .last()
        .map(|user| (user.id.clone(), user.created_at))
        .or(to.cursor);
    for id in &page.unreadable {
        tracing::warn!(user_id = id, "Clerk's record of this user cannot be read");
    }
    to.walked = page.is_last && is_the_end(app, &to).await?;
    if !to.walked && to.cursor == from.cursor {
        let message = "Clerk's list of users stopped early, so the sweep removed nobody.";
        return Err(AppError::new(ErrorCode::ClerkUnavailable, message));
    }
    let mut met = page.unreadable;
    met.extend(page.users.iter().map(|user| user.id.clone()));

    let mut tx = app.db.write().await?;
    if tx.state::<Health>().await?.sweep.as_ref() != Some(&from) {
        return Ok(());
    }
    note_suspects(&mut tx, &from, &to, &met).await?;
    tx.update_state(|health: &mut Health| (health.sweep, health.sweep_error) = (Some(to), None))
        .await?;
    if announce {
        publish(&mut tx, Topic::Mirror, &[]).await?;
    }
    Ok(tx.commit().await?)
}

async fn next_page(
    app: &AppState,
    pager: &mut Pager,
    cursor: Option<&(String, i64)>,
) -> clerk::Result<Fetched> {
    let order = || ("order_by", "-created_at".to_owned());
    let Some((id, created_at)) = cursor else {
        return pager.fetch(app, &[order()]).await;
    };
    let by_id = [order(), ("starting_after", id.clone())];
    match pager.fetch(app, &by_id).await {
        Ok(page) if !page.is_empty() => Ok(page),
        // The cursor's user may be gone. Going by time repeats a few users and skips none.
        Ok(_)
        | Err(
            clerk::Error::NotFound
            | clerk::Error::Refused {
                status: 400 | 422, ..
            },
        ) => {
            let before = created_at.saturating_add(1).to_string();
            pager
                .fetch(app, &[order(), ("created_at_before", before)])
                .await
        }
        Err(error) => Err(error),
    }
}

/// Confirms that a short page was the last, by asking Clerk to count the older users.
async fn is_the_end(app: &AppState, progress: &Progress) -> AppResult<bool> {
    let Some((_, created_at)) = progress.cursor else {
        let mirrored = app.db.first(sql!("SELECT id FROM users LIMIT 1")).await?;
        return Ok(mirrored.is_none() && progress.total <= progress.done);
    };
    let older = [(
        "created_at_before",
        created_at.saturating_sub(1).to_string(),
    )];
    Ok(app
        .clerk
        .count_users(CallPriority::Background, &older)
        .await?
        <= progress.unreadable)
}

/// Marks as suspects the mirrored users in this page's range of sign-up times, except those `met`.
async fn note_suspects(
    tx: &mut Tx,
    from: &Progress,
    to: &Progress,
    met: &[String],
) -> db::Result<()> {
    let bound = |progress: &Progress| progress.cursor.as_ref().map(|(_, time)| ordinal_at(*time));
    let lowest = bound(to).filter(|_| !to.walked).unwrap_or(0);
    let passed = sql!(
        "INSERT INTO sweep_suspects (id) SELECT id FROM users WHERE ordinal >= ? AND ordinal < ?",
        lowest,
        bound(from).unwrap_or(i64::MAX),
    );
    let unmet = sql!("AND id NOT").among(met.iter().map(String::as_str).chain([""]));
    tx.execute(passed.then(unmet).then(sql!("ON CONFLICT DO NOTHING")))
        .await?;
    tx.execute(sql!("DELETE FROM sweep_suspects WHERE id").among(met))
        .await
        .map(drop)
}

async fn conclude(app: &AppState, progress: &Progress) -> AppResult<()> {
    let mut removed: u64 = 0;
    loop {
        let suspects = app
            .db
            .texts(sql!("SELECT id FROM sweep_suspects LIMIT 100"))
            .await?;
        if suspects.is_empty() {
            break;
        }
        let alive = store_with_ids(app, &suspects).await?;
        for id in suspects.iter().filter(|id| !alive.contains(id)) {
            removed += u64::from(refresh(app, CallPriority::Background, id).await?.is_none());
        }
        app.db
            .execute(sql!("DELETE FROM sweep_suspects WHERE id").among(&suspects))
            .await?;
    }
    let mut tx = app.db.write().await?;
    // Another process may have concluded this sweep, and begun the next.
    if tx.state::<Health>().await?.sweep.as_ref() != Some(progress) {
        return Ok(());
    }
    let SweepAgain(again) = tx.state().await?;
    tx.update_state(|again: &mut SweepAgain| again.0 = false)
        .await?;
    Health::announce(&mut tx, |health| {
        health.sweep = again.then(Progress::default);
        health.sweep_error = None;
        (health.filled, health.last_sweep) = (true, Some(now_ms()));
        health.unreadable = progress.unreadable;
    })
    .await?;
    tx.commit().await?;
    tracing::info!(
        listed = progress.done,
        removed,
        unreadable = progress.unreadable,
        "sweep finished"
    );
    Ok(())
}
