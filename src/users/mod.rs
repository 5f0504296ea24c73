//! Finding, viewing and acting on users.

mod actions;
mod annotations;
mod detail;
mod filters;
mod lead;
mod list;
mod overview;
mod periods;
mod query;
mod rows;
mod timeline;

pub use actions::{ban, delete, unban, update_metadata};
pub use annotations::{add_note, add_tag, remove_tag, update_custom_data};
pub use detail::{detail, memberships, sessions};
pub use list::list;
pub use overview::overview;
pub use timeline::timeline;
