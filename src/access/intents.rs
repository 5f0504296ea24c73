//! A Clerk write between its two entries, and the settling of those that lost their writer.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use serde_json::{Value, json};

use super::Sequel;
use crate::app::App;
use crate::audit::{self, Entry, Record};
use crate::changes::{outdate_access_answers, publish};
use crate::clerk::{Lane, User, Write};
use crate::clock::now_ms;
use crate::db::{self, Row, Tx};
use crate::jobs::Timers;
use crate::mirror::{self, Seen};
use crate::sql;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Outcome, Topic};

/// A writer renews its claim while it works, so an intent this quiet has lost its writer.
const LEASE_MS: i64 = 3_000;
/// How long a request that got no answer is given to land.
const DOUBT_MS: i64 = 10_000;
const TICK: Duration = Duration::from_secs(1);

/// The intents that this process is working on.
#[derive(Default)]
pub struct OwnIntents(Mutex<HashSet<i64>>);

pub(super) struct Intent<'a> {
    app: &'a App,
    seq: i64,
    /// The outcome entry, so far.
    entry: Entry,
    pub user_id: String,
    pub write: Write,
    sequel: Mutex<Sequel>,
}

pub(super) enum Ending {
    Done {
        before: Option<Value>,
        after: Option<Box<User>>,
    },
    /// With the target's record, if it was read.
    Failed(AppError, Option<(Box<User>, Seen)>),
    /// There is no such user.
    Gone,
    Unknown,
}

impl Drop for Intent<'_> {
    fn drop(&mut self) {
        self.app.own_intents.0.lock().remove(&self.seq);
    }
}

impl<'a> Intent<'a> {
    pub async fn open(
        app: &'a App,
        mut entry: Entry,
        user_id: &str,
        write: Write,
    ) -> AppResult<Self> {
        let busy = |message| Err(AppError::new(ErrorCode::Conflict, message));
        let open_on =
            |id: Option<&str>| sql!("SELECT seq FROM open_intents WHERE target_id = ?", id);
        let mut tx = app.db.write().await?;
        if tx.finds(open_on(Some(user_id))).await? {
            return busy("Another change to this user is under way. Try again in a moment.");
        }
        if matches!(write, Write::Flagged(_))
            && tx.finds(open_on(entry.actor.id.as_deref())).await?
        {
            return busy("Your own account is being changed. Try again in a moment.");
        }
        let seq = audit::append(&mut tx, &[entry.clone().outcome(Outcome::Intent)]).await?;
        tx.execute(sql!(
            "INSERT INTO open_intents (seq, target_id, effect, settle_after) VALUES (?, ?, ?, ?)",
            seq,
            user_id,
            json!(write).to_string(),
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
            user_id: user_id.to_owned(),
            write,
            sequel: Mutex::default(),
        })
    }

    pub fn action(&self) -> Action {
        self.entry.action
    }

    /// Call this just before sending the write. With no sequel, `tx` is not committed.
    pub async fn attach(&self, mut tx: Tx, sequel: Sequel) -> db::Result<()> {
        if sequel == Sequel::None {
            return Ok(());
        }
        let update = "UPDATE open_intents SET sequel = ? WHERE seq = ?";
        tx.execute(sql!(update, json!(sequel).to_string(), self.seq))
            .await?;
        sequel
            .prepare(&mut tx, &self.user_id, &self.app.config)
            .await?;
        tx.commit().await?;
        *self.sequel.lock() = sequel;
        Ok(())
    }

    pub async fn while_holding(&self, work: impl Future<Output = Ending>) -> Ending {
        let renew = async {
            loop {
                tokio::time::sleep(TICK).await;
                self.postpone(LEASE_MS).await;
            }
        };
        tokio::select! { ending = work => ending, never = renew => never }
    }

    async fn postpone(&self, ms: i64) {
        let update = sql!(
            "UPDATE open_intents SET settle_after = ? WHERE seq = ?",
            now_ms() + ms,
            self.seq
        );
        // At worst the intent is settled early, and `record` copes with that.
        let _ = self.app.db.execute(update).await;
    }

    /// Records the outcome and returns it.
    pub async fn close(self, ending: Ending) -> AppResult<()> {
        let result = match &ending {
            Ending::Done { .. } => Ok(()),
            Ending::Failed(error, _) => Err(error.clone()),
            Ending::Gone => Err(AppError::no_such_user()),
            Ending::Unknown => {
                self.postpone(DOUBT_MS).await;
                return Err(unconfirmed(
                    "Clerk has not confirmed this change, which may or may not have been made.",
                ));
            }
        };
        match (self.record(ending, &result).await, result) {
            (Err(error), Ok(())) => {
                tracing::error!(%error, seq = self.seq, "an outcome awaits the database");
                Err(unconfirmed(
                    "Clerk made this change, but the database could not record that yet.",
                ))
            }
            (_, result) => result,
        }
    }

