//! The table of actions. The policy, the write limit, the timeline and disabled buttons follow it.

use super::{ApprovalGroup, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// Shows something on a page.
    Read,
    /// Hands over more than a page shows: a file, or what is masked.
    Export,
    /// Changes a user, a staff member, an organisation or who may sign up.
    Change,
    /// Concerns Staffroom's own records: requests, bulk actions, views, the log.
    Other,
}

macro_rules! actions {
    ($($action:ident = $name:literal, $label:literal:
        $kind:ident $(by $role:ident)? $(, guarded as $group:ident)?;)+) => {
        super::choices! {
            /// What an audit entry records. The names are stored in the chain, so none may change.
            Action { $($action = $name, $label;)+ }
        }

        impl Action {
            pub const fn kind(self) -> ActionKind {
                match self { $(Self::$action => ActionKind::$kind,)+ }
            }

            /// `None` for what only the operator or the server itself does.
            pub fn least_role(self) -> Option<Role> {
                match self { $(Self::$action => None $(.or(Some(Role::$role)))?,)+ }
            }

            /// The name under which the operator can put this action under the two-person rule.
            pub fn approval_group(self) -> Option<ApprovalGroup> {
                match self { $(Self::$action => None $(.or(Some(ApprovalGroup::$group)))?,)+ }
            }
        }
    };
}

actions! {
    ViewOverview = "view_overview", "Viewed the overview": Read by Viewer;
    ListUsers = "list_users", "Listed users": Read by Viewer;
    ViewUser = "view_user", "Viewed user": Read by Viewer;
    ViewSessions = "view_sessions", "Viewed sessions": Read by Viewer;
    ViewOrganizations = "view_organizations", "Viewed organisations": Read by Viewer;
    ViewTimeline = "view_timeline", "Viewed timeline": Read by Viewer;
    ViewAuditLog = "view_audit_log", "Viewed the audit log": Read by Viewer;
    ViewTeam = "view_team", "Viewed the team": Read by Viewer;
    ViewSettings = "view_settings", "Viewed settings": Read by Viewer;
    ViewStatus = "view_status", "Checked the mirror": Read by Viewer;
    ViewApprovals = "view_approvals", "Viewed approvals": Read by Viewer;
    ViewBulk = "view_bulk", "Viewed bulk actions": Read by Viewer;
    ListSignIns = "list_sign_ins", "Viewed sign-in attempts": Read by Viewer;
    ListRelated = "list_related", "Viewed related accounts": Read by Viewer;
    ViewBilling = "view_billing", "Viewed billing": Read by Viewer;
    ListOrganizations = "list_organizations", "Listed organisations": Read by Viewer;
    ViewOrganization = "view_organization", "Viewed an organisation": Read by Viewer;
    ListInvitations = "list_invitations", "Listed invitations": Read by Viewer;
    ListWaitlist = "list_waitlist", "Viewed the waitlist": Read by Viewer;
    ListRestrictions = "list_restrictions", "Viewed restrictions": Read by Viewer;
    ListSeen = "list_seen", "Asked who saw them": Read by Viewer;
    ListExportedRows = "list_exported_rows", "Received exported rows": Read by Admin;
    ListAlerts = "list_alerts", "Viewed alerts": Read by Admin;
    ListChecks = "list_checks", "Checked the set-up": Read by Admin;
    ViewReview = "view_review", "Viewed the access review": Read by Admin;
    BanUser = "ban_user", "Banned": Change by Support;
    UnbanUser = "unban_user", "Unbanned": Change by Support;
    UnlockUser = "unlock_user", "Unlocked": Change by Support;
    DeleteUser = "delete_user", "Deleted": Change by Admin, guarded as Delete;
    ScheduleDeletion = "schedule_deletion", "Scheduled deletion": Change by Admin, guarded as Delete;
    CancelDeletion = "cancel_deletion", "Cancelled deletion": Change by Admin;
    CancelTimer = "cancel_timer", "Timer cancelled": Change;
    UpdateMetadata = "update_metadata", "Edited metadata": Change by Admin;
    UpdateProfile = "update_profile", "Edited profile": Change by Support;
    RemoveProfileImage = "remove_profile_image", "Removed picture": Change by Support;
    RemoveIdentifier = "remove_identifier", "Removed an address or number": Change by Admin;
    AddNote = "add_note", "Added a note": Change by Support;
    StrikeNote = "strike_note", "Struck out a note": Change by Support;
    AddTag = "add_tag", "Added a tag": Change by Support;
    RemoveTag = "remove_tag", "Removed a tag": Change by Support;
    UpdateCustomData = "update_custom_data", "Edited custom data": Change by Support;
    AddOrganizationMember = "add_organization_member", "Added to an organisation": Change by Admin;
    ChangeOrganizationRole = "change_organization_role", "Changed organisation role": Change by Admin;
    RemoveOrganizationMember = "remove_organization_member", "Removed from an organisation": Change by Admin;
    InviteToOrganization = "invite_to_organization", "Invited to an organisation": Change by Admin;
    RevokeOrganizationInvitation = "revoke_organization_invitation", "Revoked an organisation invitation": Change by Support;
    UpdateOrganization = "update_organization", "Edited an organisation": Change by Admin;
    DeleteOrganization = "delete_organization", "Deleted an organisation": Change by Admin, guarded as Delete;
    CreateInvitation = "create_invitation", "Invited": Change by Support;
    ResendInvitation = "resend_invitation", "Invited again": Change by Support;
    RevokeInvitation = "revoke_invitation", "Revoked an invitation": Change by Support;
    InviteFromWaitlist = "invite_from_waitlist", "Admitted from the waitlist": Change by Support;
    RejectFromWaitlist = "reject_from_waitlist", "Rejected from the waitlist": Change by Support;
    QueueInvitations = "queue_invitations", "Queued invitations": Other by Support;
    CancelInvitations = "cancel_invitations", "Cancelled queued invitations": Other by Support;
    AddRestriction = "add_restriction", "Added a restriction": Change by Admin;
    RemoveRestriction = "remove_restriction", "Removed a restriction": Change by Admin;
    GrantStaffAccess = "grant_staff_access", "Granted staff access": Change by Admin, guarded as Grant;
    RevokeStaffAccess = "revoke_staff_access", "Revoked staff access": Change by Admin;
    ChangeRole = "change_role", "Changed role": Change by Admin, guarded as Grant;
    RequestApproval = "request_approval", "Asked for approval": Other by Support;
    ApproveRequest = "approve_request", "Approved a request": Other by Admin;
    RejectRequest = "reject_request", "Rejected a request": Other by Admin;
    WithdrawRequest = "withdraw_request", "Withdrew a request": Other by Support;
    CloseRequest = "close_request", "Request closed": Other;
    PreviewBulk = "preview_bulk", "Previewed a bulk action": Other by Support;
    StartBulk = "start_bulk", "Started a bulk action": Other by Support, guarded as BulkBan;
    CancelBulk = "cancel_bulk", "Cancelled a bulk action": Other by Support;
    EndBulk = "end_bulk", "Bulk action ended": Other;
    ExportUsers = "export_users", "Exported users": Export by Admin, guarded as Export;
    ExportUser = "export_user", "Exported their data": Export by Support;
    RevealUser = "reveal_user", "Revealed their details": Export by Viewer;
    KeepAccess = "keep_access", "Kept their access in a review": Other by Admin;
    FinishReview = "finish_review", "Finished an access review": Other by Admin;
    ExportReview = "export_review", "Downloaded an access review": Export by Admin;
    DismissAlerts = "dismiss_alerts", "Marked alerts as read": Other by Admin;
    SaveView = "save_view", "Saved a view": Other by Viewer;
    RemoveView = "remove_view", "Removed a view": Other by Viewer;
    OutsideGrant = "outside_grant", "Staff flag set at Clerk": Change;
    OutsideRevoke = "outside_revoke", "Staff flag cleared at Clerk": Change;
    OutsideDelete = "outside_delete", "Deleted at Clerk": Other;
    UpdatePreferences = "update_preferences", "Changed preferences": Other by Viewer;
    SyncUsers = "sync_users", "Synced with Clerk": Other by Admin;
    ExportAuditLog = "export_audit_log", "Exported the audit log": Export by Admin, guarded as Export;
    RequestVerification = "request_verification", "Asked for a verification": Other by Admin;
    VerifyAuditLog = "verify_audit_log", "Verified the audit log": Other;
    SignCheckpoint = "sign_checkpoint", "Signed a checkpoint": Other;
    EraseDetails = "erase_details", "Erased their details": Other;
    BackUpDatabase = "back_up_database", "Backed up the database": Other;
    MigrateDatabase = "migrate_database", "Moved the database": Other;
    CheckAccess = "check_access", "Checked who is admitted": Other;
    SignOut = "sign_out", "Signed out": Other by Viewer;
    AccessDenied = "access_denied", "Access denied": Other;
    RequestError = "request_error", "Request failed": Other;
}

