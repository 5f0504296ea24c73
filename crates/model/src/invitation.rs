//! Invitations and the waitlist. No type here has a place for an invitation's link, which signs
//! its holder in.

use serde::{Deserialize, Serialize};

use super::{CountedPage, Moment};

/// The subject under which changes to invitations and to the waitlist are announced.
pub const INVITATIONS_SUBJECT: &str = "invitations";
/// The most addresses that can wait to be invited. They take Clerk about eleven hours.
pub const MAX_QUEUED_INVITATIONS: usize = 1_000;

super::choices! {
    InvitationStatus {
        Pending = "pending", "Pending";
        Accepted = "accepted", "Accepted";
        Expired = "expired", "Expired";
        Revoked = "revoked", "Revoked";
    }
}

/// An invitation to the application or to an organisation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invitation {
    pub id: String,
    pub email: String,
    /// `None` for a status that this version does not know.
    pub status: Option<InvitationStatus>,
    /// The name of the role offered in an organisation.
    pub role: Option<String>,
    pub created: Moment,
    pub expires: Option<Moment>,
}

super::choices! {
    WaitlistStatus {
        Pending = "pending", "Waiting";
        Invited = "invited", "Invited";
        Completed = "completed", "Signed up";
        Rejected = "rejected", "Rejected";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WaitlistEntry {
    pub id: String,
    pub email: String,
    /// `None` for a status that this version does not know.
    pub status: Option<WaitlistStatus>,
    pub created: Moment,
}

/// What is left of one of Clerk's hourly limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Allowance {
    pub per_hour: u64,
    pub left: u64,
    /// When the next one can be sent, if none is left.
    pub renews: Option<Moment>,
}

/// A page of a list from which invitations are sent, and how many more can be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WithAllowance<T> {
    pub list: CountedPage<T>,
    pub allowance: Allowance,
}

/// What the invitations page shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Invitations {
    pub sent: WithAllowance<Invitation>,
    /// Newest first.
    pub batches: Vec<InvitationBatch>,
}

/// A pasted list of addresses, which are invited as fast as the hourly limit allows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InvitationBatch {
    pub id: i64,
    pub owner_email: String,
    pub reason: String,
    pub created: Moment,
    pub waiting: u64,
    pub sent: u64,
    /// The addresses that were not invited, under each reason.
    pub unsent: Vec<(String, Vec<String>)>,
    /// Why this viewer may not cancel it.
    pub cancel_blocked: Option<String>,
}
