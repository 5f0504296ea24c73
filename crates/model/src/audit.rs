//! The audit log as its page shows it.

use serde::{Deserialize, Serialize};

use super::{Moment, Page, Person};

super::choices! {
    /// How an audited action ended.
    Outcome {
        Success = "success", "Succeeded";
        Denied = "denied", "Refused";
        Failure = "failure", "Failed";
        // A write to Clerk that is recorded but has no outcome yet.
        Intent = "intent", "Pending";
    }
}

super::query! {
    /// The audit log's filters.
    AuditQuery {
        /// Text in a reason or the details, or that finds the target.
        q,
        action,
        /// An email or a user id.
        actor,
        /// An email or a user id.
        target,
        outcome,
        /// Whole days in the viewer's zone, as `YYYY-MM-DD`, both included.
        from,
        to,
        /// `hide` leaves out reads, sign-outs and checkpoints. `refused` keeps those of them that
        /// were refused.
        reads,
    }
}

/// The last check of the whole log.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verification {
    pub time: Moment,
    pub entries: i64,
    /// The first bad entry, and what is wrong with it.
    pub damage: Option<(i64, String)>,
}

/// The state of the audit log's verification and signing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Integrity {
    pub verification: Option<Verification>,
    pub is_verifying: bool,
    pub last_checkpoint: Option<Moment>,
    /// Why no checkpoint can be made.
    pub signing_trouble: Option<String>,
}

/// What the audit page shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AuditLog {
    pub entries: Page<AuditRow>,
    pub integrity: Integrity,
}

/// One entry, or a Clerk write's intent and outcome together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AuditRow {
    pub seq: i64,
    pub intent_seq: Option<i64>,
    pub time: Moment,
    /// The name of a [`crate::Action`], kept as text so that a later version's entries still show.
    pub action: String,
    pub outcome: Outcome,
    pub code: Option<String>,
    /// A user id, `operator` (the command line) or `system`; `None` when signed out.
    pub actor_id: Option<String>,
    pub actor_email: Option<String>,
    pub actor_name: Option<String>,
    /// The user acted on. Only the id is known once they have been deleted.
    pub target: Option<Person>,
    /// What a deleted target was called.
    pub target_was: Option<String>,
    /// Whether the reason and details have been erased.
    pub erased: bool,
    pub hash: String,
    pub reason: Option<String>,
    /// The value before the change, as indented JSON like `after`.
    pub before: Option<String>,
    pub after: Option<String>,
    /// The other details, such as a search's terms, by name.
    pub details: Vec<(String, String)>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub request_id: Option<String>,
}
