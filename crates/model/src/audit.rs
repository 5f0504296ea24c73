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

super::query! {
    /// An [`AuditQuery`], and the filter that came after that type was released.
    LogQuery {
        q,
        action,
        actor,
        target,
        outcome,
        from,
        to,
        reads,
        /// An email or a user id. It selects the reads and exports that showed that user, so
        /// `reads` does not apply.
        seen,
    }
}

impl From<&AuditQuery> for LogQuery {
    fn from(query: &AuditQuery) -> Self {
        Self {
            after: query.after.clone(),
            before: query.before.clone(),
            ..Self::parse(&query.query_string())
        }
    }
}

/// Who was shown one user, newest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sightings {
    pub page: Page<Sighting>,
    /// Up to this time, only the reads of the user's own page are known.
    pub complete_after: Option<Moment>,
}

/// One read or export that showed a user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sighting {
    pub seq: i64,
    pub time: Moment,
    /// The staff member's email.
    pub by: String,
    /// The label of the action.
    pub place: String,
    /// The read was about this user, as opposed to a list that held them.
    pub is_direct: bool,
    pub reason: Option<String>,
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
    /// With the `seen` filter: as in [`Sightings`].
    pub complete_after: Option<Moment>,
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
