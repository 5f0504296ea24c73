//! Searches and filters the audit log, for its page and for its export.
//!
//! `people` works out which users a filter names, `texts` keeps the full-text index, `seen`
//! the index of who was shown, and [`AuditSearch`] runs the query.

mod people;
mod search;
pub mod seen;
mod texts;

pub(crate) use people::within_mask;
pub use search::{AuditSearch, checked};
pub use texts::keep_indexing;
pub(crate) use texts::text_of;
