//! [`AuditContext`], and its audit wrappers for reads and for local changes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use staffroom_model::{AppError, AppResult};
use staffroom_platform::audit::{self, Actor, Entry, SHOWN};
use staffroom_platform::changes::AccessEpoch;
use staffroom_platform::clerk::{CallPriority, Client};
use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::db::{Db, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;

use crate::app::AppState;
use crate::auth::{Admission, RequestInfo};
use crate::policy::{Preconditions, Principal};

/// The actor in whose name operations are authorised and recorded: a staff member, the operator or
/// the system.
pub struct AuditContext {
    pub(super) app: Arc<AppState>,
    pub(super) actor: Actor,
    pub(super) info: Option<Arc<RequestInfo>>,
    pub(super) priority: CallPriority,
    pub(super) principal: Principal,
    /// The access epoch when the staff member was admitted. While the database has the same epoch,
    /// their access needs no second check.
    pub(super) epoch: AccessEpoch,
    pub(super) preconditions: Preconditions,
    /// The queued work being executed, if any.
    pub(super) work: Option<QueuedWork>,
    /// The ids of the admins who approved the queued work.
    pub(super) approvers: Vec<String>,
}

/// What the body of an audited read may use: the database at once, and Clerk once the entry is
/// committed.
#[derive(Clone)]
pub struct ReadContext<'a> {
    context: &'a AuditContext,
    entry: Arc<(Entry, AtomicBool)>,
}

