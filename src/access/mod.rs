//! Who is staff, and the audited ways in which they reach data.
//!
//! Only [`admit`] can make a [`Staff`], and a `Staff` gives up the database and Clerk only
//! inside the wrappers of [`Caller`]. So forgetting the check or the record does not compile.

mod answers;
mod caller;
mod clerk_write;
mod intents;
mod rule;
mod staff;
mod standing;
mod visit;

pub use answers::{Answers, keep_warm};
pub use caller::{Caller, Reading};
pub use intents::{OwnIntents, keep_settling, settle_abandoned};
pub use rule::{Refusal, judge, judge_eligibility};
pub use staff::{Need, Shut, Staff, Viewer, admit};
pub use visit::Visit;
