//! The staff team: listing it, granting and revoking access, changing roles, and reviewing access.
//!
//! Access is a flag at Clerk, and the role and its end are stored here. Server functions call the
//! `*_or_request` functions, which apply the two-person rule. The command line and the worker call
//! the operations directly.

mod grants;
mod requests;
mod review;
mod review_decisions;
mod roles;
mod roster;

pub use grants::*;
pub use requests::*;
pub use review::*;
pub use review_decisions::*;
pub use roles::*;
pub use roster::*;
