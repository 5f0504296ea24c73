//! Organisations and their members. They are read live from Clerk, and nothing of them is stored.
//!
//! Every write locks its organisation, so a rule such as "one admin stays" holds between staff.

mod changes;
mod members;
mod reads;

pub use changes::*;
pub use members::*;
pub use reads::*;
