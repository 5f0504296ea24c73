//! The notifications that keep open pages up to date.

use serde::{Deserialize, Serialize};

super::choices! {
    /// A kind of change that a page can subscribe to.
    Topic {
        Users = "users", "A user's account or tags";
        Notes = "notes", "A user's notes or custom data";
        Actions = "actions", "A change was recorded";
        // Reading the log or a timeline is never announced, so refreshes cannot feed each other.
        Audit = "audit", "Any entry was recorded";
        Team = "team", "Who has access";
        Frame = "frame", "Roles, saved views, waiting requests or the log's verification";
        Bulk = "bulk", "A bulk action's progress";
        Mirror = "mirror", "The mirror's health or progress";
    }
}

/// One message of the live stream. It says what changed, and carries none of the data.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Change {
    pub topic: Topic,
    /// The user concerned; `None` when it may be any of them.
    pub user_id: Option<String>,
}
