//! Bulk actions: banning, unbanning or tagging many users.
//!
//! A preview turns a pasted list, a file or a filter into a fixed set of users. Once it is started,
//! and approved if need be, a job acts on each user through the same code as a single action.

mod control;
mod preview;
mod resolve;
mod view;
mod work;

pub use control::*;
pub use preview::{BulkInput, preview};
pub use view::*;
pub use work::advance;
