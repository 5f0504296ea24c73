//! Connections for reading.
//!
//! sqlx's pool tests a connection each time it is returned, which costs as much as a small query.
//! So a connection whose query succeeded is kept here instead, and the latest is reused first.

use std::sync::Arc;

use parking_lot::Mutex;
use sqlx::pool::PoolConnection;
use sqlx::{Connection, Database, Pool, Result};
use tokio::sync::{Semaphore, SemaphorePermit};

pub const READERS: u32 = 8;

pub struct Readers<DB: Database> {
    pub pool: Pool<DB>,
    kept: Mutex<Vec<PoolConnection<DB>>>,
    places: Semaphore,
}

pub struct Reader<'a, DB: Database> {
    pub connection: PoolConnection<DB>,
    readers: &'a Readers<DB>,
    _place: SemaphorePermit<'a>,
}

impl<DB: Database> Readers<DB> {
    pub fn new(pool: Pool<DB>) -> Arc<Self> {
        Arc::new(Self {
            pool,
            kept: Mutex::default(),
            places: Semaphore::new(READERS as usize),
        })
    }

    pub async fn take(&self) -> Result<Reader<'_, DB>> {
        let patience = self.pool.options().get_acquire_timeout();
        let Ok(Ok(place)) = tokio::time::timeout(patience, self.places.acquire()).await else {
            return Err(sqlx::Error::PoolTimedOut);
        };
        let kept = self.kept.lock().pop();
        Ok(Reader {
            connection: match kept {
                Some(connection) => connection,
                None => self.pool.acquire().await?,
            },
            readers: self,
            _place: place,
        })
    }

    pub async fn close(&self) {
        let closed = self.pool.close();
        self.kept.lock().clear();
        closed.await;
    }
}

impl<DB: Database> Reader<'_, DB> {
    pub fn keep(self) {
        let mut kept = self.readers.kept.lock();
        if !self.readers.pool.is_closed() {
            kept.push(self.connection);
        }
    }

    /// Whether the connection is lost; call it after an error. If so, the kept connections are
    /// discarded, as the server will have dropped them too.
    pub async fn was_cut_off(mut self) -> bool {
        let is_cut_off = self.connection.ping().await.is_err();
        if is_cut_off {
            self.readers.kept.lock().clear();
        }
        is_cut_off
    }
}
