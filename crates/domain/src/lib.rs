//! Staffroom's rules and features, with no HTTP and no views.
//!
//! The modules form three tiers, and none uses one in a higher tier:
//!
//! 1. Shared parts: the server's state, the mirror, who is staff ([`auth`]), what they may do
//!    ([`policy`]), the audited way to data ([`access`]), searches and the two-person rule.
//! 2. Features: [`users`], [`organizations`], [`invitations`], [`restrictions`], [`billing`],
//!    [`team`], [`bulk`], [`exports`], [`audit_log`], [`alerts`], [`checks`] and [`settings`]. No
//!    feature uses another.
//! 3. The [`worker`], which runs queued work and so knows them all.
//!
//! This crate is internal to Staffroom, and any release may change it.
#![recursion_limit = "256"]

pub mod access;
pub mod alerts;
pub mod app;
pub mod approvals;
pub mod audit_log;
pub mod audit_search;
pub mod auth;
pub mod billing;
pub mod bulk;
pub mod bulk_runs;
pub mod checks;
#[doc(hidden)]
pub mod compat;
pub mod exports;
pub mod invitations;
pub mod masking;
pub mod mirror;
pub mod organizations;
mod people_list;
pub mod policy;
pub mod restrictions;
pub mod rows;
pub mod settings;
mod startup;
pub mod team;
pub mod user_search;
pub mod users;
pub mod worker;
