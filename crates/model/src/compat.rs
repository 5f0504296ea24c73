//! Items of release c9892df that have since been renamed or replaced. New code does not use them.

use crate::{Action, AppError, AppResult};

macro_rules! released_actions {
    ($($action:ident)+) => {
        /// The actions of the release. [`Action`] has outgrown it, as a new variant here would break
        /// a released program's exhaustive `match`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum ReleasedAction { $($action,)+ }

        impl ReleasedAction {
            pub const ALL: &[Self] = &[$(Self::$action,)+];
        }

        impl From<ReleasedAction> for Action {
            fn from(action: ReleasedAction) -> Self {
                match action { $(ReleasedAction::$action => Self::$action,)+ }
            }
        }
    };
}

released_actions! {
    ViewOverview ListUsers ViewUser ViewSessions ViewOrganizations ViewTimeline ViewAuditLog
    ViewTeam ViewSettings ViewStatus ViewApprovals ViewBulk BanUser UnbanUser DeleteUser
    ScheduleDeletion CancelDeletion CancelTimer UpdateMetadata AddNote AddTag RemoveTag
    UpdateCustomData GrantStaffAccess RevokeStaffAccess ChangeRole RequestApproval
    ApproveRequest RejectRequest WithdrawRequest CloseRequest PreviewBulk StartBulk CancelBulk
    EndBulk ExportUsers ExportUser SaveView RemoveView OutsideGrant OutsideRevoke OutsideDelete
    UpdatePreferences SyncUsers ExportAuditLog RequestVerification VerifyAuditLog SignCheckpoint
    EraseDetails BackUpDatabase MigrateDatabase CheckAccess SignOut AccessDenied RequestError
}

impl ReleasedAction {
    pub const CHANGES: &[Self] = &[
        Self::BanUser,
        Self::UnbanUser,
        Self::DeleteUser,
        Self::ScheduleDeletion,
        Self::CancelDeletion,
        Self::CancelTimer,
        Self::UpdateMetadata,
        Self::AddNote,
        Self::AddTag,
        Self::RemoveTag,
        Self::UpdateCustomData,
        Self::GrantStaffAccess,
        Self::RevokeStaffAccess,
        Self::ChangeRole,
        Self::OutsideGrant,
        Self::OutsideRevoke,
    ];

    pub fn name(self) -> &'static str {
        Action::from(self).name()
    }

    pub fn label(self) -> &'static str {
        Action::from(self).label()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|action| action.name() == name)
    }

    pub fn from_parameter(parameter: &str, value: &str) -> AppResult<Option<Self>> {
        let action = Self::from_name(value);
        if action.is_some() || value.is_empty() {
            return Ok(action);
        }
        let names: Vec<&str> = Self::ALL.iter().map(|action| action.name()).collect();
        Err(AppError::invalid(format!(
            "“{parameter}” must be one of: {}.",
            names.join(", ")
        )))
    }
}

#[doc(hidden)]
impl AppError {
    pub fn may_pass(&self) -> bool {
        self.is_retryable()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ActionKind;

    #[test]
    fn a_released_action_is_serialised_and_classed_as_in_the_table() {
        for &action in ReleasedAction::ALL {
            assert_eq!(serde_json::json!(action), action.name());
            let is_change = Action::from(action).kind() == ActionKind::Change;
            assert_eq!(ReleasedAction::CHANGES.contains(&action), is_change);
        }
    }
}
