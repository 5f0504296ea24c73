//! Banning, unbanning or tagging many users: a preview fixes who, and a job then acts on each.

mod cell;
mod control;
mod grid;
mod list;
mod preview;
mod resolve;
mod run;
mod table;
mod view;
mod work;

pub use control::{await_approval, cancel, needs_approval, start, start_approved, stop_waiting};
pub(crate) use control::{cancel_if_waiting, is_waiting, pause_all};
pub use preview::{Chosen, preview};
pub(crate) use view::why_stopped;
pub use view::{detail, runs};
pub use work::advance;
