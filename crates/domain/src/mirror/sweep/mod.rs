//! Walks all of Clerk's users. The first sweep is the backfill.
//!
//! The users are split by sign-up time into `ranges`, which are read at once (`walk`) and stored by
//! one `writer`. Progress is saved with the users, so a sweep resumes after a crash. A mirrored
//! user whom it does not find is only a suspect, who is removed once the walk is complete and Clerk
//! answers 404.

mod pace;
mod ranges;
mod walk;
mod writer;

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::future::{BoxFuture, try_join_all};
use serde::{Deserialize, Serialize};
use staffroom_model::AppResult;
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::sql;
use tokio::sync::mpsc;

pub(super) use ranges::{Cursor, Range};

use super::health::Progress;
use super::pages::{PAGE, Pager, store_with_ids};
use super::{Health, refresh};
use crate::app::AppState;

const DUE_CHECK_GAP: Duration = Duration::from_millis(500);
const RETRY_GAP: Duration = Duration::from_secs(5);
/// How far the walks may be ahead of the writer, beyond the page that each holds.
const QUEUED_STEPS: usize = 2;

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
    // Read anew each time: the command line may be working on the same sweep.
    while let Some(progress) = app.db.state::<Health>().await?.sweep {
        if progress.walked {
            conclude(app, &progress).await?;
        } else {
            advance(app, progress).await?;
        }
    }
    Ok(app.db.state().await?)
}

/// Walks what is left, unless another process saves its progress first.
async fn advance(app: &AppState, saved: Progress) -> AppResult<()> {
    let planned = ranges::plan(app, saved.clone()).await?;
    let (ranges, total) = (planned.ranges.clone(), planned.total);
    let pager = || match ranges.len() {
        1 => Pager::starting_with(PAGE),
        _ => Pager::among_several(),
    };
    let (sender, steps) = mpsc::channel(QUEUED_STEPS);
    let walks: Vec<_> = ranges
        .iter()
        .map(|range| walk::walk(app, pager(), range.clone(), total, sender.clone()))
        .collect();
    drop(sender);
    // The writer ends once the walks do, so what they read before an error is kept.
    let (walked, written) = tokio::join!(
        try_join_all(walks),
        writer::write(app, saved, planned, steps)
    );
    written?;
    walked.map(drop)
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
