//! The steps for which the operator can demand a freshly checked sign-in factor.

use super::{AppError, ApprovalGroup, ErrorCode};

const REFUSAL: &str = "This needs you to confirm who you are first. \
    Start it from its button in the dashboard, which asks you to.";

super::choices! {
    /// A step that `STAFFROOM_REVERIFY` can name.
    SensitiveStep {
        Delete = "delete", "Deleting";
        Grant = "grant", "Granting access";
        BulkBan = "bulk_ban", "Banning in bulk";
        Export = "export", "Exporting to CSV";
        Approve = "approve", "Approving";
        Reveal = "reveal", "Revealing";
    }
}

impl From<ApprovalGroup> for SensitiveStep {
    fn from(group: ApprovalGroup) -> Self {
        match group {
            ApprovalGroup::Delete => Self::Delete,
            ApprovalGroup::Grant => Self::Grant,
            ApprovalGroup::BulkBan => Self::BulkBan,
            ApprovalGroup::Export => Self::Export,
        }
    }
}

impl AppError {
    /// The refusal for want of a fresh factor. It is known by its message, as [`ErrorCode`] is
    /// released and cannot gain a variant.
    pub fn reverification() -> Self {
        Self::new(ErrorCode::Forbidden, REFUSAL)
    }

    pub fn needs_reverification(&self) -> bool {
        self.code == ErrorCode::Forbidden && self.message == REFUSAL
    }
}
