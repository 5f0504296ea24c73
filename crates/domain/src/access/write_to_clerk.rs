//! The audit wrapper for writes to Clerk: intent, check, write, outcome.

use std::time::Duration;

use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk;
use staffroom_platform::db::Tx;

use super::intent::{Intent, WriteResult};
use super::on_behalf_of::role_of;
use super::{AuditContext, Call, Checked, ClerkWrite};
use crate::auth::AccessKind;
use crate::mirror::Observation;
use crate::policy::Target;

const ATTEMPTS: u32 = 3;
const PAUSE_BEFORE_CHECKING: Duration = Duration::from_millis(200);

impl AuditContext {
    /// Makes a change at Clerk between an intent entry and an outcome entry.
    ///
    /// `write` is an error when the input was bad, which is recorded like any other refusal.
    /// `check` gets Clerk's current record of the target, while the open intent blocks other writes
    /// to it. It either refuses or returns the transaction and the follow-up. The transaction is
    /// committed only if there is a follow-up.
    pub async fn write_to_clerk<W: ClerkWrite, F>(
        &self,
        entry: Entry,
        target: &str,
        write: AppResult<W>,
        check: impl FnOnce(Tx, W::Record) -> F,
    ) -> AppResult<()>
    where
        F: Future<Output = AppResult<(Tx, W::FollowUp)>>,
    {
        let entry = entry.by(self.actor.clone());
        self.authorize(&entry).await?;
        let intent = match self.open_intent(entry.clone(), target, write).await {
            Ok(intent) => intent,
            Err(error) => return Err(self.failed(entry, error).await),
        };
        let result = intent.while_holding(self.execute(&intent, check)).await;
        intent.close(result).await
    }

    /// [`Self::write_to_clerk`] for a write whose check needs only Clerk's record.
    pub async fn write_checked<W: ClerkWrite<FollowUp = Checked>>(
        &self,
        entry: Entry,
        target: &str,
        write: AppResult<W>,
        allows: impl FnOnce(&W::Record) -> AppResult<()>,
    ) -> AppResult<()> {
        let check = |tx, record| async move { allows(&record).map(|()| (tx, Checked::PASSED)) };
        self.write_to_clerk(entry, target, write, check).await
    }

    async fn open_intent<W: ClerkWrite>(
        &self,
        entry: Entry,
        target: &str,
        write: AppResult<W>,
    ) -> AppResult<Intent<'_, W>> {
        let write = write?;
        let stored = write.stored(&self.app.db, target).await?;
        let entry = entry
            .detail("before", stored.map(|record| write.before(&record)))
            .detail("after", write.after());
        let intent = Intent::open(&self.app, entry, target, write).await?;
        self.mark_recorded();
        Ok(intent)
    }

    async fn execute<W: ClerkWrite, F>(
        &self,
        intent: &Intent<'_, W>,
        check: impl FnOnce(Tx, W::Record) -> F,
    ) -> WriteResult<W>
    where
        F: Future<Output = AppResult<(Tx, W::FollowUp)>>,
    {
        let write = &intent.write;
        let call = intent.call(self.priority);
        let seen = Observation::reading_now();
        let record = match write.fetch(call).await {
            Ok(Some(record)) => record,
            Ok(None) => return WriteResult::Failed(write.missing(), Some((None, seen))),
            Err(error) => return WriteResult::Failed(error.into(), None),
        };
        if let Err(error) = self.check_and_prepare(intent, record.clone(), check).await {
            return WriteResult::Failed(error, Some((Some(record), seen)));
        }
        // If Clerk already shows the change, only the follow-up is new. Clerk may refuse a repeat,
        // such as a second ban.
        if write.is_shown_by(Some(&record)) {
            return WriteResult::Done {
                before: Some(write.before(&record)),
                after: Some(record),
            };
        }
        send(write, call, &record).await
    }

    /// Runs the last checks before the write is sent, and stores the follow-up, in one transaction.
    async fn check_and_prepare<W: ClerkWrite, F>(
        &self,
        intent: &Intent<'_, W>,
        record: W::Record,
        check: impl FnOnce(Tx, W::Record) -> F,
    ) -> AppResult<()>
    where
        F: Future<Output = AppResult<(Tx, W::FollowUp)>>,
    {
        // The actor may have been revoked at Clerk by a write that is not recorded yet. While this
        // intent is open no such write can be sent, so of two admins who revoke each other, one
        // stays.
        if intent.write.changes_staff_access()
            && let Some(id) = self.staff_id()
        {
            let role = role_of(&self.app, id, AccessKind::Write).await?;
            role.ok_or_else(AppError::not_staff)?;
        }
        let mut tx = self.app.db.write().await?;
        self.check_again(&mut tx, intent.action()).await?;
        let before = intent.write.before(&record);
        let (tx, follow_up) = check(tx, record).await?;
        // Enforce the two-person rule even if `check` did not ask the policy.
        self.permit(intent.action(), Target::None)?;
        Ok(intent.attach(tx, follow_up, &before).await?)
    }
}

/// Sends a write. After an error that leaves the result unknown, reads the target before retrying.
async fn send<W: ClerkWrite>(write: &W, call: Call<'_>, current: &W::Record) -> WriteResult<W> {
    let before = Some(write.before(current));
    let mut attempt = 1;
    loop {
        let error = match write.send(call, current).await {
            Ok(after) => return WriteResult::Done { before, after },
            Err(error) if error.leaves_doubt() || matches!(error, clerk::Error::NotFound) => error,
            Err(error) => return WriteResult::Failed(write.explain(error), None),
        };
        let pause = PAUSE_BEFORE_CHECKING * 2_u32.pow(attempt - 1);
        tokio::time::sleep(pause.mul_f64(0.5 + fastrand::f64())).await;
        let seen = Observation::reading_now();
        let Ok(after) = write.fetch(call).await else {
            return WriteResult::Unknown;
        };
        if write.is_shown_by(after.as_ref()) {
            return WriteResult::Done { before, after };
        }
        if after.is_none() {
            return WriteResult::Failed(write.missing(), Some((None, seen)));
        }
        // A request that timed out may still be on its way.
        if matches!(error, clerk::Error::TimedOut) {
            return WriteResult::Unknown;
        }
        if attempt == ATTEMPTS || after.map(|record| write.before(&record)) != before {
            let message = format!("{error}, and the change was not made. Try again shortly.");
            return WriteResult::Failed(AppError::new(ErrorCode::ClerkUnavailable, message), None);
        }
        attempt += 1;
    }
}
