//! What changes here along with a write at Clerk.

use serde::{Deserialize, Serialize};

use super::Term;
use crate::clerk::User;
use crate::db::{self, Tx};
use crate::jobs::Timers;

/// The open intent stores this as JSON, so that a crash cannot part it from the write.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sequel {
    #[default]
    None,
    /// The user's timers from then on.
    Timers(Timers),
    /// Saved before the flag is set, so that it never gives more than was granted.
    Grant(Term),
    Revoke,
}

impl Sequel {
    pub(super) async fn prepare(&self, tx: &mut Tx, user_id: &str) -> db::Result<()> {
        match self {
            Self::Grant(term) => term.save(tx, user_id).await,
            _ => Ok(()),
        }
    }

    pub(super) async fn apply(self, tx: &mut Tx, user: &User) -> db::Result<()> {
        match self {
            Self::Timers(timers) => timers.save(tx, &user.id, user.updated_at).await,
            Self::Revoke => Term::default().save(tx, &user.id).await,
            Self::None | Self::Grant(_) => Ok(()),
        }
    }
}
