//! Turns a search, filters and an order into SQL, choosing the index that should lead.

use serde::{Deserialize, Serialize};

use crate::clerk::User;
use crate::db::search::{Search, Source};
use crate::db::{self, Db, Row, Sql};
use crate::model::{AppResult, Page, Sort};
use crate::paging::{Paging, bad_cursor};
use crate::{mirror, sql};

pub const COUNT_CAP: u64 = 10_000;
/// How far along an order to look for a page of common matches, before sorting them all instead.
const LONGEST_WALK: i64 = 8_000;

/// The value sorted by, and the ordinal that breaks ties.
pub type Cursor = (Key, i64);

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Key {
    None,
    Number(i64),
    Text(String),
}

/// Each `Sql` is conditions on `users u` that start with `AND`.
pub struct Filters {
    pub all: Sql,
    /// The one on `active_at`, which is also in `all`.
    pub activity: Sql,
    /// Whether one of them has an index of its own that leaves few users.
    pub narrow: bool,
    pub none: bool,
}

pub struct Query<'a> {
    pub db: &'a Db,
    pub search: Search,
    pub filters: Filters,
    pub sort: Sort,
    pub paging: Paging<Cursor>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    SignUp,
    Activity,
    Text(&'static str),
}

impl Query<'_> {
    /// The page, and how many match. Counting stops just past the cap.
    pub async fn run(&self) -> AppResult<(Page<User>, u64)> {
        let by_sign_up = self.column() == Column::SignUp;
        let filter_leads = self.filters.narrow && self.text_is_common().await?;
        let source = || {
            if filter_leads {
                self.search.by_any_index()
            } else {
                self.search.by_index()
            }
        };
        let is_indexed_in_order =
            by_sign_up && (self.filters.narrow || self.filters.none || !self.search.is_empty());
        if is_indexed_in_order {
            let page = self.fetch(self.gathered(source())?).await?;
            let is_everything = self.paging.cursor.is_none() && page.next.is_none();
            let total = if is_everything {
                page.rows.len() as u64
            } else {
                self.count(source()).await?
            };
            return Ok((page, total));
        }
        let total = self.count(source()).await?;
        if total > COUNT_CAP {
            let rows = self.db.all(self.walked()?).await?;
            if self.paging.is_filled_by(rows.len()) || self.filters.none && self.search.is_empty() {
                return Ok((self.page(&rows)?, total));
            }
        }
        Ok((self.fetch(self.gathered(source())?).await?, total))
    }

    fn column(&self) -> Column {
        match self.sort {
            Sort::Newest | Sort::Oldest => Column::SignUp,
            Sort::Name | Sort::NameReversed => Column::Text("u.name_key"),
            Sort::Email | Sort::EmailReversed => Column::Text("u.email_key"),
            Sort::RecentlyActive | Sort::LeastActive => Column::Activity,
        }
    }

    async fn capped_count(&self, source: Sql) -> db::Result<u64> {
        let limit = sql!("LIMIT ?) AS counted", COUNT_CAP as i64 + 1);
        self.db
            .count(
                sql!("SELECT COUNT(*) FROM (SELECT 1")
                    .then(source)
                    .then(limit),
            )
            .await
    }

    async fn text_is_common(&self) -> db::Result<bool> {
        match self.search.candidates() {
            Some((candidates, _)) => Ok(self.capped_count(candidates).await? > COUNT_CAP / 10),
            None => Ok(true),
        }
    }

    async fn count(&self, source: Source) -> db::Result<u64> {
        match self.search.candidates() {
            Some((candidates, true)) if self.filters.none => self.capped_count(candidates).await,
            _ => {
                self.capped_count(source.sql.then(self.filters.all.clone()))
                    .await
            }
        }
    }

    /// The columns that give the order.
    fn keys(&self, ordinal: &'static str) -> Vec<Sql> {
        match self.column() {
            Column::SignUp => vec![sql!(ordinal)],
            Column::Activity => vec![sql!("u.active_at"), sql!("u.ordinal")],
            Column::Text(name) => vec![sql!(name), sql!("u.ordinal")],
        }
    }

    /// The cursor's condition, and `ORDER BY`.
    fn order(&self, keys: Vec<Sql>) -> AppResult<(Sql, Sql)> {
        let (comparison, direction) = self.paging.walk(self.sort.name().starts_with('-'));
        let position = match (self.column(), &self.paging.cursor) {
            (_, None) => None,
            (Column::SignUp, Some((Key::None, ordinal))) => Some(sql!("?", *ordinal)),
            (Column::Activity, Some((Key::Number(time), ordinal))) => {
                Some(sql!("(?, ?)", *time, *ordinal))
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
    fn gathered(&self, source: Source) -> AppResult<Sql> {
        let mut keys = self.keys(source.ordinal);
        // An expression, so that the order's own index does not lead.
        match (self.column(), keys.first_mut()) {
            (Column::Activity, Some(key)) => key.push(sql!("+ 0")),
            (Column::Text(_), Some(key)) => key.push(sql!("|| ''")),
            _ => {}
        }
        let (after_cursor, ordering) = self.order(keys)?;
        let matches = source.sql.then(self.filters.all.clone()).then(after_cursor);
        self.profiles_of(matches.then(ordering))
    }

    /// Goes along the order, testing each user.
    fn walked(&self) -> AppResult<Sql> {
        let (after_cursor, ordering) = self.order(self.keys("u.ordinal"))?;
        let mut stretch = sql!("FROM (SELECT * FROM users u WHERE 1 = 1").then(after_cursor);
        if self.column() == Column::Activity {
            stretch.push(self.filters.activity.clone());
        }
        stretch.push(
            ordering
                .clone()
                .then(sql!("LIMIT ?) AS u WHERE 1 = 1", LONGEST_WALK)),
        );
        // A subquery's rows come in its order. Asking for it again would make SQLite read them all.
        let in_order = if self.db.keeps_subquery_order() {
            Sql::default()
        } else {
            ordering
        };
        self.profiles_of(
            stretch
                .then(self.search.conditions())
                .then(self.filters.all.clone())
                .then(in_order),
        )
    }

    fn profiles_of(&self, matches: Sql) -> AppResult<Sql> {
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
        self.page(&self.db.all(select).await?)
    }

    fn page(&self, rows: &[Row]) -> db::Result<Page<User>> {
        let keyed = |row: &Row| {
            let key = match self.column() {
                Column::SignUp => Key::None,
                Column::Activity => Key::Number(row.get("active_at")?),
                Column::Text(name) => Key::Text(row.get(name.trim_start_matches("u."))?),
            };
            Ok(((key, row.get("ordinal")?), mirror::profile(row)?))
        };
        Ok(self
            .paging
            .page(rows.iter().map(keyed).collect::<db::Result<_>>()?))
    }
}
