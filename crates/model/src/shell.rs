//! The data for the frame around every page, and for the settings page.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

use super::{ApprovalGroup, Moment, Role, SensitiveStep};

/// What the frame around every page needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shell {
    pub viewer_id: String,
    pub viewer_name: String,
    pub viewer_email: String,
    pub role: Role,
    /// The role of a grant that names none.
    pub default_role: Role,
    pub guarded: Vec<ApprovalGroup>,
    pub views: Vec<SavedView>,
    /// How many requests and held deletions await a decision; `None` if the approvals page is not
    /// needed.
    pub waiting_requests: Option<u64>,
    /// The first damaged audit entry, if the last verification found one.
    pub damaged_entry: Option<i64>,
    pub preferences: Preferences,
    /// The zone in force: the preference, else the browser's, else UTC.
    pub time_zone: String,
    pub now_ms: i64,
    /// The change at which the live stream should resume, so that none since this render is missed.
    pub last_change: i64,
    pub mirror: MirrorStatus,
}

/// The [`Shell`], and what the frame has needed since that type was released.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub shell: Shell,
    /// Addresses and numbers are masked for the viewer's role.
    pub is_masked: bool,
    pub reverified_steps: Vec<SensitiveStep>,
    /// The address of a ticket's page, with [`crate::ticket::PLACEHOLDER`] in it.
    pub ticket_url: Option<String>,
    /// How many alerts the viewer has not read; `None` unless they are an admin.
    pub new_alerts: Option<u64>,
}

impl Deref for Layout {
    type Target = Shell;

    fn deref(&self) -> &Shell {
        &self.shell
    }
}

impl DerefMut for Layout {
    fn deref_mut(&mut self) -> &mut Shell {
        &mut self.shell
    }
}

/// A named state of the user list. Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedView {
    pub id: String,
    pub name: String,
    /// A query string.
    pub query: String,
    pub shared: bool,
    pub owner_id: String,
}

super::choices! {
    Theme {
        System = "system", "Match the system";
        Light = "light", "Light";
        Dark = "dark", "Dark";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preferences {
    pub theme: Theme,
    /// An IANA name; `None` follows the browser.
    pub time_zone: Option<String>,
    pub page_size: u32,
}

impl Preferences {
    pub const PAGE_SIZES: [u32; 4] = [25, 50, 100, 200];
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            time_zone: None,
            page_size: 50,
        }
    }
}

/// The health of the mirror, the local copy of Clerk's users.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MirrorStatus {
    /// False until the first sweep ends; until then lists and figures are partial.
    pub filled: bool,
    pub sweep: Option<SweepProgress>,
    /// Clerk has not been heard from for several polls.
    pub stale: bool,
    pub last_contact: Option<Moment>,
    pub last_sweep: Option<Moment>,
    pub last_webhook: Option<Moment>,
    pub last_error: Option<String>,
    /// Records the last sweep could not read.
    pub unreadable: u64,
}

/// The progress of a sweep, a full pass over Clerk's users.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepProgress {
    pub done: u64,
    pub total: u64,
}

/// What the settings page shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub preferences: Preferences,
    pub time_zones: Vec<String>,
    pub mirror: MirrorStatus,
    pub mirrored_users: u64,
    pub clerk_instance: String,
    pub clerk_is_production: bool,
    pub webhooks_configured: bool,
    pub staff_domains: Vec<String>,
    pub database: String,
    /// Label and value, ready to show.
    pub limits: Vec<(String, String)>,
    pub version: String,
}

super::choices! {
    /// The parts of pages that `get_view` answers with.
    ServedView {
        Overview = "overview", "Overview";
        Team = "team", "Team";
        Sessions = "sessions", "Sessions";
        Timeline = "timeline", "Timeline";
        AuditLog = "audit_log", "Audit log";
        AuditEntry = "audit_entry", "Audit entry";
        Integrity = "integrity", "Verification";
        Approvals = "approvals", "Approvals";
        BulkRuns = "bulk_runs", "Bulk actions";
        BulkRun = "bulk_run", "Bulk action";
    }
}
