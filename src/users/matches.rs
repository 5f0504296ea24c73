//! The users that a list's search and filters select, for pages, exports and bulk actions alike.

use super::filters::Filters;
use super::query::{Cursor, Query};
use crate::access::Staff;
use crate::clerk::User;
use crate::db::Db;
use crate::mirror::terms;
use crate::model::{AppResult, Page, Sort, UserQuery};
use crate::paging::Paging;
use crate::pasted::{other_readings, spaced_phone_number};

const USERS_AT_ONCE: u32 = 500;

pub struct Matches {
    /// The terms as typed, then those of each other reading. The first to find anyone counts.
    pub(super) readings: Vec<Vec<String>>,
    pub(super) filters: Filters,
}

impl Matches {
    pub fn read(staff: &Staff, query: &UserQuery) -> AppResult<Self> {
        let others = other_readings(&query.q);
        let mut readings = vec![terms(&query.q)?];
        // As separate terms, its short groups of digits would find other people.
        if let Some(number) = spaced_phone_number(&query.q) {
            readings.insert(0, vec![number]);
        }
        readings.extend(others.iter().filter_map(|reading| terms(reading).ok()));
        readings.dedup();
        let filters = Filters::read(query, &staff.config().staff_domains, &staff.viewer().zone)?;
        Ok(Self { readings, filters })
    }

    pub(super) async fn query<'a>(
        &self,
        db: &'a Db,
        terms: &[String],
        sort: Sort,
        paging: Paging<Cursor>,
    ) -> AppResult<Query<'a>> {
        let search = db.search(terms.to_vec()).await?;
        Ok(Query {
            db,
            search,
            filters: self.filters.clone(),
            sort,
            paging,
        })
    }

    /// Counts them, up to `cap`, and settles which reading [`Self::after`] goes by.
    pub async fn count(&mut self, db: &Db, cap: u64) -> AppResult<u64> {
        loop {
            let count = self.newest(db, "").await?.count_only(cap).await?;
            if count > 0 || self.readings.len() <= 1 {
                return Ok(count);
            }
            self.readings.remove(0);
        }
    }

    /// The next few hundred, newest first.
    pub async fn after(&self, db: &Db, cursor: &str) -> AppResult<Page<User>> {
        self.newest(db, cursor).await?.page_only().await
    }

    async fn newest<'a>(&self, db: &'a Db, cursor: &str) -> AppResult<Query<'a>> {
        let terms = self.readings.first().map_or(&[][..], Vec::as_slice);
        self.query(
            db,
            terms,
            Sort::Newest,
            Paging::new(cursor, "", USERS_AT_ONCE)?,
        )
        .await
    }
}

/// The query, if it can be run.
pub fn checked(staff: &Staff, query: UserQuery) -> AppResult<UserQuery> {
    Sort::from_parameter("sort", &query.sort)?;
    Matches::read(staff, &query).map(|_| query)
}
