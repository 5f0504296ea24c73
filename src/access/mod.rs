//! Who is staff, and the audited ways in which they reach data.
//!
//! Only [`admit`] can make a [`Staff`], and a `Staff` gives up the database and Clerk only
//! inside the wrappers of [`Caller`]. So forgetting the check or the record does not compile.
//! The wrappers also ask `policy`, which decides every permission.

mod answers;
mod caller;
mod check;
mod clerk_write;
mod deputy;
mod intents;
mod permission;
pub(crate) mod policy;
mod read_budget;
mod rule;
mod sequel;
mod shell;
mod sign_out;
mod staff;
mod standing;
mod term;
mod visit;

pub use answers::{Answers, keep_warm};
pub use caller::{Caller, Reading};
pub(crate) use clerk_write::is_plan_limit;
pub(crate) use deputy::earlier_within;
pub use deputy::{Earlier, earlier};
pub use intents::{OwnIntents, keep_settling, settle_abandoned};
pub use rule::{Refusal, judge, judge_eligibility, judge_with_term};
pub use sequel::Sequel;
pub(crate) use sign_out::keep_ending_sessions;
pub use staff::{Need, Shut, Staff, Viewer, admit};
pub use term::Term;
pub use visit::Visit;
