//! Brings pages of Clerk's users into the mirror, in little memory however large the users are.

use std::collections::HashMap;

use staffroom_model::AppResult;
use staffroom_platform::clerk::{self, CallPriority, User, UserRecords};
use staffroom_platform::{db, sql};

use super::{Observation, WEIGHT_AT_ONCE, store_in_parts, weight};
use crate::app::AppState;

/// The most users that Clerk lists in one call.
pub(super) const PAGE: usize = 500;
const MAX_PAGE_BYTES: usize = 4 * 1024 * 1024;
const STORED_BYTES_AT_ONCE: i64 = 256 * 1024;

/// Asks for as many users at a time as are likely to fit in [`MAX_PAGE_BYTES`].
pub(super) struct Pager {
    limit: usize,
}

pub(super) struct Fetched {
    records: UserRecords,
    seen: Observation,
    is_last: bool,
}

/// A page that has been stored.
pub(super) struct Page {
    pub users: Vec<Listed>,
    /// The ids of records that could not be read.
    pub unreadable: Vec<String>,
    /// Whether the page was shorter than asked for.
    pub is_last: bool,
}

/// A listed user's id, and the times by which Clerk can sort.
pub(super) struct Listed {
    pub id: String,
    pub created_at: i64,
    pub updated_at: i64,
    pub last_sign_in_at: Option<i64>,
}

impl Pager {
    pub fn starting_with(limit: usize) -> Self {
        Self { limit }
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
                MAX_PAGE_BYTES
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
                self.limit = (MAX_PAGE_BYTES * 3 / 4 / average.max(1)).clamp(1, PAGE);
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
        let mut page = Page {
            users: Vec::new(),
            unreadable: Vec::new(),
            is_last: self.is_last,
        };
        let mut part = Vec::new();
        let mut held = 0;
        for record in self.records.parse() {
            let user = match record {
                Ok(user) => user,
                Err(id) => {
                    page.unreadable.push(id);
                    continue;
                }
            };
            page.users.push(Listed {
                id: user.id.clone(),
                created_at: user.created_at,
                updated_at: user.updated_at,
                last_sign_in_at: user.last_sign_in_at,
            });
            held += weight(&user);
            part.push(user);
            if held >= WEIGHT_AT_ONCE {
                store_over_old(app, std::mem::take(&mut part), self.seen).await?;
                held = 0;
            }
        }
        store_over_old(app, part, self.seen).await?;
        Ok(page)
    }
}

/// Stores users in batches sized by the records they replace, which storing reads and which may be
/// far larger than the new ones.
async fn store_over_old(app: &AppState, users: Vec<User>, seen: Observation) -> db::Result<()> {
    let select =
        sql!("SELECT id, CAST(octet_length(profile) AS BIGINT) AS bytes FROM users WHERE id")
            .among(users.iter().map(|user| &user.id));
    let mut sizes: HashMap<String, i64> = HashMap::new();
    for row in app.db.all(select).await? {
        sizes.insert(row.get("id")?, row.get("bytes")?);
    }
    let mut part = Vec::new();
    let mut bytes = 0;
    for user in users {
        bytes += sizes.get(&user.id).unwrap_or(&0);
        part.push(user);
        if bytes >= STORED_BYTES_AT_ONCE {
            store_in_parts(app, std::mem::take(&mut part), seen).await?;
            bytes = 0;
        }
    }
    store_in_parts(app, part, seen).await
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
