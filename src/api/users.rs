use leptos::prelude::*;

use super::transport::StaffClient;
use crate::model::{
    AppError, Membership, MetadataField, Page, Session, TimelineEvent, UserDetail, UserList,
    UserQuery,
};
#[cfg(feature = "ssr")]
use {super::guard::require_staff_access, crate::access::Need, crate::users};

#[server(prefix = "/staff/api", endpoint = "list_users", client = StaffClient)]
pub async fn list_users(#[server(flatten)] query: UserQuery) -> Result<UserList, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    users::list(&staff, &query).await
}

#[server(prefix = "/staff/api", endpoint = "get_user", client = StaffClient)]
pub async fn get_user(user_id: String) -> Result<UserDetail, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    users::detail(&staff, &user_id).await
}

#[server(prefix = "/staff/api", endpoint = "list_sessions", client = StaffClient)]
pub async fn list_sessions(user_id: String) -> Result<Vec<Session>, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    users::sessions(&staff, &user_id).await
}

/// `None` when the instance has organisations switched off.
#[server(prefix = "/staff/api", endpoint = "list_memberships", client = StaffClient)]
pub async fn list_memberships(user_id: String) -> Result<Option<Vec<Membership>>, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    users::memberships(&staff, &user_id).await
}

/// Newest first; pages only forward.
#[server(prefix = "/staff/api", endpoint = "get_timeline", client = StaffClient)]
pub async fn get_timeline(
    user_id: String,
    #[server(default)] after: String,
) -> Result<Page<TimelineEvent>, AppError> {
    let staff = require_staff_access(Need::Read).await?;
    users::timeline(&staff, &user_id, &after).await
}

#[server(prefix = "/staff/api", endpoint = "ban_user", client = StaffClient)]
pub async fn ban_user(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::ban(&staff, &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "unban_user", client = StaffClient)]
pub async fn unban_user(user_id: String, reason: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::unban(&staff, &user_id, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "delete_user", client = StaffClient)]
pub async fn delete_user(user_id: String, reason: String, confirm: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::delete(&staff, &user_id, &reason, &confirm).await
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
    let staff = require_staff_access(Need::Write).await?;
    users::update_metadata(&staff, &user_id, field, &base, &json, &reason).await
}

#[server(prefix = "/staff/api", endpoint = "add_note", client = StaffClient)]
pub async fn add_note(user_id: String, text: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::add_note(&staff, &user_id, &text).await
}

#[server(prefix = "/staff/api", endpoint = "add_tag", client = StaffClient)]
pub async fn add_tag(user_id: String, tag: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::add_tag(&staff, &user_id, &tag).await
}

#[server(prefix = "/staff/api", endpoint = "remove_tag", client = StaffClient)]
pub async fn remove_tag(user_id: String, tag: String) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::remove_tag(&staff, &user_id, &tag).await
}

#[server(prefix = "/staff/api", endpoint = "update_custom_data", client = StaffClient)]
pub async fn update_custom_data(
    user_id: String,
    base: String,
    json: String,
) -> Result<(), AppError> {
    let staff = require_staff_access(Need::Write).await?;
    users::update_custom_data(&staff, &user_id, &base, &json).await
}
