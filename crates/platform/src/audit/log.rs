//! Commits entries that are part of no other transaction. Concurrent ones share one commit.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Instant;

use staffroom_model::{AppError, AppResult};
use tokio::sync::{mpsc, oneshot};

use super::{Entry, append};
use crate::clock::now_ms;
use crate::db::{self, Db};
use crate::metrics::METRICS;

const QUEUE: usize = 1_024;
const BATCH: usize = 128;
const IN_USE_MS: i64 = 500;

struct QueuedEntry {
    entry: Option<Entry>,
    committed: Option<oneshot::Sender<AppResult<()>>>,
}

/// A handle on the background task that writes audit entries in batches.
#[derive(Clone)]
pub struct Log {
    queue: mpsc::Sender<QueuedEntry>,
    /// When somebody last waited for an entry, in Unix ms.
    last_awaited: Arc<AtomicI64>,
}

impl Log {
    /// Starts the writer task, which ends when the last `Log` is dropped.
    pub fn start(db: Db) -> Self {
        let (sender, receiver) = mpsc::channel(QUEUE);
        tokio::spawn(write_batches(db, receiver));
        Self {
            queue: sender,
            last_awaited: Arc::default(),
        }
    }

    /// Writes an entry, and returns once it is durable.
    pub async fn record(&self, entry: impl Into<Entry>) -> AppResult<()> {
        self.last_awaited.store(now_ms(), Ordering::Relaxed);
        self.commit(Some(entry.into())).await
    }

    /// Whether an entry was awaited in the last half second, so that another is likely soon.
    pub fn is_in_use(&self) -> bool {
        now_ms() - self.last_awaited.load(Ordering::Relaxed) < IN_USE_MS
    }

    /// Queues an entry without waiting. Refusals use it, as a wait would show in the response time.
    pub fn record_later(&self, entry: impl Into<Entry>) {
        let request = QueuedEntry {
            entry: Some(entry.into()),
            committed: None,
        };
        if self.queue.try_send(request).is_err() {
            tracing::error!("the audit queue is full; a refusal went unrecorded");
        }
    }

    /// Waits until a write has been attempted for every entry queued so far.
    pub async fn flush(&self) {
        let _ = self.commit(None).await;
    }

    async fn commit(&self, entry: Option<Entry>) -> AppResult<()> {
        let stopped = || AppError::from(sqlx::Error::PoolClosed);
        let (sender, committed) = oneshot::channel();
        let request = QueuedEntry {
            entry,
            committed: Some(sender),
        };
        self.queue.send(request).await.map_err(|_| stopped())?;
        committed.await.map_err(|_| stopped())?
    }
}

async fn write_batches(db: Db, mut queue: mpsc::Receiver<QueuedEntry>) {
    let mut batch = Vec::new();
    while queue.recv_many(&mut batch, BATCH).await > 0 {
        let entries: Vec<Entry> = batch
            .iter()
            .filter_map(|request| request.entry.clone())
            .collect();
        let result = write(&db, &entries).await.map_err(AppError::from);
        // Nobody is told when an unawaited entry fails, so it stays for the next batch.
        batch.retain_mut(|request| match request.committed.take() {
            Some(committed) => {
                let _ = committed.send(result.clone());
                false
            }
            None => result.is_err(),
        });
        if batch.len() > QUEUE {
            let lost = batch.len() - QUEUE;
            tracing::error!(
                lost,
                "refusals were dropped, as the audit log cannot be written"
            );
            batch.truncate(QUEUE);
        }
    }
}

async fn write(db: &Db, entries: &[Entry]) -> db::Result<()> {
    if entries.is_empty() {
        return Ok(());
    }
    let started = Instant::now();
    let mut tx = db.write().await?;
    append(&mut tx, entries).await?;
    tx.commit().await?;
    METRICS
        .audit_commit_seconds
        .observe(started.elapsed().as_secs_f64());
    Ok(())
}
