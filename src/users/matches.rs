//! The users that a list's search and filters select, for pages, exports and bulk actions alike.

use super::filters::Filters;
use super::query::{Cursor, Query};
use super::sought::{Reading, Sought, earlier_terms};
use crate::access::Staff;
use crate::clerk::User;
use crate::db::Db;
use crate::paging::Paging;
use crate::{mirror, sql};
use staffroom_model::{AppResult, ErrorCode, Page, Sort, UserQuery, refuse_if};

const USERS_AT_ONCE: u32 = 500;

pub struct Matches {
    pub(super) sought: Sought,
    /// The reading that counts, once that is known.
    settled: Option<Reading>,
    pub(super) filters: Filters,
    /// Whether it has text that a database awaiting re-indexing holds in another form.
    needs_reindexing: bool,
}

impl Matches {
    pub fn read(staff: &Staff, query: &UserQuery) -> AppResult<Self> {
        Ok(Self {
            sought: Sought::read(&query.q)?,
            settled: None,
            needs_reindexing: !query.domain.is_ascii()
                || earlier_terms(&query.q)
                    .or(earlier_terms(&query.meta_value))
                    .is_some(),
            filters: Filters::read(query, &staff.config().staff_domains, &staff.viewer().zone)?,
        })
    }

    pub(super) async fn query<'a>(
        &self,
        db: &'a Db,
        reading: &Reading,
        sort: Sort,
        paging: Paging<Cursor>,
    ) -> AppResult<Query<'a>> {
        let mut filters = self.filters.clone();
        let among = reading.ids.as_ref().map(|ids| sql!("u.id").among(ids));
        filters.indexed.extend(among);
        Ok(Query {
            db,
            search: db.search(reading.terms.clone()).await?,
            filters,
            sort,
            paging,
        })
    }

    /// Counts them, up to `cap`, and settles which reading [`Self::after`] goes by.
    pub async fn count(&mut self, db: &Db, cap: u64) -> AppResult<u64> {
        refuse_if(
            self.needs_reindexing && mirror::is_reindexing(db).await?,
            ErrorCode::Conflict,
            "Users are being indexed after an upgrade, and this search could miss some. Try again later.",
        )?;
        let mut count = 0;
        for reading in self.sought.readings(db).await? {
            count = self.newest(db, &reading, "").await?.count_only(cap).await?;
            self.settled = Some(reading);
            if count > 0 {
                break;
            }
        }
        Ok(count)
    }

    /// Whether those counted only have an address that resembles the one given.
    pub(crate) fn are_guessed(&self) -> bool {
        self.settled.as_ref().is_some_and(|one| one.is_guess)
    }

    /// The next few hundred, newest first.
    pub async fn after(&self, db: &Db, cursor: &str) -> AppResult<Page<User>> {
        let reading = match &self.settled {
            Some(reading) => reading.clone(),
            None => self.sought.readings(db).await?.swap_remove(0),
        };
        self.newest(db, &reading, cursor).await?.page_only().await
    }

    async fn newest<'a>(
        &self,
        db: &'a Db,
        reading: &Reading,
        cursor: &str,
    ) -> AppResult<Query<'a>> {
        let paging = Paging::new(cursor, "", USERS_AT_ONCE)?;
        self.query(db, reading, Sort::Newest, paging).await
    }
}

/// The query, if it can be run.
pub fn checked(staff: &Staff, query: UserQuery) -> AppResult<UserQuery> {
    Sort::from_parameter("sort", &query.sort)?;
    Matches::read(staff, &query).map(|_| query)
}
