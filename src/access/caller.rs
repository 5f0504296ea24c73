//! The audit wrappers for reads and for local changes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Visit;
use crate::app::App;
use crate::audit::{self, Actor, Entry};
use crate::config::Config;
use crate::db::{Db, Tx};
use crate::model::{AppError, AppResult};

/// A staff member or the operator, in whose name things are recorded.
pub struct Caller {
    pub(super) app: Arc<App>,
    pub(super) actor: Actor,
    pub(super) visit: Option<Arc<Visit>>,
}

/// What a read may use.
#[derive(Clone)]
pub struct Reading<'a> {
    caller: &'a Caller,
    entry: Arc<(Entry, AtomicBool)>,
}

impl<'a> Reading<'a> {
    pub fn db(&self) -> &'a Db {
        &self.caller.app.db
    }

    /// Commits the entry now, which is the price of calling Clerk.
    pub async fn record_first(&self) -> AppResult<&'a Arc<App>> {
        let (entry, recorded) = &*self.entry;
        if !recorded.load(Ordering::Relaxed) {
            self.caller.record(entry.clone()).await?;
            recorded.store(true, Ordering::Relaxed);
        }
        Ok(&self.caller.app)
    }
}

impl Caller {
    pub fn operator(app: &Arc<App>) -> Self {
        Self {
            app: app.clone(),
            actor: Actor::operator(),
            visit: None,
        }
    }

    pub(super) fn visiting(app: &Arc<App>, visit: &Arc<Visit>, email: Option<&str>) -> Self {
        Self {
            app: app.clone(),
            actor: visit.actor(email),
            visit: Some(visit.clone()),
        }
    }

    pub fn config(&self) -> &Config {
        &self.app.config
    }

    /// Yields the data only once its entry is durable.
    pub async fn read<'a, T, F>(
        &'a self,
        entry: Entry,
        work: impl FnOnce(Reading<'a>) -> F,
    ) -> AppResult<T>
    where
        F: Future<Output = AppResult<T>>,
    {
        let reading = Reading {
            caller: self,
            entry: Arc::new((entry.clone(), AtomicBool::new(false))),
        };
        match work(reading.clone()).await {
            Ok(data) => reading.record_first().await.map(|_| data),
            Err(error) => Err(self.failed(entry, error).await),
        }
    }

    /// Commits a local change together with its entry. `work` is handed the transaction and the
    /// entry, and hands both back.
    pub async fn change<F>(&self, entry: Entry, work: impl FnOnce(Tx, Entry) -> F) -> AppResult<()>
    where
        F: Future<Output = AppResult<(Tx, Entry)>>,
    {
        let attempt = async {
            let (mut tx, entry) = work(self.app.db.write().await?, entry.clone()).await?;
            audit::append(&mut tx, &[entry.by(self.actor.clone())]).await?;
            Ok(tx.commit().await?)
        };
        match attempt.await {
            Ok(()) => Ok(()),
            Err(error) => Err(self.failed(entry, error).await),
        }
    }

    pub async fn record(&self, entry: Entry) -> AppResult<()> {
        self.mark_recorded();
        self.app.audit.record(entry.by(self.actor.clone())).await
    }

    /// Records an error and returns what to tell the caller. Even a refusal can reveal something
    /// about a user, so one that cannot be recorded gives way to the database's error.
    pub async fn failed(&self, entry: Entry, error: AppError) -> AppError {
        self.record(entry.ended_by(&error))
            .await
            .err()
            .unwrap_or(error)
    }

    pub(super) fn mark_recorded(&self) {
        if let Some(visit) = &self.visit {
            visit.mark_recorded();
        }
    }
}
