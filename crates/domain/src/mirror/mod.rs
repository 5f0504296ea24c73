//! A local copy of Clerk's users, for lists, search and figures. It never grants access.
//!
//! Webhooks (`events`) and polls (`poll`) bring in recent changes, and a periodic sweep (`sweep`)
//! reads every user to catch what those miss. All of them write through `store`.

mod columns;
pub mod counts;
mod effects;
mod events;
mod facets;
mod health;
pub mod holders;
mod instance;
mod pages;
mod poll;
mod reindex;
mod store;
mod summary;
mod sweep;

use std::collections::HashMap;
use std::time::Duration;

use staffroom_model::{AppError, AppResult, Person};
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db, Row, Sql, Tx};
use staffroom_platform::sql;

pub(crate) use columns::search_text;
pub use columns::{ordinal_at, staff_condition};
pub use events::{apply_event, refresh, refresh_soon};
pub use facets::{Facet, fill_facets};

pub use health::{Health, status};
pub use instance::{bind_to_instance, check_instance, unbind_if_empty};

pub use poll::{keep_polling, poll};
pub(crate) use reindex::is_reindexing;
pub use reindex::{keep_reindexing, reindex_some};
pub use store::{Observation, remove, store, store_in_parts};
pub(crate) use summary::{WEIGHT_AT_ONCE, summaries, summary, weight};
pub use sweep::{keep_sweeping, request_sweep, sweep};

/// A pause long enough for another process, such as `staffroom revoke`, to get SQLite's lock, which
/// it retries only ten times a second.
const PAUSE_FOR_OTHERS: Duration = Duration::from_millis(150);

/// Runs a query that selects `profile`.
pub async fn profiles(db: &Db, select: Sql) -> db::Result<Vec<User>> {
    db.map_rows(select, profile).await
}

pub fn profile(row: &Row) -> db::Result<User> {
    row.json("profile")
}

pub async fn find(db: &Db, id: &str) -> db::Result<Option<User>> {
    Ok(
        profiles(db, sql!("SELECT profile FROM users WHERE id = ?", id))
            .await?
            .pop(),
    )
}

/// Reads a user inside a transaction. Fails with "no such user" if the mirror lacks them.
pub async fn find_within(tx: &mut Tx, id: &str) -> AppResult<User> {
    let row = tx
        .first(sql!("SELECT profile FROM users WHERE id = ?", id))
        .await?;
    Ok(profile(&row.ok_or_else(AppError::no_such_user)?)?)
}

/// Stores what Clerk has just said of a user. `None` is its word that they do not exist.
pub async fn store_or_remove(
    tx: &mut Tx,
    id: &str,
    user: Option<&User>,
    seen: Observation,
) -> db::Result<()> {
    match user {
        Some(user) => store(tx, vec![user.clone()], seen).await.map(drop),
        None => remove(tx, id).await,
    }
}

/// A lookup from user ids to names, with a placeholder for users who are not in the mirror.
pub struct People(HashMap<String, User>);

impl People {
    pub async fn with_ids(db: &Db, mut ids: Vec<&str>) -> db::Result<Self> {
        ids.sort_unstable();
        ids.dedup();
        let users = summaries(db, sql!("SELECT profile FROM users WHERE id").among(ids)).await?;
        Ok(Self(
            users
                .into_iter()
                .map(|user| (user.id.clone(), user))
                .collect(),
        ))
    }

    pub fn person(&self, id: &str) -> Person {
        self.0
            .get(id)
            .map_or_else(|| Person::unknown(id.to_owned()), User::person)
    }
}

pub async fn find_all(db: &Db, ids: Vec<&str>) -> db::Result<HashMap<String, User>> {
    let users = profiles(db, sql!("SELECT profile FROM users WHERE id").among(ids)).await?;
    Ok(users
        .into_iter()
        .map(|user| (user.id.clone(), user))
        .collect())
}

/// The users who have the staff flag, whether or not they pass the rest of the staff rule.
pub async fn flag_holders(db: &Db) -> db::Result<Vec<User>> {
    profiles(db, sql!("SELECT profile FROM users WHERE flagged = 1")).await
}