/// The actions of the kind [`ActionKind::Change`], padded, and how many they are.
const CHANGES: ([Action; Action::ALL.len()], usize) = {
    let mut changes = [Action::BanUser; Action::ALL.len()];
    let mut count = 0;
    let mut rest = Action::ALL;
    while let [action, later @ ..] = rest {
        if matches!(action.kind(), ActionKind::Change) {
            changes[count] = *action;
            count += 1;
        }
        rest = later;
    }
    (changes, count)
};

impl Action {
    /// What staff change at Clerk or about a user, as opposed to reading and housekeeping.
    pub const CHANGES: &[Self] = CHANGES.0.split_at(CHANGES.1).0;

    /// Whether it counts against a person's writes a minute. Nobody is kept from signing out.
    pub fn is_write_limited(self) -> bool {
        self.kind() != ActionKind::Read && self != Self::SignOut
    }

    /// The role that a staff member needs for it. No lesser role does the server's own work.
    pub fn required_role(self) -> Role {
        self.least_role().unwrap_or(Role::Admin)
    }

    /// Why someone in this role may not do it, for a disabled control.
    pub fn refused_to(self, role: Role) -> Option<String> {
        role.lacks(self.required_role())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A released index, which serves "hide reads", knows reads by their names.
    #[test]
    fn the_names_of_reads_and_of_nothing_else_start_with_view_or_list() {
        for action in Action::ALL {
            let name = action.name();
            let looks_like_a_read = name.starts_with("view_") || name.starts_with("list_");
            assert_eq!(
                looks_like_a_read,
                action.kind() == ActionKind::Read,
                "{name}"
            );
            // The index hides these too.
            let is_hidden = matches!(action, Action::SignOut | Action::SignCheckpoint);
            assert_eq!(name.starts_with("sign_"), is_hidden, "{name}");
        }
    }
}
