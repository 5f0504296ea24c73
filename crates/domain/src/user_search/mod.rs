//! Searches, filters and sorts the mirror's users, for lists, exports and bulk actions alike.
//!
//! [`UserSearch`] is the entry point. `search_text` turns what was typed into interpretations to
//! try in order, `query_plan` picks the index to start from, and `query` builds the SQL, with
//! `count` and `walk`. For a masked role, `masked` takes the place of `search_text`.

mod count;
mod filters;
mod masked;
mod periods;
mod query;
mod query_plan;
mod search;
mod search_text;
mod suggestions;
mod walk;

pub(crate) use periods::{active_since, first_day};
pub(crate) use query::Cursor;
pub(crate) use query_plan::COUNT_CAP;
pub use search::{UserSearch, checked};
pub(crate) use search_text::{SearchText, earlier_terms, exact_holders};
pub(crate) use suggestions::suggestions;
