//! The staff team: listing it, granting and revoking access, and changing roles.
//!
//! Access is a flag at Clerk, and the role and its end are stored here. Server functions call the
//! `*_or_request` functions, which apply the two-person rule. The command line and the worker call
//! the operations directly.

mod grants;
mod requests;
mod roles;
mod roster;

pub use grants::*;
pub use requests::*;
pub use roles::*;
pub use roster::*;
