//! Staffroom's infrastructure: settings, storage, the audit chain, the job table and Clerk's API.
//!
//! Nothing here knows who is staff or what they may do. `staffroom_domain` decides that.
//! This crate is internal to Staffroom, and any release may change it.

pub mod alert_sender;
pub mod audit;
pub mod changes;
pub mod clerk;
pub mod clock;
#[doc(hidden)]
pub mod compat;
pub mod config;
pub mod db;
pub mod fold;
pub mod jobs;
pub mod json;
pub mod metrics;
pub mod paging;
pub mod pasted;
pub mod private_file;
