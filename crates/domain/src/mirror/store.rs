//! The only writer of `users`. It decides whether what was seen is newer than what is stored.

use std::collections::{HashMap, HashSet};

use futures::future::BoxFuture;
use staffroom_model::ConnectedAccount;
use staffroom_platform::clerk::{DIRECTORY, User};
use staffroom_platform::clock::now_us;
use staffroom_platform::db::{self, Sql, Tx};
use staffroom_platform::{jobs, sql};

use super::effects::Effects;
use super::{Health, columns, facets, holders, profile};
use crate::app::AppState;

/// A read that goes back in `updated_at` is believed only after this long, as a lagging
/// replica at Clerk would look the same.
const REPLICA_LAG_US: i64 = 10_000_000;
/// A lock's end is computed from a countdown, so it wanders a little between reads.
const LOCK_JITTER_MS: u64 = 60_000;

/// How a user's state came to us.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Observation {
    /// By a request that started at this time, in Unix microseconds.
    Read(i64),
    /// In the reply to our own write.
    Written,
    /// In a webhook, which may be of any age.
    Announced,
}

impl Observation {
    /// Call this before sending the request.
    pub fn reading_now() -> Self {
        Self::Read(now_us())
    }

    fn at_us(self) -> i64 {
        match self {
            Self::Read(started) => started,
            Self::Written | Self::Announced => now_us(),
        }
    }
}

struct Stored {
    user: User,
    ordinal: i64,
    observed_at_us: i64,
}

/// Returns the ids of announced users whose age cannot be told, and who need a read to settle it.
pub fn store(
    tx: &mut Tx,
    users: Vec<User>,
    seen: Observation,
) -> BoxFuture<'_, db::Result<Vec<String>>> {
    Box::pin(async move {
        let mut stored = load(tx, &users).await?;
        let mut effects = Effects::default();
        let mut newcomers = HashMap::new();
        let mut doubtful = Vec::new();
        for mut user in users {
            let Some(old) = stored.remove(&user.id) else {
                newcomers.insert(user.id.clone(), user);
                continue;
            };
            let is_unclear = user.state_unknown;
            carry_over(&mut user, &old.user, seen);
            let order = user.updated_at.cmp(&old.user.updated_at);
            let is_newer = match seen {
                Observation::Written => true,
                Observation::Read(started) if order.is_lt() => {
                    started > old.observed_at_us + REPLICA_LAG_US
                }
                Observation::Read(started) => order.is_gt() || started >= old.observed_at_us,
                Observation::Announced => order.is_gt(),
            };
            // Some changes may leave `updated_at` as it was.
            let is_tie = order.is_eq() && user != old.user;
            if seen == Observation::Announced && (is_tie || is_unclear && order.is_ge()) {
                doubtful.push(user.id.clone());
            }
            // The news of an unban can come after that of the next ban.
            if seen == Observation::Announced && !is_newer && old.user.banned && !user.banned {
                effects.of_late_unban(tx, &user).await?;
            }
            if is_newer && (user != old.user || seen == Observation::Written) {
                replace(tx, &old, &user, seen).await?;
                effects.of_update(tx, &old.user, &user).await?;
            }
        }
        let newcomers = not_deleted(tx, newcomers, seen).await?;
        for user in &newcomers {
            // The last sweep should have met them, unless they were deleted and that news was lost.
            if seen == Observation::Announced
                && tx.state::<Health>().await?.last_sweep >= Some(user.updated_at)
            {
                doubtful.push(user.id.clone());
            }
            effects.of_arrival(tx, user).await?;
        }
        insert(tx, newcomers, seen).await?;
        effects.apply(tx).await?;
        Ok(doubtful)
    })
}

/// Forgets a user whom Clerk has deleted, and all that staff kept about them.
pub fn remove<'a>(tx: &'a mut Tx, id: &'a str) -> BoxFuture<'a, db::Result<()>> {
    Box::pin(async move {
        let removed = tx
            .first(sql!(
                "DELETE FROM users WHERE id = ? RETURNING ordinal, profile",
                id
            ))
            .await?;
        for statement in [
            sql!("DELETE FROM notes WHERE user_id = ?", id),
            sql!("DELETE FROM tags WHERE user_id = ?", id),
            sql!("DELETE FROM custom_data WHERE user_id = ?", id),
            sql!("DELETE FROM preferences WHERE user_id = ?", id),
            sql!("DELETE FROM user_updates WHERE user_id = ?", id),
            sql!("DELETE FROM former_emails WHERE user_id = ?", id),
            sql!(
                "DELETE FROM saved_views WHERE owner_id = ? AND shared = 0",
                id
            ),
            jobs::cancel_all(id),
            sql!(
                "INSERT INTO deleted_users (id, observed_at_us) VALUES (?, ?) ON CONFLICT DO NOTHING",
                id,
                now_us()
            ),
        ] {
            tx.execute(statement).await?;
        }
        let Some(row) = removed else { return Ok(()) };
        let mut effects = Effects::default();
        let user = profile(&row)?;
        facets::remove(tx, row.number()?, &user).await?;
        effects.of_removal(tx, &user).await?;
        effects.apply(tx).await
    })
}

async fn load(tx: &mut Tx, users: &[User]) -> db::Result<HashMap<String, Stored>> {
    let select = sql!("SELECT ordinal, observed_at_us, profile FROM users WHERE id");
    let mut stored = HashMap::new();
    for row in tx
        .all(select.among(users.iter().map(|user| &user.id)))
        .await?
    {
        let user = profile(&row)?;
        let (ordinal, observed_at_us) = (row.get("ordinal")?, row.get("observed_at_us")?);
        stored.insert(
            user.id.clone(),
            Stored {
                user,
                ordinal,
                observed_at_us,
            },
        );
    }
    Ok(stored)
}

