//! One folder for each feature. `routes` says which address shows which page.

pub mod approvals;
pub mod audit_log;
pub mod bulk;
pub mod not_found;
pub mod overview;
pub mod settings;
pub mod team;
pub mod user;
pub mod users;
