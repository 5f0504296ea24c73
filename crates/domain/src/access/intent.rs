//! A write to Clerk between its intent entry and its outcome entry.

use std::time::Duration;

use parking_lot::Mutex;
use serde_json::Value;
use staffroom_model::text::is_user_id;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Outcome, refuse_if};
use staffroom_platform::audit::{self, Entry, open_intents};
use staffroom_platform::clerk::CallPriority;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{self, Tx};

use super::{Call, ClerkWrite};
use crate::app::AppState;
use crate::mirror::Observation;

/// How long an intent's lease lasts. Its writer renews it, so a lapsed lease means a lost writer.
const LEASE_MS: i64 = 3_000;
const RENEWAL_GAP: Duration = Duration::from_secs(1);
/// How long recovery waits for an unanswered write to take effect at Clerk.
const DOUBT_MS: i64 = 10_000;

/// An open intent that this process is working on.
pub(super) struct Intent<'a, W: ClerkWrite> {
    app: &'a AppState,
    seq: i64,
    /// The outcome entry, as far as it is known.
    entry: Entry,
    target: String,
    pub write: W,
    follow_up: Mutex<W::FollowUp>,
}

/// How a write ended.
pub(super) enum WriteResult<W: ClerkWrite> {
    Done {
        before: Option<Value>,
        after: Option<W::Record>,
    },
    /// The error and, if the target was read, Clerk's record of it and when it was read.
    Failed(AppError, Option<(Option<W::Record>, Observation)>),
    /// Clerk may or may not have made the change. The intent stays open for recovery.
    Unknown,
}

impl<W: ClerkWrite> Drop for Intent<'_, W> {
    fn drop(&mut self) {
        self.app.own_intents.0.lock().remove(&self.seq);
    }
}

impl<'a, W: ClerkWrite> Intent<'a, W> {
    /// Commits the intent entry, unless another write to the target is under way.
    pub async fn open(
        app: &'a AppState,
        mut entry: Entry,
        target: &str,
        write: W,
    ) -> AppResult<Self> {
        let mut tx = app.db.write().await?;
        refuse_if(
            open_intents::on(&mut tx, target).await?.is_some(),
            ErrorCode::Conflict,
            if is_user_id(target) {
                "Another change to this user is under way. Try again in a moment."
            } else {
                "Another change to this is under way. Try again in a moment."
            },
        )?;
        if write.changes_staff_access()
            && let Some(own_id) = &entry.actor.id
        {
            refuse_if(
                open_intents::on(&mut tx, own_id).await?.is_some(),
                ErrorCode::Conflict,
                "Your own account is being changed. Try again in a moment.",
            )?;
        }
        let seq = audit::append(&mut tx, &[entry.clone().outcome(Outcome::Intent)]).await?;
        tx.execute(open_intents::insert(
            seq,
            target,
            &write,
            now_ms() + LEASE_MS,
        ))
        .await?;
        tx.commit().await?;
        app.own_intents.0.lock().insert(seq);
        entry.intent_seq = Some(seq);
        Ok(Self {
            app,
            seq,
            entry,
            target: target.to_owned(),
            write,
            follow_up: Mutex::default(),
        })
    }

    /// Takes over an abandoned intent. `None` if this process is working on it after all.
    pub fn adopt(
        app: &'a AppState,
        stored: open_intents::OpenIntent,
        entry: Entry,
        write: W,
        follow_up: W::FollowUp,
    ) -> Option<Self> {
        let is_free = app.own_intents.0.lock().insert(stored.seq);
        is_free.then(|| Self {
            app,
            seq: stored.seq,
            entry,
            target: stored.target,
            write,
            follow_up: Mutex::new(follow_up),
        })
    }

    pub fn action(&self) -> Action {
        self.entry.action
    }

