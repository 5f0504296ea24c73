//! The client for Clerk, the identity service that holds the users.
//!
//! [`Client`] calls Clerk's Backend API within a rate budget, and reads its records into [`User`],
//! which drops all private metadata but the staff flag. Every other record is read field by field,
//! so that private metadata and invitations' links go no further. [`handshake`], [`cookies`] and [`tokens`]
//! establish who sent a request, and [`webhook`] verifies Clerk's events. Access checks and audit
//! entries are the caller's job.

mod accounts;
mod api;
mod billing;
mod client;
pub mod cookies;
mod error;
mod field;
pub mod handshake;
mod identifiers;
mod invitations;
mod jwks;
mod key_cache;
mod lists;
mod logs;
mod memberships;
pub mod network;
mod organizations;
mod rate_budget;
mod records;
mod refusals;
mod restrictions;
mod saved_keys;
mod sessions;
pub mod tokens;
mod user;
mod user_write;
mod waitlist;
pub mod webhook;
mod wire;

pub use accounts::DIRECTORY;
pub use api::Listing;
pub use billing::Payer;
pub use client::{CallPriority, Client};
pub use error::Error;
pub use identifiers::{UserIdentifier, UserWithIdentifiers};
pub use invitations::InvitationRecord;
pub use lists::{ListRequest, OffsetPage};
pub use records::UserRecords;
pub use refusals::if_enabled;
pub use user::User;
pub use user_write::UserWrite;

pub type Result<T> = std::result::Result<T, Error>;

const API_VERSION: &str = "2026-05-12";
