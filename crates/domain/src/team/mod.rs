//! Who has access and in which role, and the granting and revoking of it.

mod grants;
mod requests;
mod roles;
mod roster;

pub use grants::*;
pub use requests::*;
pub use roles::*;
pub use roster::*;
