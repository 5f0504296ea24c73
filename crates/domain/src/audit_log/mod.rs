//! The audit log as staff and operators use it: reading, verifying and erasing.

mod erase;
mod identifiers;
mod integrity;
mod list;
mod redact;
mod retention;
mod sightings;

pub use erase::Erasure;
pub use integrity::{integrity, request_verification, verify_routinely};
pub use list::{entry, list, list_with_integrity};
pub use retention::{erase_before, keep_erasing};
pub use sightings::{sightings, sightings_of};
