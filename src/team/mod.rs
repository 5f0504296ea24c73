//! Who has access, and the granting and revoking of it.

mod grants;
mod roster;

pub use grants::{
    grant, grant_by_email, may_grant, may_revoke, revoke, revoke_by_email, users_with_email,
};
pub use roster::roster;
