//! Server functions: `require_staff_access`, then one call.
//!
//! That call asks the policy who may do it. `actions` says which functions count as writes.

#[cfg(feature = "ssr")]
mod actions;
mod approvals;
mod bulk;
mod dashboard;
mod deferral;
#[cfg(feature = "ssr")]
mod guard;
mod invitations;
mod organizations;
mod oversight;
mod preconditions;
mod profiles;
mod restrictions;
mod team;
mod transport;
mod users;

#[cfg(feature = "ssr")]
pub(crate) use actions::action_of;
pub use approvals::*;
pub use bulk::*;
pub use dashboard::*;
pub(crate) use deferral::{Deferrable, unless_deferred};
pub use invitations::*;
pub use organizations::*;
pub use oversight::*;
pub(crate) use preconditions::only_if;
pub use profiles::*;
pub use restrictions::*;
pub use team::*;
pub use transport::{StaffClient, call};
pub use users::*;

#[cfg(not(feature = "ssr"))]
pub use dashboard::{get_layout as load_layout, get_shell as load_shell};
#[cfg(feature = "ssr")]
pub use guard::{load_integrity, load_layout, load_shell, load_viewer, set_page_status};

/// Only the server's render has a status to set.
#[cfg(not(feature = "ssr"))]
pub fn set_page_status(_: staffroom_model::ErrorCode) {}
