//! Items of release c9892df that have since been renamed or replaced. New code does not use them.

use std::sync::Arc;

use futures::TryFutureExt;
use staffroom_model::compat::ReleasedAction;
use staffroom_model::{Action, AppResult, AuditQuery, AuditRow, LogQuery, Role};
use staffroom_platform::audit::KeyFiles;
use staffroom_platform::clerk::User;
use staffroom_platform::clock::Zone;
use staffroom_platform::compat::{ReleasedEntry, ReleasedWrite};
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::jobs::Timers;

use crate::access::{AuditContext, FollowUp, Staff};
use crate::app::AppState;
use crate::audit_log::Erasure;
use crate::auth::AccessKind;
use crate::{audit_search, rows, team};

#[doc(hidden)]
impl AuditContext {
    pub fn refuse_self(&self, user_id: &str) -> AppResult<()> {
        self.staff_id()
            .map_or(Ok(()), |own_id| crate::policy::refuse_self(own_id, user_id))
    }

    pub async fn change<F>(
        &self,
        entry: ReleasedEntry,
        work: impl FnOnce(Tx, ReleasedEntry) -> F,
    ) -> AppResult<()>
    where
        F: Future<Output = AppResult<(Tx, ReleasedEntry)>>,
    {
        let work = |tx, entry| work(tx, entry).map_ok(|(tx, entry)| (tx, entry, ()));
        self.change_yielding(entry, work).await
    }

    pub async fn change_yielding<T, F>(
        &self,
        entry: ReleasedEntry,
        work: impl FnOnce(Tx, ReleasedEntry) -> F,
    ) -> AppResult<T>
    where
        F: Future<Output = AppResult<(Tx, ReleasedEntry, T)>>,
    {
        let attempt = entry.clone().into();
        let work = |tx, _| work(tx, entry).map_ok(|(tx, entry, result)| (tx, entry.into(), result));
        self.write_local_returning(attempt, work).await
    }

    pub async fn prepared_change<'a, T, F>(
        &'a self,
        entry: ReleasedEntry,
        work: impl FnOnce(&'a Db, ReleasedEntry) -> F,
    ) -> AppResult<(Db, T)>
    where
        F: Future<Output = AppResult<(Tx, ReleasedEntry, T)>>,
    {
        let attempt = entry.clone().into();
        let work = |db, _| work(db, entry).map_ok(|(tx, entry, result)| (tx, entry.into(), result));
        self.read_then_write(attempt, work).await
    }

    pub async fn write_at_clerk(
        &self,
        entry: ReleasedEntry,
        user_id: &str,
        write: AppResult<ReleasedWrite>,
        allows: impl FnOnce(&User) -> AppResult<()>,
    ) -> AppResult<()> {
        self.write_user(entry.into(), user_id, write.map(Into::into), allows)
            .await
    }

    pub async fn write_with_sequel(
        &self,
        entry: ReleasedEntry,
        user_id: &str,
        write: AppResult<ReleasedWrite>,
        plan: impl FnOnce(&User, Timers) -> AppResult<FollowUp>,
    ) -> AppResult<()> {
        self.write_user_with_follow_up(entry.into(), user_id, write.map(Into::into), plan)
            .await
    }

    pub async fn deputy(
        app: &Arc<AppState>,
        member: (&str, Role),
        kind: AccessKind,
        work_id: String,
    ) -> AppResult<Option<Self>> {
        Self::acting_as(app, member, kind, work_id).await
    }
}

#[doc(hidden)]
impl Staff {
    pub fn caller(&self) -> &AuditContext {
        self.context()
    }
}

#[doc(hidden)]
impl Erasure {
    pub async fn carry_out(&mut self, db: &Db, files: &KeyFiles) -> anyhow::Result<()> {
        self.execute(db, files).await
    }
}

pub async fn latest(
    db: &Db,
    zone: &Zone,
    actions: &[ReleasedAction],
    limit: i64,
) -> db::Result<Vec<AuditRow>> {
    let actions: Vec<Action> = actions.iter().copied().map(Action::from).collect();
    rows::latest_audit_rows(db, zone, &actions, limit).await
}

pub async fn member(
    context: &AuditContext,
    attempt: ReleasedEntry,
    email: &str,
) -> AppResult<String> {
    team::member(context, attempt.into(), email).await
}

pub async fn users_with_email(
    context: &AuditContext,
    purpose: ReleasedAction,
    email: &str,
) -> AppResult<Vec<User>> {
    team::users_with_email(context, purpose.into(), email).await
}

pub fn checked(query: AuditQuery) -> AppResult<AuditQuery> {
    audit_search::checked(LogQuery::from(&query)).map(|_| query)
}
