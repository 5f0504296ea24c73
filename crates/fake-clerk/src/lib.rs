//! A stand-in for Clerk on loopback: its Backend API, Frontend API and webhooks.
//!
//! It shares no types with Staffroom, which reaches it through the same settings as real Clerk.
//! [`FakeClerk`] starts it and lets a test change users, mint tokens and inject faults.

mod backend;
mod clock;
mod control;
mod directory;
mod error;
mod faults;
mod frontend;
mod instance;
mod keys;
mod loopback;
mod options;
mod params;
mod records;
mod sample;
mod server;
mod sessions;
mod state;
mod tokens;
mod users;
mod webhooks;

pub use instance::FakeClerk;
pub use options::{Options, Quirks};
pub use state::{Effect, Fault, Webhook};

/// Planted in every user's private metadata, so a test can prove that none of it leaks.
pub const PRIVATE_MARKER: &str = "privatemarker7f3a9c51e2d8";

/// The ids of the people who exist under every seed.
pub mod people {
    /// Staff.
    pub const ADA: &str = "user_sample_ada";
    /// Staff.
    pub const BEN: &str = "user_sample_ben";
    /// Has a staff address but not the flag.
    pub const CLEO: &str = "user_sample_cleo";
    /// A customer.
    pub const DAN: &str = "user_sample_dan";
}