/// Whether storing what a read returned would leave the mirror's record as it is.
pub(super) fn is_unchanged(user: &User, old: &User, seen: Observation) -> bool {
    user == old || {
        let mut user = user.clone();
        carry_over(&mut user, old, seen);
        user == *old
    }
}

/// Keeps what the new record does not really contradict.
fn carry_over(user: &mut User, old: &User, seen: Observation) {
    if std::mem::take(&mut user.state_unknown) {
        user.banned |= old.banned;
        user.locked |= old.locked;
    }
    if let (Some(new_end), Some(old_end)) = (user.locked_until, old.locked_until)
        && new_end.abs_diff(old_end) < LOCK_JITTER_MS
    {
        user.locked_until = Some(old_end);
    }
    // Only some webhooks carry the id in an employer's directory.
    let is_in_directory = |account: &ConnectedAccount| account.service() == DIRECTORY;
    if !user.connected_accounts.iter().any(is_in_directory) {
        let known = old
            .connected_accounts
            .iter()
            .find(|one| is_in_directory(one));
        user.connected_accounts.extend(known.cloned());
    }
    if seen == Observation::Announced {
        user.last_active_at = user.last_active_at.max(old.last_active_at);
        user.last_sign_in_at = user.last_sign_in_at.max(old.last_sign_in_at);
    }
}

/// Only a read made well after a deletion can show that it was a mistake.
async fn not_deleted(
    tx: &mut Tx,
    mut users: HashMap<String, User>,
    seen: Observation,
) -> db::Result<Vec<User>> {
    if !users.is_empty() {
        let select =
            sql!("SELECT id, observed_at_us FROM deleted_users WHERE id").among(users.keys());
        for row in tx.all(select).await? {
            let (id, deleted_at): (String, i64) = (row.get("id")?, row.get("observed_at_us")?);
            if matches!(seen, Observation::Read(started) if started > deleted_at + REPLICA_LAG_US) {
                tx.execute(sql!("DELETE FROM deleted_users WHERE id = ?", &id))
                    .await?;
            } else {
                users.remove(&id);
            }
        }
    }
    Ok(users.into_values().collect())
}

async fn insert(tx: &mut Tx, mut users: Vec<User>, seen: Observation) -> db::Result<()> {
    let mut attempt = 0;
    while !users.is_empty() {
        // One statement in rising order, or SQLite's search index is flushed after every row.
        users.sort_by_cached_key(|user| columns::ordinal(user, attempt));
        let row = |user| columns::values(user, columns::ordinal(user, attempt), seen.at_us());
        let unless_taken = "ON CONFLICT (ordinal) DO NOTHING RETURNING id";
        let rows = users.iter().map(row).collect();
        let rows_of = |user| facets::rows(columns::ordinal(user, attempt), user);
        // The facets are worked out while the database is busy.
        let (ids, facet_rows) = tokio::join!(
            biased;
            tx.insert_rows(columns::INSERT, rows, unless_taken),
            async { Vec::from_iter(users.iter().map(rows_of)) }
        );
        let inserted: HashSet<String> =
            ids?.iter().map(db::Row::text).collect::<db::Result<_>>()?;
        let placed = users.iter().zip(facet_rows);
        let placed = placed.filter(|(user, _)| inserted.contains(&user.id));
        facets::insert(tx, placed.flat_map(|(_, rows)| rows).collect()).await?;
        users.retain(|user| !inserted.contains(&user.id));
        attempt += 1;
    }
    Ok(())
}

async fn replace(tx: &mut Tx, old: &Stored, user: &User, seen: Observation) -> db::Result<()> {
    holders::note_former_addresses(tx, &old.user, user).await?;
    if user.created_at != old.user.created_at {
        tx.execute(sql!("DELETE FROM users WHERE id = ?", &user.id))
            .await?;
        facets::remove(tx, old.ordinal, &old.user).await?;
        return insert(tx, vec![user.clone()], seen).await;
    }
    facets::replace(tx, old.ordinal, &old.user, user).await?;
    let row = columns::values(user, old.ordinal, seen.at_us());
    let update = Sql::new(columns::UPDATE, row.into()).then(sql!("WHERE id = ?", &user.id));
    tx.execute(update).await.map(drop)
}

const USERS_AT_ONCE: usize = 500;
/// Staff's entries wait for the same lock, so while they are at work it is held only briefly.
const USERS_AT_ONCE_BESIDE_STAFF: usize = 10;

/// Takes as many of `users` as may be stored before other writers get their turn.
pub(super) fn next_part(app: &AppState, users: &mut Vec<User>) -> Vec<User> {
    let size = if app.audit.is_in_use() {
        USERS_AT_ONCE_BESIDE_STAFF
    } else {
        USERS_AT_ONCE
    };
    users.drain(..size.min(users.len())).collect()
}

/// Stores many users in short transactions, so that other writers get their turn.
pub async fn store_in_parts(
    app: &AppState,
    mut users: Vec<User>,
    seen: Observation,
) -> db::Result<()> {
    while !users.is_empty() {
        let part = next_part(app, &mut users);
        let mut tx = app.db.write().await?;
        store(&mut tx, part, seen).await?;
        tx.commit().await?;
        if app.audit.is_in_use() && !users.is_empty() {
            app.db.drain_journal().await?;
        }
    }
    Ok(())
}
