use leptos::prelude::*;

use super::transport::StaffClient;
use staffroom_model::{
    AppError, AwaitingApproval, Membership, MetadataField, NoteRow, Page, PendingDeletion, Session,
    TimelineEvent, UserDetail, UserList, UserProfile, UserQuery,
};
#[cfg(feature = "ssr")]
use {
    super::guard::require_staff_access, staffroom_domain::auth::AccessKind, staffroom_domain::users,
};

#[server(prefix = "/staff/api", endpoint = "list_users", client = StaffClient)]
pub async fn list_users(#[server(flatten)] query: UserQuery) -> Result<UserList, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::list(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "get_user", client = StaffClient)]
pub async fn get_user(user_id: String) -> Result<UserDetail, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::detail(&staff, &user_id).await
}

/// What `get_user` answers, and the rest of what a user's page shows from the mirror.
#[server(prefix = "/staff/api", endpoint = "get_user_profile", client = StaffClient)]
pub async fn get_user_profile(user_id: String) -> Result<UserProfile, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::profile(&staff, &user_id).await
}

/// Newest first; pages only forward. `after` is a note's id, such as the last from `get_user`.
#[server(prefix = "/staff/api", endpoint = "list_notes", client = StaffClient)]
pub async fn list_notes(
    user_id: String,
    #[server(default)] after: String,
) -> Result<Page<NoteRow>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::list_notes(&staff, &user_id, &after).await
}

#[server(prefix = "/staff/api", endpoint = "list_sessions", client = StaffClient)]
pub async fn list_sessions(user_id: String) -> Result<Vec<Session>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::sessions(&staff, &user_id).await
}

/// `None` when the instance has organisations switched off.
#[server(prefix = "/staff/api", endpoint = "list_memberships", client = StaffClient)]
pub async fn list_memberships(user_id: String) -> Result<Option<Vec<Membership>>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::memberships(&staff, &user_id).await
}

/// Newest first; pages only forward.
#[server(prefix = "/staff/api", endpoint = "get_timeline", client = StaffClient)]
pub async fn get_timeline(
    user_id: String,
    #[server(default)] after: String,
) -> Result<Page<TimelineEvent>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::timeline(&staff, &user_id, &after).await
}

/// `until` is a time or a span such as `7d`; blank is for good.
#[server(prefix = "/staff/api", endpoint = "ban_user", client = StaffClient)]
pub async fn ban_user(
    user_id: String,
    reason: String,
    #[server(default)] until: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::ban_until(&staff, &user_id, &reason, &until).await
}

#[server(prefix = "/staff/api", endpoint = "unban_user", client = StaffClient)]
pub async fn unban_user(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::unban(&staff, &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "unlock_user", client = StaffClient)]
pub async fn unlock_user(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::unlock(&staff, &user_id, &reason).await
}

/// `confirm` is the user's email or id.
#[server(prefix = "/staff/api", endpoint = "delete_user", client = StaffClient)]
pub async fn delete_user(
    user_id: String,
    reason: String,
    confirm: String,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::delete_or_request(&staff, &user_id, &reason, &confirm, None).await
}

/// Bans now, and deletes after `days`.
#[server(prefix = "/staff/api", endpoint = "schedule_deletion", client = StaffClient)]
pub async fn schedule_deletion(
    user_id: String,
    reason: String,
    confirm: String,
    days: u32,
) -> Result<Option<AwaitingApproval>, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::delete_or_request(&staff, &user_id, &reason, &confirm, Some(days)).await
}

#[server(prefix = "/staff/api", endpoint = "cancel_deletion", client = StaffClient)]
pub async fn cancel_deletion(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::cancel_deletion(&staff, &user_id, &reason).await
}

/// Lifts the hold on a scheduled deletion.
#[server(prefix = "/staff/api", endpoint = "confirm_deletion", client = StaffClient)]
pub async fn confirm_deletion(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::confirm_deletion(&staff, &user_id, &reason).await
}

/// The scheduled deletions, or with `user_id` only that user's.
#[server(prefix = "/staff/api", endpoint = "list_deletions", client = StaffClient)]
pub async fn list_deletions(
    #[server(default)] user_id: String,
) -> Result<Vec<PendingDeletion>, AppError> {
    let staff = require_staff_access(AccessKind::Read).await?;
    users::pending_deletions(&staff, &user_id).await
}

/// `base` is the JSON the edit started from; if Clerk now holds something else, it is a conflict.
#[server(prefix = "/staff/api", endpoint = "update_metadata", client = StaffClient)]
pub async fn update_metadata(
    user_id: String,
    field: MetadataField,
    base: String,
    json: String,
    #[server(default)] reason: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::update_metadata(&staff, &user_id, field, &base, &json, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "add_note", client = StaffClient)]
pub async fn add_note(user_id: String, text: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::add_note(&staff, &user_id, &text).await
}

#[server(prefix = "/staff/api", endpoint = "strike_note", client = StaffClient)]
pub async fn strike_note(user_id: String, note_id: i64, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::strike_note(&staff, &user_id, note_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "add_tag", client = StaffClient)]
pub async fn add_tag(user_id: String, tag: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::add_tag(&staff, &user_id, &tag).await
}

#[server(prefix = "/staff/api", endpoint = "remove_tag", client = StaffClient)]
pub async fn remove_tag(user_id: String, tag: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::remove_tag(&staff, &user_id, &tag).await
}

/// `base` is as for `update_metadata`.
#[server(prefix = "/staff/api", endpoint = "update_custom_data", client = StaffClient)]
pub async fn update_custom_data(
    user_id: String,
    base: String,
    json: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::update_custom_data(&staff, &user_id, &base, &json).await
}

#[server(prefix = "/staff/api", endpoint = "export_user", client = StaffClient)]
pub async fn export_user(user_id: String) -> Result<serde_json::Value, AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    let request = use_context::<axum::http::request::Parts>();
    let deferral = request.and_then(|request| request.extensions.get().cloned());
    users::export(&staff, &user_id, deferral).await
}

/// `query` is the user list's query string. Sharing takes the support role.
#[server(prefix = "/staff/api", endpoint = "save_view", client = StaffClient)]
pub async fn save_view(
    name: String,
    #[server(default)] query: String,
    #[server(default)] shared: bool,
) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::save_view(&staff, &name, &query, shared).await
}

#[server(prefix = "/staff/api", endpoint = "remove_view", client = StaffClient)]
pub async fn remove_view(id: String) -> Result<(), AppError> {
    let staff = require_staff_access(AccessKind::Write).await?;
    users::remove_view(&staff, &id).await
}
