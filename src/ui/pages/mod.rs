//! One folder for each feature. `routes` says which address shows which page.

pub mod alerts;
pub mod approvals;
pub mod audit_log;
mod billing;
pub mod bulk;
pub mod invitations;
pub mod not_found;
pub mod organizations;
pub mod overview;
pub mod restrictions;
pub mod review;
pub mod settings;
pub mod team;
pub mod user;
pub mod users;
