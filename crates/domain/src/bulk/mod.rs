//! Banning, unbanning or tagging many users: a preview fixes who, and a job then acts on each.

mod cell;
mod control;
mod grid;
mod list;
mod preview;
mod resolve;

mod table;
mod view;
mod work;

pub use control::*;
pub use preview::{BulkInput, preview};
pub use view::*;
pub use work::advance;
