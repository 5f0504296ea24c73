//! One module for each route.

mod approvals;
mod audit_log;
mod bulk;
mod not_found;
mod overview;
mod settings;
mod team;
mod user;
mod users;

pub use approvals::ApprovalsPage;
pub use audit_log::{AuditEntryPage, AuditLogPage};
pub use bulk::{BulkRunPage, BulkRunsPage};
pub use not_found::NotFoundPage;
pub use overview::OverviewPage;
pub use settings::SettingsPage;
pub use team::TeamPage;
pub use user::UserPage;
pub use users::UsersPage;
#[cfg(feature = "ssr")]
pub use {
    approvals::ApprovalsView,
    bulk::{BulkRunView, BulkRunsView},
    team::TeamView,
    user::{SessionsView, TimelineView},
};
