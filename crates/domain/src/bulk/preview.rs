//! Fixes the set of users that a bulk action will act on.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use staffroom_model::input::{self, MAX_BULK_USERS};
use staffroom_model::text::count;
use staffroom_model::{
    Action, AppError, AppResult, BulkAction, BulkPreview, ErrorCode, Topic, UserQuery, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{Db, Sql, Tx};
use staffroom_platform::jobs::{self, Kind};
use staffroom_platform::sql;

use super::resolve::{Item, resolve};
use crate::access::Staff;
use crate::bulk_runs::PREVIEW_KEPT_MS;
use crate::people_list;
use crate::user_search::UserSearch;

const ITEMS_PER_STATEMENT: usize = 1_000;
/// Keeps a masked role from finding an address by pasting thousands of guesses.
const MOST_MASKED_MISSES: usize = 100;

/// The users to act on, as the form gives them. Exactly one field must be filled.
pub struct BulkInput {
    /// Emails or user ids.
    pub list: String,
    /// An uploaded file of emails or user ids, in Base64.
    pub file: String,
    /// The user list's query string, after a `?`.
    pub filter: String,
}

pub async fn preview(
    staff: &Staff,
    action: BulkAction,
    tag: &str,
    chosen: BulkInput,
) -> AppResult<BulkPreview> {
    let query = UserQuery::parse(chosen.filter.trim().trim_start_matches('?'));
    let attempt = Entry::new(Action::PreviewBulk)
        .detail("action", action.name())
        .filtered_by(&query.filters());
    let work = |db, entry: Entry| async move {
        let tag = (action == BulkAction::Tag)
            .then(|| input::tag(tag))
            .transpose()?;
        let items = match (
            chosen.list.trim(),
            chosen.file.as_str(),
            chosen.filter.trim(),
        ) {
            ("", "", "") => Err(AppError::invalid("Paste a list, or choose a file.")),
            ("", "", filter) => matching(staff, db, filter).await,
            (_, "", "") => listed(staff, db, chosen.list.into_bytes()).await,
            ("", file, "") => {
                let bytes = STANDARD
                    .decode(file)
                    .map_err(|_| AppError::invalid("“file” must be in Base64."))?;
                listed(staff, db, bytes).await
            }
            _ => Err(AppError::invalid("Give a pasted list or a file, not both.")),
        }?;
        let mut tx = db.write().await?;
        let bulk = save(&mut tx, staff, action, tag, &items).await?;
        Ok((
            tx,
            entry.detail("bulk", bulk).detail("lines", items.len()),
            BulkPreview { bulk },
        ))
    };
    Ok(staff.context().read_then_write(attempt, work).await?.1)
}

async fn listed(staff: &Staff, db: &Db, bytes: Vec<u8>) -> AppResult<Vec<Item>> {
    let list = people_list::read_in_background(bytes).await?;
    let items = resolve(db, &list, staff).await?;
    let misses = items.iter().filter(|item| item.user_id.is_none()).count();
    let too_many = format!(
        "Addresses are masked for your role, so at most {MOST_MASKED_MISSES} lines of a list may match nobody."
    );
    refuse_if(
        staff.mask().is_some() && misses > MOST_MASKED_MISSES,
        ErrorCode::Forbidden,
        &too_many,
    )?;
    Ok(items)
}

async fn matching(staff: &Staff, db: &Db, filter: &str) -> AppResult<Vec<Item>> {
    let query = UserQuery::parse(input::filters(filter, UserQuery::FIELDS)?);
    let mut matches = UserSearch::read(staff, &query)?;
    let most = MAX_BULK_USERS as u64;
    let found = matches.count(db, most + 1).await?;
    let too_many = format!("More than {} users match. Narrow the filter.", count(most));
    refuse_if(found > most, ErrorCode::TooLarge, &too_many)?;
    refuse_if(found == 0, ErrorCode::Invalid, "No users match.")?;
    refuse_if(
        matches.are_guessed(),
        ErrorCode::Invalid,
        "Nobody has exactly that address. Tick the users you mean, or put * before it.",
    )?;
    let mut items = Vec::new();
    let mut cursor = Some(String::new());
    while let Some(after) = cursor {
        let page = matches.after(db, &after).await?;
        items.extend(
            page.rows
                .iter()
                .map(|user| Item::of(&user.into(), staff.id())),
        );
        cursor = page.next;
    }
    refuse_if(items.len() > MAX_BULK_USERS, ErrorCode::TooLarge, &too_many)?;
    Ok(items)
}

async fn save(
    tx: &mut Tx,
    staff: &Staff,
    action: BulkAction,
    tag: Option<String>,
    items: &[Item],
) -> AppResult<i64> {
    let insert = sql!(
        "INSERT INTO bulk_runs (state, action, tag, owner_id, owner_email, created_at)
         VALUES ('preview', ?, ?, ?, ?, ?) RETURNING id",
        action.name(),
        &tag,
        staff.id(),
        staff.context().label(),
        now_ms()
    );
    let id = tx.number(insert).await?;
    let row = |(place, item): (i64, &Item)| {
        sql!(
            "(?,?,?,?,?,?,0)",
            id,
            place,
            item.state.name(),
            &item.user_id,
            &item.given,
            &item.note
        )
    };
    let rows: Vec<Sql> = (0..).zip(items).map(row).collect();
    for rows in rows.chunks(ITEMS_PER_STATEMENT) {
        let insert =
            "INSERT INTO bulk_items (run_id, place, state, user_id, given, note, attempts) VALUES";
        tx.execute(sql!(insert).then(Sql::join(rows.to_vec(), ",")))
            .await?;
    }
    tx.execute(jobs::schedule(
        Kind::Bulk,
        &id.to_string(),
        now_ms() + PREVIEW_KEPT_MS,
    ))
    .await?;
    publish(tx, Topic::Bulk, &[]).await?;
    Ok(id)
}
