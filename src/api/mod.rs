//! Server functions: `require_staff_access`, then one call.
//!
//! Names that start with `get_` or `list_` are reads; every other name is rate-limited as a write.

mod approvals;
mod bulk;
mod dashboard;
#[cfg(feature = "ssr")]
mod guard;
mod team;
mod transport;
mod users;

pub use approvals::*;
pub use bulk::*;
pub use dashboard::*;
pub use team::*;
pub use transport::{StaffClient, call};
pub use users::*;

#[cfg(not(feature = "ssr"))]
pub use dashboard::get_shell as load_shell;
#[cfg(feature = "ssr")]
pub use guard::{load_integrity, load_shell, load_viewer, set_page_status};

/// Only the server's render has a status to set.
#[cfg(not(feature = "ssr"))]
pub fn set_page_status(_: crate::model::ErrorCode) {}
