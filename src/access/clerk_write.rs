//! The audit wrapper for writes at Clerk: intent, check, write, outcome.

use std::time::Duration;

use serde_json::{Value, json};

use super::deputy::role_of;
use super::intents::{Ending, Intent};
use super::policy::{Target, UserState};
use super::{Caller, Need, Sequel};
use crate::audit::Entry;
use crate::clerk::{self, User, Write};
use crate::clock::timestamp;
use crate::jobs::Timers;
use crate::jobs::sponsors::Work;
use crate::mirror::{self, Seen};
use staffroom_model::text::is_user_id;
use staffroom_model::{AppError, AppResult, ErrorCode, Role};

const ATTEMPTS: u32 = 3;
const PAUSE_BEFORE_CHECKING: Duration = Duration::from_millis(200);
const NO_BANS: &str = "Clerk refused: this instance's plan does not include banning users. \
                       Bans, unbans and deletion after a grace period all need that feature.";

/// Whether Clerk will refuse the same write for every other user too.
pub fn is_plan_limit(error: &AppError) -> bool {
    error.message == NO_BANS
}

impl Caller {
    /// `write` is an error when the input was bad, which is recorded like any other refusal.
    /// The policy, then `allows`, judge Clerk's current record of the target, while nobody else here
    /// can change it.
    pub async fn write_at_clerk(
        &self,
        entry: Entry,
        user_id: &str,
        write: AppResult<Write>,
        allows: impl FnOnce(&User) -> AppResult<()>,
    ) -> AppResult<()> {
        let plan = |user: &User, _| allows(user).map(|()| Sequel::None);
        self.write_with_sequel(entry, user_id, write, plan).await
    }

    /// The same, but `plan` also sees the user's timers, and says what is to follow.
    pub async fn write_with_sequel(
        &self,
        entry: Entry,
        user_id: &str,
        write: AppResult<Write>,
        plan: impl FnOnce(&User, Timers) -> AppResult<Sequel>,
    ) -> AppResult<()> {
        let entry = entry.target(user_id).by(self.actor.clone());
        self.authorize(&entry).await?;
        let intent = match self.announce(entry.clone(), user_id, write).await {
            Ok(intent) => intent,
            Err(error) => return Err(self.failed(entry, error).await),
        };
        let ending = intent.while_holding(self.carry_out(&intent, plan)).await;
        intent.close(ending).await
    }

