//! Who has access and in which role, and the granting and revoking of it.

mod grants;
mod roster;
mod terms;

pub use crate::access::policy::{may_grant, may_revoke};
pub use grants::{
    candidate, grant, grant_by_email, grant_term, member, revoke, revoke_by_email, users_with_email,
};
pub use roster::roster;
pub use terms::{NewTerm, change_term, end_access, read_term};
