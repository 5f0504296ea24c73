//! Writes to a user at Clerk, which keep the mirror, timers and role assignments in step.

use async_trait::async_trait;
use serde_json::Value;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Topic, input};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::{invalidate_access_cache, publish};
use staffroom_platform::clerk::{self, User, UserWrite};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Db, Tx};
use staffroom_platform::jobs::Timers;
use staffroom_platform::jobs::sponsors::QueuedWork;

use super::{AuditContext, Call, ClerkWrite, FollowUp};
use crate::mirror::{self, Observation};
use crate::policy::{Target, UserState};

const NO_BANS: &str = "Clerk refused: this instance's plan does not include banning users. \
                       Bans, unbans and deletion after a grace period all need that feature.";

/// Whether the error means that the Clerk plan has no bans, so every other ban will fail too.
pub fn is_plan_limit(error: &AppError) -> bool {
    error.message == NO_BANS
}

impl AuditContext {
    /// Changes a user at Clerk, through [`Self::write_to_clerk`]. The policy checks Clerk's current
    /// record of the user, and then `allows` does.
    pub async fn write_user(
        &self,
        entry: Entry,
        user_id: &str,
        write: AppResult<UserWrite>,
        allows: impl FnOnce(&User) -> AppResult<()>,
    ) -> AppResult<()> {
        let plan = |user: &User, _| allows(user).map(|()| FollowUp::None);
        self.write_user_with_follow_up(entry, user_id, write, plan)
            .await
    }

    /// Like [`Self::write_user`], but `plan` also sees the user's timers, and gives the follow-up.
    pub async fn write_user_with_follow_up(
        &self,
        entry: Entry,
        user_id: &str,
        write: AppResult<UserWrite>,
        plan: impl FnOnce(&User, Timers) -> AppResult<FollowUp>,
    ) -> AppResult<()> {
        let action = entry.action;
        let write = write.and_then(|write| input::user_id(user_id).map(|()| write));
        let check = |mut tx: Tx, user: User| async move {
            let state = UserState::within(&mut tx, user).await?;
            self.permit(action, Target::User(&state))?;
            let had_deletion = state.timers.deletion.is_some();
            let follow_up = plan(&state.user, state.timers)?;
            if !had_deletion
                && matches!(&follow_up, FollowUp::Timers(new) if new.deletion.is_some())
            {
                self.sponsor(
                    &mut tx,
                    &QueuedWork::deletion(user_id),
                    Action::ScheduleDeletion.required_role(),
                )
                .await?;
            }
            Ok((tx, follow_up))
        };
        self.write_to_clerk(entry.target(user_id), user_id, write, check)
            .await
    }
}

#[async_trait]
impl ClerkWrite for UserWrite {
    type Record = User;
    type FollowUp = FollowUp;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<User>> {
        call.client.user(call.priority, call.target).await
    }

    async fn send(&self, call: Call<'_>, _: &User) -> clerk::Result<Option<User>> {
        call.client
            .write_user(call.priority, call.target, self)
            .await
    }

    fn is_shown_by(&self, user: Option<&User>) -> bool {
        UserWrite::is_shown_by(self, user)
    }

    fn before(&self, user: &User) -> Value {
        let mut before = UserWrite::before(self, user);
        // With the whole former name, an erasure can find the mentions of it.
        if matches!(self, Self::Profile(edit) if edit.first_name.is_some() || edit.last_name.is_some())
        {
            before["name"] = user.name().into();
        }
        before
    }

    fn after(&self) -> Value {
        UserWrite::after(self)
    }

    fn missing(&self) -> AppError {
        AppError::no_such_user()
    }

    fn explain(&self, error: clerk::Error) -> AppError {
        match (self, &error) {
            (Self::Banned(_), clerk::Error::Refused { status: 402, .. }) => {
                AppError::new(ErrorCode::ClerkRefused, NO_BANS)
            }
            _ => error.into(),
        }
    }

    fn changes_staff_access(&self) -> bool {
        matches!(self, Self::Flagged(_))
    }

    async fn stored(&self, db: &Db, user_id: &str) -> db::Result<Option<User>> {
        mirror::find(db, user_id).await
    }

    async fn store(
        &self,
        tx: &mut Tx,
        user_id: &str,
        user: Option<&User>,
        seen: Observation,
    ) -> db::Result<()> {
        mirror::store_or_remove(tx, user_id, user, seen).await
    }

    async fn prepare(
        &self,
        tx: &mut Tx,
        config: &Config,
        user_id: &str,
        follow_up: &FollowUp,
    ) -> db::Result<()> {
        follow_up.prepare(tx, user_id, config).await
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        config: &Config,
        user: Option<&User>,
        follow_up: FollowUp,
    ) -> db::Result<()> {
        if let Some(user) = user {
            follow_up.apply(tx, user, config).await?;
        }
        if self.changes_staff_access() {
            invalidate_access_cache(tx).await?;
            publish(tx, Topic::Team, &[]).await?;
        }
        Ok(())
    }

    /// True for a write that sets a role or a timer. Otherwise recovery would take an older flag or
    /// ban at Clerk as proof that this write was sent.
    async fn needs_follow_up(&self, db: &Db, user_id: &str, entry: &Entry) -> db::Result<bool> {
        let has_timers = Timers::of(db, user_id).await? != Timers::default();
        let changes_role = matches!(
            entry.action,
            Action::GrantStaffAccess | Action::RevokeStaffAccess
        );
        Ok(changes_role
            || entry.details.contains_key("until")
            || has_timers && matches!(self, Self::Banned(_)))
    }
}
