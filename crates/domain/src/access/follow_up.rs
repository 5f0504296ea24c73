//! The local changes that go with a write to a user at Clerk.

use serde::{Deserialize, Serialize};
use staffroom_platform::clerk::User;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::jobs::{Timers, sponsors};

use crate::auth::RoleAssignment;

/// A local change to make once Clerk shows a write. The open intent stores it as JSON, so that
/// recovery can still make it after a crash.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FollowUp {
    #[default]
    None,
    /// Replaces the user's timers.
    Timers(Timers),
    Grant(RoleAssignment),
    Revoke,
}

impl FollowUp {
    /// Caps the stored role assignment at the one being granted, before the write is sent, so that
    /// the staff flag never gives more than was granted. Raises nothing, as the write may fail.
    pub(super) async fn prepare(
        &self,
        tx: &mut Tx,
        user_id: &str,
        config: &Config,
    ) -> db::Result<()> {
        let Self::Grant(granted) = self else {
            return Ok(());
        };
        let recorded = RoleAssignment::within(tx, user_id).await?;
        let capped = recorded.capped_at(*granted, config);
        // Save only a change. Saving makes every request job due, so a grant that keeps failing
        // would never back off.
        if capped != recorded {
            capped.save(tx, user_id).await?;
        }
        Ok(())
    }

    /// Makes the local change, once Clerk shows the write.
    pub(super) async fn apply(self, tx: &mut Tx, user: &User, config: &Config) -> db::Result<()> {
        let assignment = match self {
            Self::None => return Ok(()),
            Self::Timers(timers) => return timers.save(tx, &user.id, user.updated_at).await,
            Self::Grant(assignment) => assignment,
            Self::Revoke => RoleAssignment::within(tx, &user.id)
                .await?
                .after_revoke(config),
        };
        // A grant lapses their sponsorships too: it means that they had lost their access, even if
        // the mirror never saw that.
        sponsors::lapse(tx, &user.id, None).await?;
        assignment.save(tx, &user.id).await
    }
}
