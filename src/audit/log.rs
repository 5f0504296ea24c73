//! Commits entries that stand alone. Those that arrive together share one commit.

use tokio::sync::{mpsc, oneshot};

use super::{Entry, append};
use crate::db::{self, Db};
use crate::model::{AppError, AppResult};

const QUEUE: usize = 1_024;
const BATCH: usize = 128;

struct Request {
    entry: Option<Entry>,
    committed: Option<oneshot::Sender<AppResult<()>>>,
}

#[derive(Clone)]
pub struct Log(mpsc::Sender<Request>);

impl Log {
    /// Starts the writer, which ends with the last `Log`.
    pub fn start(db: Db) -> Self {
        let (sender, receiver) = mpsc::channel(QUEUE);
        tokio::spawn(write_batches(db, receiver));
        Self(sender)
    }

    /// Returns once the entry is durable.
    pub async fn record(&self, entry: Entry) -> AppResult<()> {
        self.commit(Some(entry)).await
    }

    /// For refusals: nothing waits on them, and waiting would show in the response time.
    pub fn record_later(&self, entry: Entry) {
        let request = Request {
            entry: Some(entry),
            committed: None,
        };
        if self.0.try_send(request).is_err() {
            tracing::error!("the audit queue is full; a refusal went unrecorded");
        }
    }

    /// Returns once everything queued before it has been tried.
    pub async fn flush(&self) {
        let _ = self.commit(None).await;
    }

    async fn commit(&self, entry: Option<Entry>) -> AppResult<()> {
        let stopped = || AppError::from(sqlx::Error::PoolClosed);
        let (sender, committed) = oneshot::channel();
        let request = Request {
            entry,
            committed: Some(sender),
        };
        self.0.send(request).await.map_err(|_| stopped())?;
        committed.await.map_err(|_| stopped())?
    }
}

async fn write_batches(db: Db, mut queue: mpsc::Receiver<Request>) {
    let mut batch = Vec::new();
    while queue.recv_many(&mut batch, BATCH).await > 0 {
        let entries: Vec<Entry> = batch
            .iter_mut()
            .filter_map(|request| request.entry.take())
            .collect();
        let result = write(&db, &entries).await.map_err(AppError::from);
        for committed in batch.drain(..).filter_map(|request| request.committed) {
            let _ = committed.send(result.clone());
        }
    }
}

async fn write(db: &Db, entries: &[Entry]) -> db::Result<()> {
    if entries.is_empty() {
        return Ok(());
    }
    let mut tx = db.write().await?;
    append(&mut tx, entries).await?;
    tx.commit().await
}
