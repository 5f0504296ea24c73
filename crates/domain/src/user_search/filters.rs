//! The user list's filters, other than the search text.

use staffroom_model::{ActiveWithin, AppError, AppResult, JoinedWithin, Status, UserQuery, input};
use staffroom_platform::clock::{Zone, days, now_ms};
use staffroom_platform::db::Sql;
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::{address, is_blank, metadata};
use staffroom_platform::sql;

use super::periods::{active_since, first_day};
use crate::mirror::{Facet, ordinal_at, staff_condition};

/// The parsed filters, grouped by the index that can serve them. Each `Sql` is a condition on
/// `users u`.
#[derive(Clone, Default)]
pub struct Filters {
    /// Conditions with an index of their own, in sign-up order or small enough to sort.
    pub indexed: Vec<Sql>,
    pub unindexed: Vec<Sql>,
    pub activity: Vec<Sql>,
    /// Bounds on the ordinal, such as `>= ?`. The column to compare depends on the leading index.
    pub sign_up: Vec<Sql>,
    pub facets: Vec<i64>,
}

impl Filters {
    pub fn read(query: &UserQuery, staff_domains: &[String], zone: &Zone) -> AppResult<Self> {
        let mut filters = Self::default();
        let now = now_ms();
        match Status::from_parameter("status", &query.status)? {
            None => {}
            Some(Status::Active) => filters
                .unindexed
                .push(sql!("u.banned = 0 AND u.locked = 0")),
            Some(Status::Banned) => filters.indexed.push(sql!("u.banned = 1")),
            Some(Status::Locked) => filters.indexed.push(sql!("u.locked = 1")),
            Some(Status::Staff) => filters.indexed.push(staff_condition(staff_domains)),
            Some(Status::Unverified) => filters.indexed.push(sql!("u.unverified = 1")),
        }
        if !query.tag.trim().is_empty() {
            let tagged = "u.id IN (SELECT user_id FROM tags WHERE tag = ?)";
            filters.indexed.push(sql!(tagged, input::tag(&query.tag)?));
        }
        if let Some(period) = ActiveWithin::from_parameter("active", &query.active)? {
            filters
                .activity
                .push(sql!("u.active_at >= ?", active_since(period, now)));
        }
        if let Some(period) = JoinedWithin::from_parameter("joined", &query.joined)? {
            let start = zone.start_of(first_day(period, zone.day_of(now)));
            filters.sign_up.push(sql!(">= ?", ordinal_at(start)));
        }
        filters.add_days(query, zone)?;
        filters.add_facets(query)?;
        Ok(filters)
    }

    fn add_days(&mut self, query: &UserQuery, zone: &Zone) -> AppResult<()> {
        let (from, to) = days(
            ("joined_from", &query.joined_from),
            ("joined_to", &query.joined_to),
        )?;
        self.sign_up
            .extend(from.map(|day| sql!(">= ?", ordinal_at(zone.start_of(day)))));
        self.sign_up
            .extend(to.map(|day| sql!("< ?", ordinal_at(zone.end_of(day)))));
        let (from, to) = days(
            ("active_from", &query.active_from),
            ("active_to", &query.active_to),
        )?;
        if from.or(to).is_some() {
            // Zero is someone who was never active.
            let start = from.map_or(1, |day| Zone::UTC.start_of(day).max(1));
            let end = to.map_or(i64::MAX, |day| Zone::UTC.end_of(day));
            self.activity
                .push(sql!("u.active_at >= ? AND u.active_at < ?", start, end));
        }
        Ok(())
    }

    fn add_facets(&mut self, query: &UserQuery) -> AppResult<()> {
        if !query.domain.trim().is_empty() {
            let domain = address::domain_in(&query.domain).ok_or_else(|| {
                AppError::invalid("“domain” must be one domain, such as example.com.")
            })?;
            self.facets.push(Facet::Domain(&domain).id());
        }
        let (key, value) = metadata::key_and_value(&query.meta_key, &query.meta_value);
        let is_unreadable =
            |typed: &str, read: &str| !typed.trim().is_empty() && is_blank(&fold(read));
        if is_unreadable(&query.meta_key, &key) || is_unreadable(&value, &value) {
            return Err(AppError::invalid(
                "The metadata filter has nothing to look for. Clear it, or type more.",
            ));
        }
        match (key.as_str(), value.as_str()) {
            ("", "") => {}
            ("", _) => {
                return Err(AppError::invalid(
                    "Give the metadata key that this value belongs to.",
                ));
            }
            (key, "") => self.facets.push(Facet::Key(key).id()),
            (key, typed) => {
                let facet = |value: String| Facet::KeyAndValue(key, &value).id();
                self.facets
                    .extend(metadata::values(typed).into_iter().map(facet));
            }
        }
        Ok(())
    }

    /// Whether the only filters are on sign-up time, which any index can test without the row.
    pub fn need_no_row(&self) -> bool {
        !self.test_columns() && self.facets.is_empty()
    }

    /// The only facet, if its index alone can answer these filters.
    pub fn lone_facet(&self) -> Option<i64> {
        match self.facets[..] {
            [facet] if !self.test_columns() => Some(facet),
            _ => None,
        }
    }

    fn test_columns(&self) -> bool {
        !(self.indexed.is_empty() && self.unindexed.is_empty() && self.activity.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.need_no_row() && self.sign_up.is_empty()
    }

    pub fn on_sign_up(&self, ordinal: &'static str) -> Sql {
        Sql::and(
            self.sign_up
                .iter()
                .map(|bound| sql!(ordinal).then(bound.clone())),
        )
    }

    pub fn on_activity(&self) -> Sql {
        Sql::and(self.activity.iter().cloned())
    }

    /// Every condition, each starting with `AND`.
    pub fn all(&self, ordinal: &'static str) -> Sql {
        // Join on the leading index's ordinal, so that SQLite tests the facet before reading the
        // row.
        let has = |facet: &i64| {
            let holders = "EXISTS (SELECT 1 FROM user_facets o WHERE o.facet = ? AND o.ordinal =";
            sql!(holders, *facet).then(sql!(ordinal)).then(sql!(")"))
        };
        let plain = self.indexed.iter().chain(&self.unindexed).cloned();
        Sql::and(plain.chain(self.facets.iter().map(has)))
            .then(self.on_activity())
            .then(self.on_sign_up(ordinal))
    }
}
