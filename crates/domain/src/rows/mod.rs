//! Turns stored users and audit entries into the rows that several features list.

mod entries;
mod users;

pub use entries::{audit_rows, latest_audit_rows};
pub use users::{known_tags, user_rows};
