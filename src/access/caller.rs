//! The audit wrappers for reads and for local changes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Visit;
use crate::app::App;
use crate::audit::{self, Actor, Entry};
use crate::clerk::Lane;
use crate::config::Config;
use crate::db::{Db, Tx};
use crate::model::{AppError, AppResult, ErrorCode, refuse_if};

/// A staff member, the operator or a timer, in whose name things are recorded.
pub struct Caller {
    pub(super) app: Arc<App>,
    pub(super) actor: Actor,
    pub(super) visit: Option<Arc<Visit>>,
    pub(super) lane: Lane,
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
        Self::acting(app, Actor::operator())
    }

    pub fn system(app: &Arc<App>) -> Self {
        Self::acting(app, Actor::system())
    }

    pub(super) fn acting(app: &Arc<App>, actor: Actor) -> Self {
        Self {
            app: app.clone(),
            actor,
            visit: None,
            lane: Lane::Staff,
        }
    }

    pub(super) fn visiting(app: &Arc<App>, visit: &Arc<Visit>, email: Option<&str>) -> Self {
        Self {
            visit: Some(visit.clone()),
            ..Self::acting(app, visit.actor(email))
        }
    }

    /// A staff member's email, or the name of an actor who is not a person.
    pub fn label(&self) -> &str {
        let Actor { id, email, .. } = &self.actor;
        email.as_deref().or(id.as_deref()).unwrap_or_default()
    }

    /// `None` for the operator and for timers.
    pub fn staff_id(&self) -> Option<&str> {
        self.actor.email.as_ref().and(self.actor.id.as_deref())
    }

    pub fn refuse_self(&self, user_id: &str) -> AppResult<()> {
        let message = "You cannot do that to yourself. Ask another staff member.";
        refuse_if(
            self.staff_id() == Some(user_id),
            ErrorCode::SelfAction,
            message,
        )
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
        let yielding_nothing = |tx, entry| {
            let work = work(tx, entry);
            async { work.await.map(|(tx, entry)| (tx, entry, ())) }
        };
        self.change_yielding(entry, yielding_nothing).await
    }

    /// The same, for work that has a result.
    pub async fn change_yielding<T, F>(
        &self,
        entry: Entry,
        work: impl FnOnce(Tx, Entry) -> F,
    ) -> AppResult<T>
    where
        F: Future<Output = AppResult<(Tx, Entry, T)>>,
    {
        let in_transaction = |_, entry| async { work(self.app.db.write().await?, entry).await };
        Ok(self.prepared_change(entry, in_transaction).await?.1)
    }

    /// For a change, or a long read, that first needs reading too slow for a transaction. `work`
    /// opens the transaction itself. The database is for going on with that read.
    pub async fn prepared_change<'a, T, F>(
        &'a self,
        entry: Entry,
        work: impl FnOnce(&'a Db, Entry) -> F,
    ) -> AppResult<(Db, T)>
    where
        F: Future<Output = AppResult<(Tx, Entry, T)>>,
    {
        let attempt = async {
            let (mut tx, entry, result) = work(&self.app.db, entry.clone()).await?;
            audit::append(&mut tx, &[entry.by(self.actor.clone())]).await?;
            tx.commit().await?;
            self.mark_recorded();
            Ok((self.app.db.clone(), result))
        };
        match attempt.await {
            Ok(result) => Ok(result),
            Err(error) => Err(self.failed(entry, error).await),
        }
    }

    /// For looks that need no entry: at the system's own state, or to choose between audited
    /// paths. Nothing that it finds about a user may reach the caller.
    pub(crate) fn for_routing(&self) -> &Db {
        &self.app.db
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
