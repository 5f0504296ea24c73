//! The access review: who holds staff access, what they did with it, and whether they keep it.

use serde::{Deserialize, Serialize};

use super::{Member, Moment, Person};

super::query! {
    /// The period of a review: whole days in the viewer's zone, as `YYYY-MM-DD`, both included.
    /// It is the last 90 days when blank.
    ReviewQuery {
        from,
        to,
    }
}

/// The review that is under way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub first_day: String,
    pub last_day: String,
    /// Those who did not use their access come first.
    pub members: Vec<ReviewedMember>,
    /// Who has lost their access since the period began, latest first.
    pub revoked: Vec<Revocation>,
    /// Stands for the decisions shown, so that nobody finishes a review that has changed since.
    pub hash: String,
    /// Why this viewer cannot finish the review yet.
    pub finish_blocked: Option<String>,
    /// The latest finished reviews, newest first.
    pub finished: Vec<FinishedReview>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReviewedMember {
    pub member: Member,
    /// They never used the dashboard in the period.
    pub is_unused: bool,
    pub activity: Activity,
    /// `None` until an admin keeps their access as it now stands.
    pub kept: Option<Verdict>,
}

/// How many users one staff member dealt with in a period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Activity {
    pub opened: u64,
    pub revealed: u64,
    pub changed: u64,
    pub exported: u64,
    /// CSV exports whose size has been erased, and so is missing from `exported`.
    pub exports_of_unknown_size: u64,
}

/// Who decided about someone's access, when and why.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub by: String,
    pub time: Moment,
    pub reason: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Revocation {
    pub person: Person,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FinishedReview {
    /// The number of the audit entry that holds it.
    pub seq: i64,
    pub by: String,
    pub time: Moment,
}
