//! The users that a list's search and filters select, for pages, exports and bulk actions alike.

use staffroom_model::{AppResult, ErrorCode, Page, Sort, UserQuery, refuse_if};
use staffroom_platform::clerk::User;
use staffroom_platform::db::Db;
use staffroom_platform::paging::Paging;
use staffroom_platform::sql;

use super::filters::Filters;
use super::masked;
use super::query::{Cursor, Query};
use super::search_text::{Interpretation, SearchText, earlier_terms};
use crate::access::Staff;
use crate::masking::Mask;
use crate::mirror;

const USERS_AT_ONCE: u32 = 500;

/// A parsed search of the user list: its text and its filters.
pub struct UserSearch {
    pub(crate) search_text: SearchText,
    /// The interpretation of the text that [`Self::count`] chose.
    settled: Option<Interpretation>,
    pub(crate) filters: Filters,
    /// Set if the search must not depend on what is masked.
    mask: Option<Mask>,
    /// Whether the query has text that a database awaiting re-indexing holds in another form.
    needs_reindexing: bool,
}

impl UserSearch {
    pub fn read(staff: &Staff, query: &UserQuery) -> AppResult<Self> {
        Ok(Self {
            search_text: SearchText::read(&query.q)?,
            settled: None,
            mask: staff.mask(),
            needs_reindexing: !query.domain.is_ascii()
                || earlier_terms(&query.q)
                    .or(earlier_terms(&query.meta_value))
                    .is_some(),
            filters: Filters::read(query, &staff.config().staff_domains, &staff.viewer().zone)?,
        })
    }

    /// The order that the query asks for.
    pub(crate) fn sort(&self, query: &UserQuery) -> AppResult<Sort> {
        let sort = Sort::from_parameter("sort", &query.sort)?.unwrap_or(Sort::Newest);
        refuse_if(
            self.mask.is_some() && matches!(sort, Sort::Email | Sort::EmailReversed),
            ErrorCode::Forbidden,
            "Addresses are masked for your role, so you cannot sort by them.",
        )?;
        Ok(sort)
    }

    /// The ways to run this search, to try in order. There is at least one.
    pub(crate) async fn interpretations(&self, db: &Db) -> AppResult<Vec<Interpretation>> {
        Ok(match &self.mask {
            Some(mask) => vec![masked::interpretation(db, self, mask).await?],
            None => self.search_text.interpretations(db).await?,
        })
    }

    pub(crate) async fn query<'a>(
        &self,
        db: &'a Db,
        interpretation: &Interpretation,
        sort: Sort,
        paging: Paging<Cursor>,
    ) -> AppResult<Query<'a>> {
        let mut filters = self.filters.clone();
        let among = interpretation
            .ids
            .as_ref()
            .map(|ids| sql!("u.id").among(ids));
        filters.indexed.extend(among);
        Ok(Query {
            db,
            search: db.search(interpretation.terms.clone()).await?,
            filters,
            sort,
            paging,
            hides_keys: self.mask.is_some(),
        })
    }

    /// Counts the matches, up to `cap`, and chooses the interpretation that [`Self::after`] uses.
    pub async fn count(&mut self, db: &Db, cap: u64) -> AppResult<u64> {
        refuse_if(
            self.needs_reindexing && mirror::is_reindexing(db).await?,
            ErrorCode::Conflict,
            "Users are being indexed after an upgrade, and this search could miss some. Try again later.",
        )?;
        let mut count = 0;
        for interpretation in self.interpretations(db).await? {
            let too_common =
                "This text is too common for your role to act on every match. Narrow the search.";
            refuse_if(interpretation.is_partial, ErrorCode::TooLarge, too_common)?;
            count = self
                .newest(db, &interpretation, "")
                .await?
                .count_only(cap)
                .await?;
            self.settled = Some(interpretation);
            if count > 0 {
                break;
            }
        }
        Ok(count)
    }

    /// Whether the users counted only have an address that resembles the one given.
    pub(crate) fn are_guessed(&self) -> bool {
        self.settled.as_ref().is_some_and(|one| one.is_guess)
    }

    /// The next few hundred matches after `cursor`, newest first.
    pub async fn after(&self, db: &Db, cursor: &str) -> AppResult<Page<User>> {
        let interpretation = match &self.settled {
            Some(interpretation) => interpretation.clone(),
            None => self.interpretations(db).await?.swap_remove(0),
        };
        self.newest(db, &interpretation, cursor)
            .await?
            .page_only()
            .await
    }

    async fn newest<'a>(
        &self,
        db: &'a Db,
        interpretation: &Interpretation,
        cursor: &str,
    ) -> AppResult<Query<'a>> {
        let paging = Paging::new(cursor, "", USERS_AT_ONCE)?;
        self.query(db, interpretation, Sort::Newest, paging).await
    }
}

/// Returns the query if its sort, search text and filters are valid.
pub fn checked(staff: &Staff, query: UserQuery) -> AppResult<UserQuery> {
    UserSearch::read(staff, &query)?.sort(&query).map(|_| query)
}
