//! Finding, viewing and acting on users.

mod annotations;
mod bans;
mod deletion;
mod detail;
mod dossier;
mod filters;
mod lead;
mod list;
mod long_lists;
mod matches;
mod metadata;
mod near;
mod notes;
mod overview;
mod pending_deletions;
mod periods;
mod query;
mod rows;
pub(crate) mod sought;
mod timeline;
mod views;

pub use crate::access::policy::{may_delete, may_schedule_deletion};
pub use annotations::{add_note, add_tag, remove_tag, tag_as, update_custom_data};
pub use bans::{ban, ban_as, ban_until, end_ban, unban, unban_as};
pub use deletion::{
    cancel_deletion, confirmed, delete, delete_as, end_grace_period, grace_period,
    schedule_deletion,
};
pub use detail::{detail, memberships, sessions};
pub use dossier::dossier;
pub(crate) use dossier::export;
pub use list::list;
pub(crate) use long_lists::{Deferral, LongList};
pub use matches::{Matches, checked};
pub use metadata::update_metadata;
pub(crate) use notes::list_notes;
pub use overview::overview;
pub(crate) use pending_deletions::{
    confirm_deletion, hold_deletions_after_restore, pending_deletions,
};
pub use rows::rows;
pub use timeline::timeline;
pub use views::{remove_view, save_view};
