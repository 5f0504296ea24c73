//! Finding, viewing and acting on users.
//!
//! Each read or action runs in one of the audit wrappers of `access`. Lists come from the mirror.
//! Bans, deletions and metadata are written to Clerk, while notes, tags and custom data stay here.

mod annotations;
mod bans;
mod deletion;
mod detail;
mod list;
mod long_lists;
mod metadata;
mod notes;
mod overview;
mod pending_deletions;
mod profile;
mod profile_edits;
mod related;
mod reveal;
mod timeline;
mod user_export;
mod views;

pub use annotations::*;
pub use bans::*;
pub use deletion::*;
pub use detail::*;
pub use list::*;
pub use long_lists::*;
pub use metadata::*;
pub use notes::*;
pub use overview::*;
pub use pending_deletions::*;
pub use profile::*;
pub use profile_edits::*;
pub use related::*;
pub use reveal::*;
pub use timeline::*;
pub use user_export::*;
pub use views::*;
