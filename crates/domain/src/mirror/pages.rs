//! Brings pages of Clerk's users into the mirror, in little memory however large the users are.

use std::collections::HashMap;
use std::ops::ControlFlow;

use staffroom_model::AppResult;
use staffroom_platform::clerk::{self, CallPriority, User, UserRecords};
use staffroom_platform::db::{self, Row};
use staffroom_platform::sql;

use super::store::is_unchanged;
use super::{Observation, WEIGHT_AT_ONCE, profile, store_in_parts, weight};
use crate::app::AppState;

/// The most users that Clerk lists in one call.
pub(super) const PAGE: usize = 500;
const MAX_PAGE_BYTES: usize = 4 * 1024 * 1024;

/// Asks for as many users at a time as are likely to fit in `max_bytes`.
pub(super) struct Pager {
    limit: usize,
    max_bytes: usize,
}

pub(super) struct Fetched {
    records: UserRecords,
    pub seen: Observation,
    is_last: bool,
}

/// A page whose users have been passed on.
pub(super) struct Page {
    pub users: Vec<ListedUser>,
    /// The ids of records that could not be read.
    pub unreadable: Vec<String>,
    /// Whether the page was shorter than asked for.
    pub is_last: bool,
}

/// A listed user's id, and the times by which Clerk can sort.
pub(super) struct ListedUser {
    pub id: String,
    pub created_at: i64,
    pub updated_at: i64,
    pub last_sign_in_at: Option<i64>,
}

impl Pager {
    pub fn starting_with(limit: usize) -> Self {
        Self {
            limit,
            max_bytes: MAX_PAGE_BYTES,
        }
    }

    /// A pager for one of several that work at once, and so share the memory.
    pub fn among_several() -> Self {
        Self {
            limit: PAGE,
            max_bytes: MAX_PAGE_BYTES / 2,
        }
    }

    /// Fetches one page, and retries with a lower limit if it is too large. `query` has no `limit`.
    pub async fn fetch(
        &mut self,
        app: &AppState,
        query: &[(&str, String)],
    ) -> clerk::Result<Fetched> {
        loop {
            let query = [&[("limit", self.limit.to_string())], query].concat();
            // A page of one has no size limit, or one outsize user would stop every sweep.
            let max_bytes = if self.limit == 1 {
                usize::MAX
            } else {
                self.max_bytes
            };
            let seen = Observation::reading_now();
            let page = app
                .clerk
                .user_records(CallPriority::Background, &query, max_bytes);
            let Some(records) = page.await? else {
                self.limit = self.limit.div_ceil(4);
                continue;
            };
            let is_last = records.count() < self.limit;
            if let Some(average) = records.bytes().checked_div(records.count()) {
                self.limit = (self.max_bytes * 3 / 4 / average.max(1)).clamp(1, PAGE);
            }
            return Ok(Fetched {
                records,
                seen,
                is_last,
            });
        }
    }
}

impl Fetched {
    pub fn is_empty(&self) -> bool {
        self.records.count() == 0
    }

    pub async fn store(self, app: &AppState) -> db::Result<Page> {
        let seen = self.seen;
        self.changes(app, |users| store_in_parts(app, users, seen))
            .await
    }

    /// Passes the users who differ from the mirror to `take`, in batches that are small in memory.
    pub async fn changes<F: Future<Output = db::Result<()>>>(
        self,
        app: &AppState,
        take: impl Fn(Vec<User>) -> F,
    ) -> db::Result<Page> {
        let mut page = Page {
            users: Vec::new(),
            unreadable: Vec::new(),
            is_last: self.is_last,
        };
        let mut left = self.records.count();
        let mut records = self.records.parse();
        while left > 0 {
            // Parsing a page takes long enough to hold up other tasks.
            let parsing = tokio::task::spawn_blocking(|| (parse_some(&mut records), records));
            let parsed;
            (parsed, records) = parsing.await.map_err(std::io::Error::other)?;
            left -= parsed.len();
            let (users, unreadable): (Vec<_>, Vec<_>) = parsed.into_iter().partition(Result::is_ok);
            let users: Vec<User> = users.into_iter().flatten().collect();
            page.unreadable
                .extend(unreadable.into_iter().filter_map(Result::err));
            page.users.extend(users.iter().map(ListedUser::from));
            for batch in changed(app, users, self.seen).await? {
                take(batch).await?;
            }
        }
        Ok(page)
    }
}

impl From<&User> for ListedUser {
    fn from(user: &User) -> Self {
        Self {
            id: user.id.clone(),
            created_at: user.created_at,
            updated_at: user.updated_at,
            last_sign_in_at: user.last_sign_in_at,
        }
    }
}

/// Parses records until they weigh [`WEIGHT_AT_ONCE`].
fn parse_some(
    records: &mut impl Iterator<Item = Result<User, String>>,
) -> Vec<Result<User, String>> {
    let mut parsed = Vec::new();
    let mut held = 0;
    while held < WEIGHT_AT_ONCE
        && let Some(record) = records.next()
    {
        held += record.as_ref().map_or(0, weight);
        parsed.push(record);
    }
    parsed
}

/// The users who are new or changed. Batches are sized by the records they replace, which storing
/// reads and which may be far larger than the new ones.
async fn changed(
    app: &AppState,
    users: Vec<User>,
    seen: Observation,
) -> db::Result<Vec<Vec<User>>> {
    let mut by_id: HashMap<String, (User, usize)> = users
        .into_iter()
        .map(|user| (user.id.clone(), (user, 0)))
        .collect();
    let select = sql!("SELECT profile FROM users WHERE id").among(by_id.keys());
    let compare = |row: Row| {
        let old = profile(&row)?;
        if let Some((user, old_weight)) = by_id.get_mut(&old.id) {
            *old_weight = weight(&old);
            if is_unchanged(user, &old, seen) {
                by_id.remove(&old.id);
            }
        }
        Ok(ControlFlow::Continue(()))
    };
    app.db.each_row(select, compare).await?;
    let mut changed = Vec::from_iter(by_id.into_values());
    changed.sort_by_key(|(user, _)| user.created_at);
    let mut batches = Vec::new();
    let (mut batch, mut held) = (Vec::new(), 0);
    for (user, old_weight) in changed {
        held += old_weight;
        batch.push(user);
        if held >= WEIGHT_AT_ONCE {
            batches.push(std::mem::take(&mut batch));
            held = 0;
        }
    }
    batches.extend((!batch.is_empty()).then_some(batch));
    Ok(batches)
}

impl Page {
    pub fn size(&self) -> usize {
        self.users.len() + self.unreadable.len()
    }
}

/// Stores those of these users whom Clerk lists, and returns their ids.
pub(super) async fn store_with_ids(app: &AppState, ids: &[String]) -> AppResult<Vec<String>> {
    let mut listed = Vec::new();
    for ids in ids.chunks(100) {
        let mut pager = Pager::starting_with(100);
        let mut offset = 0;
        while offset < ids.len() {
            let mut query: Vec<_> = ids.iter().map(|id| ("user_id", id.clone())).collect();
            query.push(("offset", offset.to_string()));
            let page = pager.fetch(app, &query).await?.store(app).await?;
            offset = if page.is_last {
                ids.len()
            } else {
                offset + page.size()
            };
            listed.extend(page.users.into_iter().map(|user| user.id));
        }
    }
    Ok(listed)
}