    async fn record(&self, ending: Ending, result: &AppResult<()>) -> db::Result<()> {
        let mut entry = match result {
            Ok(()) => self.entry.clone(),
            Err(error) => self.entry.clone().ended_by(error),
        };
        let mut tx = self.app.db.write().await?;
        let close = || sql!("DELETE FROM open_intents WHERE seq = ?", self.seq);
        let was_open = tx
            .finds(sql!("SELECT seq FROM open_intents WHERE seq = ?", self.seq))
            .await?;
        // The mirror takes a change for ours while its intent is open, so only a success keeps it so.
        if result.is_err() {
            tx.execute(close()).await?;
        }
        let is_news = was_open
            || matches!(
                ending,
                Ending::Done {
                    before: Some(_),
                    ..
                }
            );
        match ending {
            Ending::Done { before, after } => {
                entry
                    .details
                    .extend(before.map(|before| ("before".to_owned(), before)));
                match after {
                    Some(user) => {
                        mirror::store(&mut tx, vec![(*user).clone()], Seen::Written).await?;
                        let sequel = self.sequel.lock().clone();
                        sequel.apply(&mut tx, &user, &self.app.config).await?;
                    }
                    None => mirror::remove(&mut tx, &self.user_id).await?,
                }
                if matches!(self.write, Write::Flagged(_)) {
                    outdate_access_answers(&mut tx).await?;
                    publish(&mut tx, Topic::Team, &[]).await?;
                }
            }
            Ending::Failed(_, Some((user, seen))) => {
                mirror::store(&mut tx, vec![*user], seen).await.map(drop)?
            }
            Ending::Gone => mirror::remove(&mut tx, &self.user_id).await?,
            Ending::Failed(_, None) | Ending::Unknown => {}
        }
        tx.execute(close()).await?;
        // If another process has settled this intent, a change that we saw made still gets its entry.
        entry.intent_seq = entry.intent_seq.filter(|_| was_open);
        if is_news {
            audit::append(&mut tx, &[entry]).await?;
        }
        tx.commit().await
    }
}

fn unconfirmed(what: &str) -> AppError {
    let message = format!("{what} It will be checked, and the audit log will show the outcome.");
    AppError::new(ErrorCode::Unconfirmed, message)
}

/// Never returns.
pub async fn keep_settling(app: Arc<App>) {
    loop {
        settle_abandoned(&app).await;
        tokio::time::sleep(TICK).await;
    }
}

/// Settles intents left open by a crash or an outage.
pub async fn settle_abandoned(app: &App) {
    let due = sql!(
        "SELECT * FROM open_intents WHERE settle_after <= ?",
        now_ms()
    );
    for row in app.db.all(due).await.unwrap_or_default() {
        if let Err(error) = settle(app, row).await {
            tracing::warn!(%error, "an open intent cannot be settled yet");
        }
    }
}

async fn settle(app: &App, row: Row) -> AppResult<()> {
    let (seq, user_id, write): (i64, String, Write) =
        (row.get("seq")?, row.get("target_id")?, row.json("effect")?);
    let sequel: Sequel = row.json_or_default("sequel")?;
    let stored = app
        .db
        .first(Record::select().then(sql!("WHERE a.seq = ?", seq)))
        .await?;
    let record = Record::from_row(&stored.ok_or(sqlx::Error::RowNotFound)?)?;
    let has_timers = Timers::of(&app.db, &user_id).await? != Timers::default();
    if !app.own_intents.0.lock().insert(seq) {
        return Ok(());
    }
    let entry = Entry::following(&record).detail("settled", "Checked against Clerk afterwards");
    // A write that sets or replaces a timer is sent only once it has its sequel. Otherwise the ban
    // that Clerk shows, which may be an older one, would pass for a change to the timers.
    let never_sent = sequel == Sequel::None
        && (entry.details.contains_key("until") || has_timers && matches!(write, Write::Banned(_)));
    let intent = Intent {
        app,
        seq,
        entry,
        user_id,
        write,
        sequel: Mutex::new(sequel),
    };
    let seen = Seen::reading_now();
    let (ending, result) = match app.clerk.user(Lane::Background, &intent.user_id).await? {
        user if !never_sent && intent.write.holds_for(user.as_ref()) => (
            Ending::Done {
                before: None,
                after: user.map(Box::new),
            },
            Ok(()),
        ),
        None => (Ending::Gone, Err(AppError::no_such_user())),
        Some(user) => {
            let error = AppError::new(
                ErrorCode::ClerkUnavailable,
                "The change was interrupted, and Clerk does not show it.",
            );
            (
                Ending::Failed(error.clone(), Some((Box::new(user), seen))),
                Err(error),
            )
        }
    };
    Ok(intent.record(ending, &result).await?)
}
