//! One module for each route.

mod audit_log;
mod not_found;
mod overview;
mod prompts;
mod settings;
mod team;
mod user;
mod users;

pub use audit_log::AuditLogPage;
pub use not_found::NotFoundPage;
pub use overview::OverviewPage;
pub use settings::SettingsPage;
pub use team::TeamPage;
pub use user::UserPage;
pub use users::UsersPage;
