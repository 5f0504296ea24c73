//! The blocklist and the allowlist, which decide who may sign up. They are read live from Clerk.

mod changes;
mod list;

pub use changes::*;
pub use list::*;
