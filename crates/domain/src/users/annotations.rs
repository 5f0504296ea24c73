//! What staff keep about a user here, and never send to Clerk: tags and custom data.

use serde_json::json;
use staffroom_model::input::{self, MAX_TAGS_PER_USER};
use staffroom_model::{Action, AppError, AppResult, ErrorCode, Topic, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::db::Tx;
use staffroom_platform::sql;

use super::metadata::Edit;
use crate::access::{AuditContext, Staff};

pub async fn add_tag(staff: &Staff, user_id: &str, tag: &str) -> AppResult<()> {
    tag_as(staff.context(), user_id, tag, "").await
}

/// Adds a tag in the name of any actor. The reason is optional.
pub async fn tag_as(
    context: &AuditContext,
    user_id: &str,
    tag: &str,
    reason: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::AddTag).target(user_id).reason(reason);
    context
        .write_local(entry, |mut tx, entry| async move {
            let tag = input::tag(tag)?;
            touch(&mut tx, user_id, Topic::Users).await?;
            let insert = sql!(
                "INSERT INTO tags (user_id, tag) VALUES (?, ?) ON CONFLICT DO NOTHING",
                user_id,
                &tag
            );
            refuse_if(
                tx.execute(insert).await? == 0,
                ErrorCode::NoChange,
                "This user already has that tag.",
            )?;
            let count = tx
                .all(sql!("SELECT tag FROM tags WHERE user_id = ?", user_id))
                .await?
                .len();
            let too_many = format!("A user can have at most {MAX_TAGS_PER_USER} tags.");
            refuse_if(count > MAX_TAGS_PER_USER, ErrorCode::Invalid, &too_many)?;
            Ok((tx, entry.detail("after", json!({"tag": tag}))))
        })
        .await
}

pub async fn remove_tag(staff: &Staff, user_id: &str, tag: &str) -> AppResult<()> {
    let entry = Entry::new(Action::RemoveTag).target(user_id);
    staff
        .context()
        .write_local(entry, |mut tx, entry| async move {
            let tag = input::tag(tag)?;
            touch(&mut tx, user_id, Topic::Users).await?;
            let delete = sql!(
                "DELETE FROM tags WHERE user_id = ? AND tag = ?",
                user_id,
                &tag
            );
            refuse_if(
                tx.execute(delete).await? == 0,
                ErrorCode::NoChange,
                "This user does not have that tag.",
            )?;
            Ok((tx, entry.detail("before", json!({"tag": tag}))))
        })
        .await
}

/// Replaces a user's custom data. `base` is the JSON that the edit started from.
pub async fn update_custom_data(
    staff: &Staff,
    user_id: &str,
    base: &str,
    json: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::UpdateCustomData).target(user_id);
    staff
        .context()
        .write_local(entry, |mut tx, entry| async move {
            let edit = Edit::read(base, json)?;
            touch(&mut tx, user_id, Topic::Notes).await?;
            let current = tx
                .first(sql!(
                    "SELECT json FROM custom_data WHERE user_id = ?",
                    user_id
                ))
                .await?;
            let current = current
                .map(|row| row.json("json"))
                .transpose()?
                .unwrap_or_default();
            edit.applies_to(&current)?;
            tx.execute(sql!(
                "INSERT INTO custom_data (user_id, json) VALUES (?, ?)
             ON CONFLICT (user_id) DO UPDATE SET json = excluded.json",
                user_id,
                json!(edit.wanted).to_string(),
            ))
            .await?;
            Ok((
                tx,
                entry.detail("before", current).detail("after", edit.wanted),
            ))
        })
        .await
}

/// Makes sure that the user exists, and announces a change to them.
pub(super) async fn touch(tx: &mut Tx, user_id: &str, topic: Topic) -> AppResult<()> {
    if !tx
        .finds(sql!("SELECT id FROM users WHERE id = ?", user_id))
        .await?
    {
        return Err(AppError::no_such_user());
    }
    Ok(publish(tx, topic, &[user_id]).await?)
}
