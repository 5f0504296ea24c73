//! The two-person rule. The actions here are done at once, unless the operator has guarded them.

mod ask;
mod carry_out;
mod decide;
mod effect;
mod export;
mod inbox;
mod request;
mod restore;
pub(crate) mod snapshot;

pub use ask::{add_member, change_role, delete, grant, request_export, start_bulk};
pub use carry_out::advance;
pub use decide::{approve, reject, withdraw};
pub(crate) use effect::Basis;
pub(crate) use export::approved_export;
pub use export::spend_export;
pub use inbox::inbox;
pub(crate) use restore::{hold_bulk_actions, reopen_approved};