    async fn announce(
        &self,
        entry: Entry,
        user_id: &str,
        write: AppResult<Write>,
    ) -> AppResult<Intent<'_>> {
        let write = write?;
        if !is_user_id(user_id) {
            return Err(AppError::no_such_user());
        }
        let mirrored = mirror::find(&self.app.db, user_id).await?;
        let entry = entry
            .detail("before", mirrored.map(|user| snapshot(&write, &user)))
            .detail("after", wanted(&write));
        let intent = Intent::open(&self.app, entry, user_id, write).await?;
        self.mark_recorded();
        Ok(intent)
    }

    async fn carry_out(
        &self,
        intent: &Intent<'_>,
        plan: impl FnOnce(&User, Timers) -> AppResult<Sequel>,
    ) -> Ending {
        let seen = Seen::reading_now();
        let before = match self.app.clerk.user(self.lane, &intent.user_id).await {
            Ok(Some(user)) => user,
            Ok(None) => return Ending::Gone,
            Err(error) => return Ending::Failed(error.into(), None),
        };
        match self.decide_and_prepare(intent, &before, plan).await {
            // Only the timers change, and Clerk may refuse to ban twice.
            Ok(()) if intent.write == Write::Banned(true) && before.banned => Ending::Done {
                before: Some(snapshot(&intent.write, &before)),
                after: Some(Box::new(before)),
            },
            Ok(()) => self.send(intent, &before).await,
            Err(error) => Ending::Failed(error, Some((Box::new(before), seen))),
        }
    }

    /// The last look before the write is sent, in one transaction with what it stores.
    async fn decide_and_prepare(
        &self,
        intent: &Intent<'_>,
        user: &User,
        plan: impl FnOnce(&User, Timers) -> AppResult<Sequel>,
    ) -> AppResult<()> {
        // The caller may have been revoked at Clerk by a write that is not recorded yet. From here
        // on they cannot be until this intent closes, so two people who revoke each other leave one.
        if let (Write::Flagged(_), Some(id)) = (&intent.write, self.staff_id()) {
            let role = role_of(&self.app, id, Need::Write).await?;
            role.ok_or_else(AppError::not_staff)?;
        }
        let mut tx = self.app.db.write().await?;
        self.check_again(&mut tx, intent.action()).await?;
        let state = UserState::within(&mut tx, user.clone()).await?;
        self.permit(intent.action(), Target::User(&state))?;
        let had_deletion = state.timers.deletion.is_some();
        let sequel = plan(user, state.timers)?;
        if !had_deletion && matches!(&sequel, Sequel::Timers(new) if new.deletion.is_some()) {
            self.sponsor(&mut tx, &Work::deletion(&user.id), Role::Admin)
                .await?;
        }
        Ok(intent.attach(tx, sequel).await?)
    }

    /// After an error that leaves doubt, looks at Clerk before deciding or trying again.
    async fn send(&self, intent: &Intent<'_>, before: &User) -> Ending {
        let Intent { user_id, write, .. } = intent;
        let before = snapshot(write, before);
        let mut attempt = 1;
        loop {
            let error = match self.app.clerk.write_in(self.lane, user_id, write).await {
                Ok(after) => {
                    return Ending::Done {
                        before: Some(before),
                        after: after.map(Box::new),
                    };
                }
                Err(error) if error.leaves_doubt() || matches!(error, clerk::Error::NotFound) => {
                    error
                }
                Err(clerk::Error::Refused { status: 402, .. })
                    if matches!(write, Write::Banned(_)) =>
                {
                    return Ending::Failed(AppError::new(ErrorCode::ClerkRefused, NO_BANS), None);
                }
                Err(error) => return Ending::Failed(error.into(), None),
            };
            let pause = PAUSE_BEFORE_CHECKING * 2_u32.pow(attempt - 1);
            tokio::time::sleep(pause.mul_f64(0.5 + fastrand::f64())).await;
            match self.app.clerk.user(self.lane, user_id).await {
                Ok(after) if write.holds_for(after.as_ref()) => {
                    return Ending::Done {
                        before: Some(before),
                        after: after.map(Box::new),
                    };
                }
                Ok(None) => return Ending::Gone,
                // A request that timed out may still be on its way.
                Ok(_) if matches!(error, clerk::Error::TimedOut) => return Ending::Unknown,
                Ok(Some(now)) if attempt < ATTEMPTS && snapshot(write, &now) == before => {
                    attempt += 1
                }
                Ok(Some(_)) => {
                    let message =
                        format!("{error}, and the change was not made. Try again shortly.");
                    return Ending::Failed(
                        AppError::new(ErrorCode::ClerkUnavailable, message),
                        None,
                    );
                }
                Err(_) => return Ending::Unknown,
            }
        }
    }
}

/// The part of a user that this write concerns.
fn snapshot(write: &Write, user: &User) -> Value {
    match write {
        Write::Banned(_) => wanted(&Write::Banned(user.banned)),
        Write::Flagged(_) => wanted(&Write::Flagged(user.flagged)),
        Write::Metadata(field, _) => {
            wanted(&Write::Metadata(*field, user.metadata(*field).clone()))
        }
        Write::Deleted => json!({
            "name": user.name(),
            "email": user.email(),
            "username": user.username,
            // With these, a later erasure can find the searches for someone who is gone.
            "external_id": user.external_id,
            "other_contacts": user.emails.iter().skip(1).chain(&user.phones).map(|own| &own.value).collect::<Vec<_>>(),
            "connected_accounts": user.connected_accounts.iter().filter_map(|one| one.account.as_ref()).collect::<Vec<_>>(),
            "signed_up": timestamp(user.created_at).to_string(),
        }),
    }
}

fn wanted(write: &Write) -> Value {
    match write {
        Write::Banned(banned) => json!({"banned": banned}),
        Write::Flagged(flagged) => json!({"staff_access": flagged}),
        Write::Metadata(field, value) => json!({format!("{}_metadata", field.name()): value}),
        Write::Deleted => json!({"deleted": true}),
    }
}