impl<'a> ReadContext<'a> {
    pub fn db(&self) -> &'a Db {
        &self.context.app.db
    }

    /// Spends one read from the staff member's Clerk budget, then calls [`Self::record_first`].
    pub(crate) async fn before_calling_clerk(&self) -> AppResult<&'a Arc<AppState>> {
        if let Some(id) = self.context.staff_id() {
            self.context.app.answers.read_budget.spend_on_read(id)?;
        }
        self.record_first().await
    }

    /// The Clerk client, by way of [`Self::before_calling_clerk`].
    pub(crate) async fn clerk(&self) -> AppResult<&'a Client> {
        Ok(&self.before_calling_clerk().await?.clerk)
    }

    /// Spends one background refresh from the staff member's Clerk budget. `false` if none is left.
    pub(crate) fn may_refresh(&self) -> bool {
        let budget = &self.context.app.answers.read_budget;
        self.context
            .staff_id()
            .is_none_or(|id| budget.spend_on_refresh(id))
    }

    /// Commits the audit entry with the ids of the users shown. If the entry had to be committed
    /// before they were known, a second one names them.
    pub(super) async fn record_shown(&self, mut ids: Vec<&str>) -> AppResult<()> {
        let (entry, recorded) = &*self.entry;
        ids.retain(|id| entry.target_id.as_deref() != Some(id));
        if !ids.is_empty() {
            self.context
                .record(entry.clone().detail(SHOWN, ids))
                .await?;
            recorded.store(true, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Commits the audit entry and returns the app state, which holds the Clerk client. Calling
    /// Clerk first would let a crash leave a read unrecorded.
    pub async fn record_first(&self) -> AppResult<&'a Arc<AppState>> {
        let (entry, recorded) = &*self.entry;
        if !recorded.load(Ordering::Relaxed) {
            self.context.record(entry.clone()).await?;
            recorded.store(true, Ordering::Relaxed);
        }
        Ok(&self.context.app)
    }
}

impl AuditContext {
    /// The context of whoever runs the command line.
    pub fn operator(app: &Arc<AppState>) -> Self {
        Self::acting(app, Principal::Operator, Actor::operator())
    }

    /// The context of the server acting by itself, as when a timer runs out.
    pub fn system(app: &Arc<AppState>) -> Self {
        Self::acting(app, Principal::System, Actor::system())
    }

    fn acting(app: &Arc<AppState>, principal: Principal, actor: Actor) -> Self {
        Self {
            app: app.clone(),
            actor,
            info: None,
            priority: CallPriority::Staff,
            principal,
            epoch: AccessEpoch::default(),
            preconditions: Preconditions::default(),
            work: None,
            approvers: Vec::new(),
        }
    }

    pub(super) fn admitted(app: &Arc<AppState>, admission: &Admission, actor: Actor) -> Self {
        let principal = Principal::Staff {
            id: admission.user.id.clone(),
            role: admission.record.assignment.role(&app.config),
        };
        Self {
            epoch: admission.record.epoch,
            ..Self::acting(app, principal, actor)
        }
    }

    /// A staff member's email, or the name of an actor who is not a person.
    pub fn label(&self) -> &str {
        let Actor { id, email, .. } = &self.actor;
        email.as_deref().or(id.as_deref()).unwrap_or_default()
    }

    /// The staff member's user id. `None` for the operator and the system.
    pub fn staff_id(&self) -> Option<&str> {
        match &self.principal {
            Principal::Staff { id, .. } => Some(id),
            Principal::Operator | Principal::System => None,
        }
    }

    pub(crate) fn actor(&self) -> &Actor {
        &self.actor
    }

    pub fn config(&self) -> &Config {
        &self.app.config
    }

    pub fn oversight(&self) -> &Oversight {
        self.app.oversight()
    }

    /// Runs an audited read, and returns the data only once its entry is durable.
    pub async fn read<'a, T, F>(
        &'a self,
        entry: impl Into<Entry>,
        work: impl FnOnce(ReadContext<'a>) -> F,
    ) -> AppResult<T>
    where
        F: Future<Output = AppResult<T>>,
    {
        let entry = entry.into();
        self.authorize(&entry).await?;
        let read_context = ReadContext {
            context: self,
            entry: Arc::new((entry.clone(), AtomicBool::new(false))),
        };
        match work(read_context.clone()).await {
            Ok(data) => read_context.record_first().await.map(|_| data),
            Err(error) => Err(self.failed(entry, error).await),
        }
    }

    /// Commits a local change and its audit entry in one transaction. `work` takes the transaction
    /// and the entry, and returns both.
    pub async fn write_local<F>(
        &self,
        entry: Entry,
        work: impl FnOnce(Tx, Entry) -> F,
    ) -> AppResult<()>
    where
        F: Future<Output = AppResult<(Tx, Entry)>>,
    {
        let returning_nothing = |tx, entry| {
            let work = work(tx, entry);
            async { work.await.map(|(tx, entry)| (tx, entry, ())) }
        };
        self.write_local_returning(entry, returning_nothing).await
    }

    /// Like [`Self::write_local`], for work that also returns a value.
    pub async fn write_local_returning<T, F>(
        &self,
        entry: Entry,
        work: impl FnOnce(Tx, Entry) -> F,
    ) -> AppResult<T>
    where
        F: Future<Output = AppResult<(Tx, Entry, T)>>,
    {
        let in_transaction = |_, entry| async { work(self.app.db.write().await?, entry).await };
        Ok(self.read_then_write(entry, in_transaction).await?.1)
    }

    /// Like [`Self::write_local_returning`], but `work` opens the transaction itself, so that it
    /// can do slow reads first without the write lock. Also returns the database, with which an
    /// export reads its rows once its entry is committed.
    pub async fn read_then_write<'a, T, F>(
        &'a self,
        entry: Entry,
        work: impl FnOnce(&'a Db, Entry) -> F,
    ) -> AppResult<(Db, T)>
    where
        F: Future<Output = AppResult<(Tx, Entry, T)>>,
    {
        self.authorize(&entry).await?;
        let attempt = async {
            let (mut tx, entry, result) = work(&self.app.db, entry.clone()).await?;
            self.check_again(&mut tx, entry.action).await?;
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

    /// The database, for reads that need no entry: of the system's own state, or to choose between
    /// audited paths. Nothing read through it about a user may be shown to anyone.
    pub(crate) fn unaudited_db(&self) -> &Db {
        &self.app.db
    }

    /// Commits an entry in this actor's name, without asking the policy.
    pub async fn record(&self, entry: impl Into<Entry>) -> AppResult<()> {
        let entry = entry.into();
        self.mark_recorded();
        self.app.audit.record(entry.by(self.actor.clone())).await
    }

    /// Records a failure, and returns the error to report. If the entry cannot be written, that is
    /// the database's error instead, as even a refusal can reveal something about a user.
    pub async fn failed(&self, entry: impl Into<Entry>, error: AppError) -> AppError {
        self.record(entry.into().ended_by(&error))
            .await
            .err()
            .unwrap_or(error)
    }

    pub(super) fn mark_recorded(&self) {
        if let Some(info) = &self.info {
            info.mark_recorded();
        }
    }
}
