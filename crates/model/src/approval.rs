//! Approval requests under the two-person rule, and scheduled deletions.

use serde::{Deserialize, Serialize};

use super::{Action, Countdown, Moment, Person};

super::choices! {
    /// An action that the operator can make subject to a second person's approval.
    ApprovalGroup {
        Delete = "delete", "Deleting a user or an organisation";
        Grant = "grant", "Granting access or raising a role";
        BulkBan = "bulk_ban", "Banning in bulk";
        Export = "export", "Exporting to CSV";
    }
}

impl ApprovalGroup {
    /// Joins the actions' labels with "or", as the start of one sentence.
    pub fn listed(actions: &[Self]) -> String {
        let mut text = String::new();
        for label in actions.iter().map(|action| action.label()) {
            match label.split_at_checked(1).filter(|_| !text.is_empty()) {
                Some((first, rest)) => text += &format!(", or {}{rest}", first.to_lowercase()),
                None => text += label,
            }
        }
        text
    }
}

super::choices! {
    /// The state of an approval request.
    RequestState {
        Pending = "pending", "Waiting";
        Approved = "approved", "Approved";
        Done = "done", "Done";
        Failed = "failed", "Failed";
        Rejected = "rejected", "Rejected";
        Withdrawn = "withdrawn", "Withdrawn";
        Expired = "expired", "Expired";
        Void = "void", "Void";
    }
}

/// The response to a write that awaits a second person's approval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct AwaitingApproval {
    pub request: i64,
}

/// The approval requests that the approvals page lists.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inbox {
    /// The requests, open ones first.
    pub requests: Vec<RequestRow>,
    pub guarded: Vec<ApprovalGroup>,
}

/// One approval request, as a viewer sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RequestRow {
    pub id: i64,
    pub state: RequestState,
    /// Exactly what approval will do.
    pub effect: String,
    pub target: Option<Person>,
    pub bulk: Option<i64>,
    /// The URL of an approved export, for its requester.
    pub download: Option<String>,
    pub reason: String,
    pub requester: String,
    pub is_own: bool,
    pub asked: Moment,
    pub expires: Moment,
    pub decider: Option<String>,
    /// Why the request was rejected, or how it failed.
    pub note: Option<String>,
    /// Why this viewer may not approve or reject the request.
    pub blocked: Option<String>,
}

super::choices! {
    /// The lists that can be downloaded as CSV.
    Exportable {
        Users = "users", "users";
        AuditLog = "audit-logs", "audit entries";
    }
}

impl Exportable {
    pub fn action(self) -> Action {
        match self {
            Self::Users => Action::ExportUsers,
            Self::AuditLog => Action::ExportAuditLog,
        }
    }

    pub fn address(self, query_string: &str) -> String {
        let address = format!("/staff/{}.csv?{query_string}", self.name());
        address.trim_end_matches('?').to_owned()
    }
}

/// A deletion that is scheduled but has not run yet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PendingDeletion {
    pub person: Person,
    pub timer: Countdown,
    /// Why the deletion will not run until an admin confirms it.
    pub hold: Option<String>,
    /// Why this viewer may not confirm the deletion.
    pub confirm_blocked: Option<String>,
    pub cancel_blocked: Option<String>,
}
