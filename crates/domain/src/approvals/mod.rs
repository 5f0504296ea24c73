//! The two-person rule: a guarded action waits as a request until a second admin approves it.
//!
//! A feature whose action the policy holds back calls [`request`]. Each open request has a job,
//! [`advance`], which voids it when a sponsor loses their role, and has the worker execute it once
//! it is approved. This module calls no feature.

mod advance;
mod create;
mod decide;
mod export;
mod inbox;
mod request;
mod requested_action;
mod restore;

pub(crate) use advance::advance;
pub(crate) use create::{begin_checked_request, request};
pub use decide::{approve, reject, withdraw};
pub(crate) use export::approved_export;
pub use export::spend_export;
pub use inbox::inbox;
pub(crate) use request::{ApprovalRequest, lifetime_ms, member_facts};
pub(crate) use requested_action::{Baseline, RequestedAction};
pub(crate) use restore::{hold_bulk_actions, reopen_approved};
