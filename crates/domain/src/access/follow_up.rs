//! What changes here along with a write at Clerk.

use serde::{Deserialize, Serialize};
use staffroom_platform::clerk::User;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::jobs::{Timers, sponsors};

use crate::auth::RoleAssignment;

/// The open intent stores this as JSON, so that a crash cannot part it from the write.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FollowUp {
    #[default]
    None,
    /// The user's timers from then on.
    Timers(Timers),
    Grant(RoleAssignment),
    Revoke,
}

impl FollowUp {
    /// Runs before the write is sent. A grant may lower the term now, so that the flag never gives
    /// more than was granted. It raises nothing yet, as it may fail.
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
        // Saving makes every request's job due, so a grant that keeps failing would never back off.
        if capped != recorded {
            capped.save(tx, user_id).await?;
        }
        Ok(())
    }

    /// Runs once Clerk shows the write.
    pub(super) async fn apply(self, tx: &mut Tx, user: &User, config: &Config) -> db::Result<()> {
        let assignment = match self {
            Self::None => return Ok(()),
            Self::Timers(timers) => return timers.save(tx, &user.id, user.updated_at).await,
            Self::Grant(assignment) => assignment,
            Self::Revoke => RoleAssignment::within(tx, &user.id)
                .await?
                .after_revoke(config),
        };
        // Also for a grant: they had lost their access, even if the mirror never saw that.
        sponsors::lapse(tx, &user.id, None).await?;
        assignment.save(tx, &user.id).await
    }
}
