//! Finds a page of common matches by walking the order's index, which is quicker than sorting them.

use staffroom_model::{AppResult, Sort};
use staffroom_platform::clerk::User;
use staffroom_platform::db::Sql;
use staffroom_platform::db::search::RowSource;
use staffroom_platform::sql;

use super::query::{Column, Cursor, Query};
use super::query_plan::COUNT_CAP;
use crate::mirror::counts;

/// How many users' rows to test for a page of common matches, before trying another way.
const SHORT_WALK: u64 = 8_000;
/// The same, where the search index can name the matches instead.
const SHORTEST_WALK: u64 = 600;
/// The number of matches from which walking the whole order is likely to be faster than sorting.
const TOO_MANY_TO_SORT: u64 = 50_000;
/// About how many entries of an index can be passed in the time that reading one row takes.
const ENTRIES_PER_ROW: u64 = 20;

type Rows = Vec<(Cursor, User)>;

impl Query<'_> {
    /// The page's rows, unless sorting the matches is the better way. `total` is their capped count.
    pub(super) async fn walk(&self, source: &RowSource, total: u64) -> AppResult<Option<Rows>> {
        let named = self.matches_without_rows();
        let is_filled = |rows: &Rows| self.paging.is_filled_by(rows.len());
        if total > COUNT_CAP {
            let length = named.as_ref().map_or(SHORT_WALK, |_| SHORTEST_WALK);
            let rows = self.testing_rows(length).await?;
            if is_filled(&rows) || self.matches_everyone() {
                return Ok(Some(rows));
            }
        }
        let length = total * ENTRIES_PER_ROW;
        if let Some(named) = named
            && self.is_likely_to_fill(length, total).await?
        {
            let is_named = sql!("AND u.ordinal + 0 IN (SELECT users_search.rowid");
            let is_named = is_named.then(named).then(sql!(")"));
            let rows = self.walked(Sql::default(), length, is_named).await?;
            if is_filled(&rows) {
                return Ok(Some(rows));
            }
        }
        if total > COUNT_CAP && self.count(source, TOO_MANY_TO_SORT).await? >= TOO_MANY_TO_SORT {
            return self.testing_rows(i64::MAX as u64).await.map(Some);
        }
        Ok(None)
    }

    /// Whether so many users hold two pages of the matches, if those are spread evenly.
    async fn is_likely_to_fill(&self, length: u64, total: u64) -> AppResult<bool> {
        if !self.paging.is_filled_by(total as usize / 2) {
            return Ok(false);
        }
        let expected = length * total / counts::total(self.db).await?.max(1);
        Ok(self.paging.is_filled_by(expected as usize / 2))
    }

    async fn testing_rows(&self, length: u64) -> AppResult<Rows> {
        let is_match = self.search.conditions().then(self.filters.all("u.ordinal"));
        let is_by_email = matches!(self.sort, Sort::Email | Sort::EmailReversed);
        if !is_by_email || self.direction().1 != "DESC" || self.search.is_empty() {
            return self.walked(Sql::default(), length, is_match).await;
        }
        // Those without an email come first, and have a search index of their own.
        let mut without_email = self.search.by_any_index();
        without_email.sql.push(sql!("AND u.email_key > '~'"));
        let (first, rest) = tokio::join!(
            self.summaries(self.gathered(&without_email)?),
            self.walked(sql!("AND u.email_key <= '~'"), length, is_match)
        );
        Ok([first?, rest?].concat())
    }

    /// Reads up to `length` users of a `stretch` of the order, and keeps those that match.
    async fn walked(&self, stretch: Sql, length: u64, is_match: Sql) -> AppResult<Rows> {
        let (after_cursor, ordering) = self.order(self.keys("u.ordinal"))?;
        let mut users = sql!("FROM (SELECT * FROM users u WHERE 1 = 1")
            .then(after_cursor)
            .then(stretch);
        if self.column() == Column::Activity {
            users.push(self.filters.on_activity());
        }
        users.push(ordering.clone());
        users.push(sql!("LIMIT ?) AS u WHERE 1 = 1", length as i64).then(is_match));
        // A subquery's rows come in its order. Asking for it again would make SQLite read them all.
        if !self.db.keeps_subquery_order() {
            users.push(ordering);
        }
        Ok(self.summaries(self.profiles_of(users)?).await?)
    }
}
