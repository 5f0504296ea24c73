//! A stand-in for Clerk on loopback: its Backend API, Frontend API and webhooks.
//!
//! It shares no types with Staffroom, which reaches it through the same settings as real Clerk.
//! [`FakeClerk`] starts it and lets a test change users, mint tokens and inject faults.

mod backend;
mod clock;
mod control;
mod directory;
mod error;
mod factors;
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
mod sign_in_log;
mod state;
mod tokens;
mod users;
mod webhooks;

pub use clock::set_clock_back;
pub use factors::VERIFICATION_CODE;
pub use instance::FakeClerk;
pub use options::{Options, Quirks};
pub use state::{Effect, Fault, Guide, Task, Webhook};

/// Planted in every user's private metadata, so a test can prove that none of it leaks.
pub const PRIVATE_MARKER: &str = "privatemarker7f3a9c51e2d8";

/// Planted in every invitation's link, which signs its holder in and so must never surface.
pub const TICKET_MARKER: &str = "ticketmarker4b8e1d6c0a37";

/// The ids of the records that exist under every seed.
pub mod samples {
    /// A small organization with an invitation and a domain. Dan is not in it.
    pub const BAKERY: &str = "org_sample_bakery";
    /// A small organization whose seats are all taken.
    pub const FULL_HOUSE: &str = "org_sample_full";
    /// Pending, to the bakery.
    pub const ORGANIZATION_INVITATION: &str = "orginv_sample_0";
    /// Pending, to the application.
    pub const INVITATIONS: [&str; 2] = ["inv_sample_0", "inv_sample_1"];
    /// Pending.
    pub const WAITLIST_ENTRIES: [&str; 2] = ["wle_sample_0", "wle_sample_1"];
    pub const BLOCKED: &str = "blid_sample_0";
}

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
