//! The append-only, hash-chained record of everything seen and done.

mod append;
mod entry;
mod format;
mod log;
pub mod refusals;
mod verify;

pub use append::append;
pub use entry::{Actor, Entry, clipped, is_user_id};
pub use format::Record;
pub use log::Log;
pub use verify::{Verdict, records_after, verify};
