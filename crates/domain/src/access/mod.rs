//! The access check and the audit wrappers: the only way from a request to data.
//!
//! Only [`admit`] can make a [`Staff`]. A `Staff` hands out the database and Clerk only inside the
//! audit wrappers, so code that forgets the check or the entry does not compile. Each wrapper asks
//! `policy` first, and records a refusal too:
//!
//! - [`Staff::read`] returns data once its entry is durable. The entry names the users in the
//!   data, and the data is masked if the viewer's role is.
//! - [`AuditContext::write_local`] commits a change and its entry in one transaction.
//! - [`AuditContext::write_to_clerk`] records an intent, calls Clerk, then records the outcome.
//!   [`AuditContext::write_user`] is that wrapper for changes to a user.

mod clerk_write;
mod context;
mod follow_up;
mod intent;
mod on_behalf_of;
mod permission;
mod previous_attempt;
mod recovery;
mod shell;
mod showing;
mod sign_out;
mod staff;
mod user_write;
mod write_to_clerk;

pub use clerk_write::{Call, Checked, ClerkWrite};
pub use context::{AuditContext, ReadContext};
pub use follow_up::FollowUp;
pub(crate) use previous_attempt::previous_attempt_within;
pub use previous_attempt::{PreviousAttempt, previous_attempt};
pub use recovery::recover;
pub use sign_out::keep_ending_sessions;
pub use staff::{AccessError, Staff, Viewer, admit};
pub(crate) use user_write::is_plan_limit;
