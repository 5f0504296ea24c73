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
        BanUser = "ban_user", "Banned";
        UnbanUser = "unban_user", "Unbanned";
        DeleteUser = "delete_user", "Deleted";
        UpdateMetadata = "update_metadata", "Edited metadata";
        AddNote = "add_note", "Added a note";
        AddTag = "add_tag", "Added a tag";
        RemoveTag = "remove_tag", "Removed a tag";
        UpdateCustomData = "update_custom_data", "Edited custom data";
        GrantStaffAccess = "grant_staff_access", "Granted staff access";
        RevokeStaffAccess = "revoke_staff_access", "Revoked staff access";
        OutsideGrant = "outside_grant", "Staff flag set at Clerk";
        OutsideRevoke = "outside_revoke", "Staff flag cleared at Clerk";
        OutsideDelete = "outside_delete", "Deleted at Clerk";
        UpdatePreferences = "update_preferences", "Changed preferences";
        SyncUsers = "sync_users", "Synced with Clerk";
        ExportAuditLog = "export_audit_log", "Exported the audit log";
        VerifyAuditLog = "verify_audit_log", "Verified the audit log";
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
        Self::UpdateMetadata,
        Self::AddNote,
        Self::AddTag,
        Self::RemoveTag,
        Self::UpdateCustomData,
        Self::GrantStaffAccess,
        Self::RevokeStaffAccess,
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

/// The audit log's filters, as they appear in the URL. Blank fields do not filter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AuditQuery {
    pub action: String,
    /// An email or a user id.
    pub actor: String,
    /// An email or a user id.
    pub target: String,
    pub outcome: String,
    /// Whole days in the viewer's zone, as `YYYY-MM-DD`, both included.
    pub from: String,
    pub to: String,
    pub after: String,
    pub before: String,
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
    /// Only the id is known once the user has been deleted.
    pub target: Option<Person>,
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
