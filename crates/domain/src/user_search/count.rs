//! Counts a search's matches, up to a cap, from the narrowest index that can tell them.

use staffroom_platform::clerk::User;
use staffroom_platform::db;
use staffroom_platform::db::search::RowSource;
use staffroom_platform::fold::fold;

use super::query::Query;
use super::query_plan::{self, COUNT_CAP};
use crate::mirror::{Facet, counts};

impl Query<'_> {
    pub async fn count_only(&self, cap: u64) -> db::Result<u64> {
        self.count(&self.source().await?, cap).await
    }

    /// Counts to just past the cap. `some` are any of the matches.
    pub(super) async fn count_like(&self, source: &RowSource, some: &[User]) -> db::Result<u64> {
        if self.is_in_a_common_domain(some).await? {
            return Ok(COUNT_CAP + 1);
        }
        self.count(source, COUNT_CAP + 1).await
    }

    pub(super) async fn count(&self, source: &RowSource, cap: u64) -> db::Result<u64> {
        if self.matches_everyone() {
            return counts::total(self.db).await;
        }
        let lone_facet = self.filters.lone_facet().filter(|_| self.search.is_empty());
        let matches = match lone_facet {
            Some(facet) => query_plan::holders(facet).then(self.filters.on_sign_up("f.ordinal")),
            None => (self.matches_without_rows()).unwrap_or_else(|| self.matches(source)),
        };
        self.db.count_up_to(matches, cap).await
    }

    /// Whether the search is for any part of an `@domain` that more users have than the cap. They
    /// all match, and a domain's index is several times quicker to count than text.
    async fn is_in_a_common_domain(&self, matches: &[User]) -> db::Result<bool> {
        if self.search.is_empty() || !self.filters.is_empty() {
            return Ok(false);
        }
        let domains = matches
            .iter()
            .filter_map(|user| Some(user.email()?.rsplit_once('@')?.1))
            .filter(|domain| self.search.is_found_in(&fold(&format!("@{domain}"))));
        let domains = Vec::from_iter(domains);
        let uses = |domain: &&&str| domains.iter().filter(|other| other == domain).count();
        let Some(commonest) = domains.iter().max_by_key(uses) else {
            return Ok(false);
        };
        let holders = query_plan::holders(Facet::Domain(commonest).id());
        Ok(self.db.count_up_to(holders, COUNT_CAP + 1).await? > COUNT_CAP)
    }
}