    pub fn call(&self, priority: CallPriority) -> Call<'_> {
        Call {
            client: &self.app.clerk,
            db: &self.app.db,
            priority,
            target: &self.target,
        }
    }

    /// Stores the follow-up in the open intent, just before the write is sent. With no follow-up,
    /// `tx` is rolled back.
    pub async fn attach(
        &self,
        mut tx: Tx,
        follow_up: W::FollowUp,
        before: &Value,
    ) -> db::Result<()> {
        if follow_up == W::FollowUp::default() {
            return Ok(());
        }
        tx.execute(open_intents::set_follow_up(self.seq, &follow_up, before))
            .await?;
        self.write
            .prepare(&mut tx, &self.app.config, &self.target, &follow_up)
            .await?;
        tx.commit().await?;
        *self.follow_up.lock() = follow_up;
        Ok(())
    }

    /// Runs `work`, and renews the lease until it ends.
    pub async fn while_holding<T>(&self, work: impl Future<Output = T>) -> T {
        let renew = async {
            loop {
                tokio::time::sleep(RENEWAL_GAP).await;
                self.postpone(LEASE_MS).await;
            }
        };
        tokio::select! { result = work => result, never = renew => never }
    }

    async fn postpone(&self, ms: i64) {
        // At worst the intent is recovered early, and `record` copes with that.
        let _ = self
            .app
            .db
            .execute(open_intents::postpone(self.seq, now_ms() + ms))
            .await;
    }

    /// Records the outcome, and returns the result to report to the actor.
    pub async fn close(self, result: WriteResult<W>) -> AppResult<()> {
        let answer = match &result {
            WriteResult::Done { .. } => Ok(()),
            WriteResult::Failed(error, _) => Err(error.clone()),
            WriteResult::Unknown => {
                self.postpone(DOUBT_MS).await;
                return Err(unconfirmed(
                    "Clerk has not confirmed this change, which may or may not have been made.",
                ));
            }
        };
        match (self.record(result).await, answer) {
            (Err(error), Ok(())) => {
                tracing::error!(%error, seq = self.seq, "an outcome awaits the database");
                Err(unconfirmed(
                    "Clerk made this change, but the database could not record that yet.",
                ))
            }
            (_, answer) => answer,
        }
    }

    /// Commits the outcome entry with its local effects, and closes the intent.
    pub async fn record(&self, result: WriteResult<W>) -> db::Result<()> {
        let write = &self.write;
        let mut entry = self.entry.clone();
        let mut tx = self.app.db.write().await?;
        let was_open = open_intents::is_open(&mut tx, self.seq).await?;
        // Even if another process has recovered this intent, a change that we saw gets an entry.
        let mut needs_entry = was_open;
        match result {
            WriteResult::Done { before, after } => {
                let created = after.as_ref().and_then(|record| write.created_id(record));
                needs_entry |= before.is_some() || created.is_some();
                entry
                    .details
                    .extend(before.map(|before| ("before".to_owned(), before)));
                entry
                    .details
                    .extend(created.map(|id| ("created".to_owned(), id.into())));
                // Store before closing: the mirror counts a change as ours only while its intent is
                // open.
                write
                    .store(&mut tx, &self.target, after.as_ref(), Observation::Written)
                    .await?;
                let follow_up = self.follow_up.lock().clone();
                write
                    .complete(&mut tx, &self.app.config, after.as_ref(), follow_up)
                    .await?;
                tx.execute(open_intents::delete(self.seq)).await?;
            }
            WriteResult::Failed(error, read) => {
                entry = entry.ended_by(&error);
                tx.execute(open_intents::delete(self.seq)).await?;
                if let Some((record, seen)) = read {
                    write
                        .store(&mut tx, &self.target, record.as_ref(), seen)
                        .await?;
                }
            }
            WriteResult::Unknown => return Ok(()),
        }
        entry.intent_seq = entry.intent_seq.filter(|_| was_open);
        if needs_entry {
            audit::append(&mut tx, &[entry]).await?;
        }
        tx.commit().await
    }
}

fn unconfirmed(what: &str) -> AppError {
    let message = format!("{what} It will be checked, and the audit log will show the outcome.");
    AppError::new(ErrorCode::Unconfirmed, message)
}
