//! Turns a search, filters and an order into a page and a count.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};
use staffroom_model::{AppResult, Page, Sort};
use staffroom_platform::clerk::User;
use staffroom_platform::db::search::{RowSource, Search};
use staffroom_platform::db::{self, Db, Row, Sql};
use staffroom_platform::paging::{Paging, bad_cursor};
use staffroom_platform::sql;

use super::filters::Filters;
use super::query_plan::{self, COUNT_CAP};
use crate::mirror;

/// The value sorted by, and the ordinal that breaks ties.
pub type Cursor = (Key, i64);

#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Key {
    None,
    Number(i64),
    Text(String),
}

pub struct Query<'a> {
    pub db: &'a Db,
    pub search: Search,
    pub filters: Filters,
    pub sort: Sort,
    pub paging: Paging<Cursor>,
    /// Keeps the text that is sorted by out of cursors, as a name can be an address.
    pub hides_keys: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    SignUp,
    Activity,
    Text(&'static str),
}

impl Query<'_> {
    /// The page, without metadata, and how many match. Counting stops just past the cap.
    pub async fn run(&self) -> AppResult<(Page<User>, u64)> {
        let source = self.source().await?;
        if self.column() == Column::SignUp {
            let page = self.fetch(self.gathered(&source)?).await?;
            let is_everything = self.paging.cursor.is_none() && page.next.is_none();
            let total = if is_everything {
                page.rows.len() as u64
            } else {
                self.count_like(&source, &page.rows).await?
            };
            return Ok((page, total));
        }
        let total = self.count(&source, COUNT_CAP + 1).await?;
        let page = match self.walk(&source, total).await? {
            Some(rows) => self.paging.page(rows),
            None => self.fetch(self.gathered(&source)?).await?,
        };
        Ok((page, total))
    }

    /// The page, without metadata or a count. It suits the sign-up order.
    pub async fn summaries_only(&self) -> AppResult<Page<User>> {
        Ok(self.fetch(self.gathered(&self.source().await?)?).await?)
    }

    /// Fetches a page of whole users without counting, and ends it early if they are large. It
    /// suits the sign-up order, which needs no count to choose a plan.
    pub async fn page_only(&self) -> AppResult<Page<User>> {
        let source = self.source().await?;
        let mut paging = self.paging.clone();
        let mut rows = Vec::new();
        let mut weight = 0;
        let keep = |row: Row| {
            let is_full = weight >= mirror::WEIGHT_AT_ONCE;
            let user = mirror::profile(&row)?;
            weight += mirror::weight(&user);
            rows.push((self.cursor_at(&row)?, user));
            if is_full {
                paging.shorten(rows.len() - 1);
                return Ok(ControlFlow::Break(()));
            }
            Ok(ControlFlow::Continue(()))
        };
        self.db.each_row(self.gathered(&source)?, keep).await?;
        Ok(paging.page(rows))
    }

    pub(super) async fn source(&self) -> db::Result<RowSource> {
        query_plan::choose(self.db, &self.search, &self.filters).await
    }

    pub(super) fn matches_everyone(&self) -> bool {
        self.filters.is_empty() && self.search.is_empty()
    }

    pub(super) fn column(&self) -> Column {
        match self.sort {
            Sort::Newest | Sort::Oldest => Column::SignUp,
            Sort::Name | Sort::NameReversed => Column::Text("u.name_key"),
            Sort::Email | Sort::EmailReversed => Column::Text("u.email_key"),
            Sort::RecentlyActive | Sort::LeastActive => Column::Activity,
        }
    }

    /// The matches as rows of SQLite's search index, if that can tell them by itself.
    pub(super) fn matches_without_rows(&self) -> Option<Sql> {
        let RowSource { sql, ordinal } = self.search.by_index_alone()?;
        (self.filters.need_no_row()).then(|| sql.then(self.filters.on_sign_up(ordinal)))
    }

    pub(super) fn matches(&self, source: &RowSource) -> Sql {
        source.sql.clone().then(self.filters.all(source.ordinal))
    }

    /// The columns that give the order.
    pub(super) fn keys(&self, ordinal: &'static str) -> Vec<Sql> {
        match self.column() {
            Column::SignUp => vec![sql!(ordinal)],
            Column::Activity => vec![sql!("u.active_at"), sql!("u.ordinal")],
            Column::Text(name) => vec![sql!(name), sql!("u.ordinal")],
        }
    }

    /// The comparison with the cursor, and the direction in which this page is read.
    pub(super) fn direction(&self) -> (&'static str, &'static str) {
        self.paging.walk(self.sort.name().starts_with('-'))
    }

    /// The cursor's condition, and `ORDER BY`.
    pub(super) fn order(&self, keys: Vec<Sql>) -> AppResult<(Sql, Sql)> {
        let (comparison, direction) = self.direction();
        let position = match (self.column(), &self.paging.cursor) {
            (_, None) => None,
            (Column::SignUp, Some((Key::None, ordinal))) => Some(sql!("?", *ordinal)),
            (Column::Activity, Some((Key::Number(time), ordinal))) => {
                Some(sql!("(?, ?)", *time, *ordinal))
            }
            (Column::Text(name), Some((_, ordinal))) if self.hides_keys => {
                let key = sql!("((SELECT").then(sql!(name));
                Some(key.then(sql!(
                    "FROM users u WHERE u.ordinal = ?), ?)",
                    *ordinal,
                    *ordinal
                )))
            }
            (Column::Text(_), Some((Key::Text(text), ordinal))) => {
                Some(sql!("(?, ?)", text, *ordinal))
            }
            _ => return Err(bad_cursor()),
        };
        let own = sql!("AND (")
            .then(Sql::join(keys.clone(), ","))
            .then(sql!(")"));
        let condition = position.map(|position| own.then(sql!(comparison)).then(position));
        let ordering = Sql::join(keys.into_iter().map(|key| key.then(sql!(direction))), ",");
        Ok((
            condition.unwrap_or_default(),
            sql!("ORDER BY").then(ordering),
        ))
    }

    /// Finds the matches first, then puts them in order. Only the page's profiles are read.
    pub(super) fn gathered(&self, source: &RowSource) -> AppResult<Sql> {
        let mut keys = self.keys(source.ordinal);
        // An expression, so that the order's own index does not lead.
        match (self.column(), keys.first_mut()) {
            (Column::Activity, Some(key)) => key.push(sql!("+ 0")),
            (Column::Text(_), Some(key)) => key.push(sql!("|| ''")),
            _ => {}
        }
        let (after_cursor, ordering) = self.order(keys)?;
        let matches = self.matches(source).then(after_cursor);
        self.profiles_of(matches.then(ordering))
    }

    pub(super) fn profiles_of(&self, matches: Sql) -> AppResult<Sql> {
        let (_, ordering) = self.order(self.keys("u.ordinal"))?;
        Ok(
            sql!("SELECT u.ordinal, u.active_at, u.name_key, u.email_key, u.profile FROM users u")
                .then(sql!("WHERE u.ordinal IN (SELECT u.ordinal"))
                .then(matches)
                .then(self.paging.limit())
                .then(sql!(")"))
                .then(ordering),
        )
    }

    async fn fetch(&self, select: Sql) -> db::Result<Page<User>> {
        Ok(self.paging.page(self.summaries(select).await?))
    }

    pub(super) async fn summaries(&self, select: Sql) -> db::Result<Vec<(Cursor, User)>> {
        let keyed = |row: &Row| Ok((self.cursor_at(row)?, mirror::summary(row)?));
        self.db.map_rows(select, keyed).await
    }

    fn cursor_at(&self, row: &Row) -> db::Result<Cursor> {
        let key = match self.column() {
            Column::SignUp => Key::None,
            Column::Activity => Key::Number(row.get("active_at")?),
            Column::Text(_) if self.hides_keys => Key::None,
            Column::Text(name) => Key::Text(row.get(name.trim_start_matches("u."))?),
        };
        Ok((key, row.get("ordinal")?))
    }
}
