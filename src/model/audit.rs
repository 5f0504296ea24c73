use serde::{Deserialize, Serialize};

use super::{Moment, Person};

super::choices! {
    /// The names are stored in the chain, so none may ever change.
    Action {
        ViewOverview = "view_overview", "Viewed the overview";
        ListUsers = "list_users", "Listed users";
        ViewUser = "view_user", "Viewed user";
        ViewSessions = "view_sessions", "Viewed sessions";
        ViewOrganizations = "view_organizations", "Viewed organisations";
        ViewTimeline = "view_timeline", "Viewed timeline";
        ViewAuditLog = "view_audit_log", "Viewed the audit log";
        ViewTeam = "view_team", "Viewed the team";
        ViewSettings = "view_settings", "Viewed settings";
        ViewStatus = "view_status", "Checked the mirror";
        ViewApprovals = "view_approvals", "Viewed approvals";
        ViewBulk = "view_bulk", "Viewed bulk actions";
        BanUser = "ban_user", "Banned";
        UnbanUser = "unban_user", "Unbanned";
        DeleteUser = "delete_user", "Deleted";
        ScheduleDeletion = "schedule_deletion", "Scheduled deletion";
        CancelDeletion = "cancel_deletion", "Cancelled deletion";
        CancelTimer = "cancel_timer", "Timer cancelled";
        UpdateMetadata = "update_metadata", "Edited metadata";
        AddNote = "add_note", "Added a note";
        AddTag = "add_tag", "Added a tag";
        RemoveTag = "remove_tag", "Removed a tag";
        UpdateCustomData = "update_custom_data", "Edited custom data";
        GrantStaffAccess = "grant_staff_access", "Granted staff access";
        RevokeStaffAccess = "revoke_staff_access", "Revoked staff access";
        ChangeRole = "change_role", "Changed role";
        RequestApproval = "request_approval", "Asked for approval";
        ApproveRequest = "approve_request", "Approved a request";
        RejectRequest = "reject_request", "Rejected a request";
        WithdrawRequest = "withdraw_request", "Withdrew a request";
        CloseRequest = "close_request", "Request closed";
        PreviewBulk = "preview_bulk", "Previewed a bulk action";
        StartBulk = "start_bulk", "Started a bulk action";
        CancelBulk = "cancel_bulk", "Cancelled a bulk action";
        EndBulk = "end_bulk", "Bulk action ended";
        ExportUsers = "export_users", "Exported users";
        ExportUser = "export_user", "Exported their data";
        SaveView = "save_view", "Saved a view";
        RemoveView = "remove_view", "Removed a view";
        OutsideGrant = "outside_grant", "Staff flag set at Clerk";
        OutsideRevoke = "outside_revoke", "Staff flag cleared at Clerk";
        OutsideDelete = "outside_delete", "Deleted at Clerk";
        UpdatePreferences = "update_preferences", "Changed preferences";
        SyncUsers = "sync_users", "Synced with Clerk";
        ExportAuditLog = "export_audit_log", "Exported the audit log";
        RequestVerification = "request_verification", "Asked for a verification";
        VerifyAuditLog = "verify_audit_log", "Verified the audit log";
        SignCheckpoint = "sign_checkpoint", "Signed a checkpoint";
        EraseDetails = "erase_details", "Erased their details";
        BackUpDatabase = "back_up_database", "Backed up the database";
        MigrateDatabase = "migrate_database", "Moved the database";
        CheckAccess = "check_access", "Checked who is admitted";
        SignOut = "sign_out", "Signed out";
        AccessDenied = "access_denied", "Access denied";
        RequestError = "request_error", "Request failed";
    }
}

impl Action {
    /// What staff do to users and to each other, as opposed to reading and housekeeping.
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
}

super::choices! {
    Outcome {
        Success = "success", "Succeeded";
        Denied = "denied", "Refused";
        Failure = "failure", "Failed";
        // A Clerk write that has been announced; the viewer shows it until its outcome follows.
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
        /// `hide` leaves out reads, sign-outs and checkpoints.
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Integrity {
    pub verification: Option<Verification>,
    pub is_verifying: bool,
    pub last_checkpoint: Option<Moment>,
    /// Why no checkpoint can be made.
    pub signing_trouble: Option<String>,
}

/// One entry, or a Clerk write's intent and outcome together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AuditRow {
    pub seq: i64,
    pub intent_seq: Option<i64>,
    pub time: Moment,
    /// An [`Action`]'s name, kept as text so that a later version's entries still show.
    pub action: String,
    pub outcome: Outcome,
    pub code: Option<String>,
    /// A user id, `operator` (the command line) or `system`; `None` when signed out.
    pub actor_id: Option<String>,
    pub actor_email: Option<String>,
    pub actor_name: Option<String>,
    /// Only the id is known once the user has been deleted.
    pub target: Option<Person>,
    /// What a deleted target was called.
    pub target_was: Option<String>,
    /// Its reason and details are gone.
    pub erased: bool,
    pub hash: String,
    pub reason: Option<String>,
    /// Indented JSON.
    pub before: Option<String>,
    pub after: Option<String>,
    /// The other details, such as a search's terms, by name.
    pub details: Vec<(String, String)>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub request_id: Option<String>,
}
