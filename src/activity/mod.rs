//! The audit log as staff and operators use it.

mod erase;
mod integrity;
mod list;
mod people;
mod phone_number;
mod redact;
mod rows;
mod selection;
mod texts;
mod traces;

pub use erase::Erasure;
pub use integrity::{integrity, request_verification, verify_routinely};
pub use list::{entry, latest, list};
pub use rows::rows;
pub use selection::{Selection, checked};
pub use texts::keep_indexing;
