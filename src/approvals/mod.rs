//! The two-person rule. The actions here are done at once, unless the operator has guarded them.

mod ask;
mod carry_out;
mod decide;
mod effect;
mod inbox;
mod request;

pub use ask::{add_member, change_role, delete, grant, request_export, start_bulk};
pub use carry_out::{advance, spend_export};
pub use decide::{approve, reject, withdraw};
pub use inbox::inbox;
