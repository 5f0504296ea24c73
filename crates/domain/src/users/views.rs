//! Saved views: named searches of the user list, shown in the sidebar.

use serde_json::json;
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, SavedView, Topic, UserQuery, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::db::Tx;
use staffroom_platform::sql;

use crate::access::Staff;
use crate::policy::Target;
use crate::user_search::checked;

const MOST_PER_PERSON: usize = 20;
const MAX_QUERY_BYTES: usize = 4_000;

/// Saves a view, replacing the staff member's own of the same name. `query` is the list's query
/// string.
pub async fn save_view(staff: &Staff, name: &str, query: &str, shared: bool) -> AppResult<()> {
    let typed = query;
    let query = UserQuery::parse(typed.trim().trim_start_matches('?'));
    let entry = Entry::new(Action::SaveView)
        .typed("name", name)
        .filtered_by(&query.filters());
    let work = |mut tx: Tx, entry: Entry| async move {
        input::filters(typed, UserQuery::FIELDS)?;
        let name = input::view_name(name)?;
        let query = checked(staff, query)?.query_string();
        refuse_if(
            query.is_empty(),
            ErrorCode::Invalid,
            "Search, filter or sort the list first.",
        )?;
        refuse_if(
            query.len() > MAX_QUERY_BYTES,
            ErrorCode::TooLarge,
            "These filters are too long to save.",
        )?;
        let own = tx
            .all(sql!(
                "SELECT json FROM saved_views WHERE owner_id = ?",
                staff.id()
            ))
            .await?;
        let own: Vec<SavedView> = own
            .iter()
            .map(|row| row.json("json"))
            .collect::<Result<_, _>>()?;
        let namesake = own
            .iter()
            .find(|view| view.name.to_lowercase() == name.to_lowercase());
        let too_many = format!("You can keep {MOST_PER_PERSON} views. Remove one first.");
        refuse_if(
            namesake.is_none() && own.len() >= MOST_PER_PERSON,
            ErrorCode::Invalid,
            &too_many,
        )?;
        let id = namesake.map_or_else(
            || format!("{:016x}", fastrand::u64(..)),
            |view| view.id.clone(),
        );
        let view = SavedView {
            id,
            name,
            query,
            shared,
            owner_id: staff.id().to_owned(),
        };
        staff
            .context()
            .permit(Action::SaveView, Target::View(&view))?;
        tx.execute(sql!(
            "INSERT INTO saved_views (id, owner_id, shared, json) VALUES (?, ?, ?, ?)
             ON CONFLICT (id) DO UPDATE SET shared = excluded.shared, json = excluded.json",
            &view.id,
            staff.id(),
            shared,
            json!(view).to_string(),
        ))
        .await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry.detail("shared", shared)))
    };
    staff.context().write_local(entry, work).await
}

/// Removes a saved view. An admin can also remove one that someone else has shared.
pub async fn remove_view(staff: &Staff, id: &str) -> AppResult<()> {
    let work = |mut tx: Tx, entry: Entry| async move {
        let delete = sql!(
            "DELETE FROM saved_views WHERE id = ? AND (owner_id = ? OR shared = 1) RETURNING json",
            id,
            staff.id()
        );
        let missing = || AppError::new(ErrorCode::NotFound, "There is no such view.");
        let view: SavedView = tx.first(delete).await?.ok_or_else(missing)?.json("json")?;
        staff
            .context()
            .permit(Action::RemoveView, Target::View(&view))?;
        publish(&mut tx, Topic::Frame, &[]).await?;
        Ok((tx, entry.detail("name", view.name)))
    };
    staff
        .context()
        .write_local(Entry::new(Action::RemoveView), work)
        .await
}
