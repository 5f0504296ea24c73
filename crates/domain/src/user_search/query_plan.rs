//! Chooses the index that a search should start from: the one that leaves the fewest users.
//!
//! SQLite cannot tell a common value from a rare one, so each is counted, up to a cap.

use staffroom_platform::db::search::{RowSource, Search};
use staffroom_platform::db::{self, Db, Sql};
use staffroom_platform::sql;

use super::filters::Filters;

/// The most matches that a search counts.
pub const COUNT_CAP: u64 = 10_000;
/// Testing a user's text is cheaper than finding it in the search index, by about this factor.
const TEXT_HANDICAP: u64 = 4;
const NEWCOMERS: i64 = 1_000;
const FEW_NEWCOMERS: u64 = 5;

pub async fn choose(db: &Db, search: &Search, filters: &Filters) -> db::Result<RowSource> {
    if db.plans_by_statistics() {
        return steer_planner(db, search, filters).await;
    }
    // The candidate sources, each with a `FROM … WHERE …` that counts from its index alone.
    let mut sources: Vec<(RowSource, Sql)> = Vec::new();
    if !filters.indexed.is_empty() {
        let own = Sql::and(filters.indexed.iter().cloned());
        sources.push((search.by_any_index(), among_users(own)));
    }
    for &facet in &filters.facets {
        sources.push((by_facet(search, facet), holders(facet)));
    }
    let text = search.candidates().map(|(candidates, _)| candidates);
    let is_alone = sources.len() + usize::from(text.is_some()) <= 1 && filters.activity.is_empty();
    let mut best = (None, u64::MAX);
    for (source, index) in sources {
        if is_alone {
            return Ok(source);
        }
        let size = db.count_up_to(index, COUNT_CAP + 1).await?;
        if size < best.1 {
            best = (Some(source), size);
        }
    }
    if let Some((source, size)) =
        by_activity(db, search, filters, best.1.min(COUNT_CAP + 1)).await?
    {
        best = (Some(source), size);
    }
    match (best, text) {
        ((None, _), _) => Ok(search.by_index()),
        ((Some(source), _), None) => Ok(source),
        ((Some(source), size), Some(text)) => {
            let cap = if size > COUNT_CAP {
                size
            } else {
                size / TEXT_HANDICAP
            };
            let is_rarer = db.count_up_to(text, cap).await? < cap;
            Ok(if is_rarer { search.by_index() } else { source })
        }
    }
}

/// PostgreSQL chooses well by itself, but for two cases.
async fn steer_planner(db: &Db, search: &Search, filters: &Filters) -> db::Result<RowSource> {
    // Its statistics miss that users last active long ago also signed up long ago.
    let leads = !filters.activity.is_empty()
        && (leaves_few_newcomers(db, filters).await?
            || by_activity(db, search, filters, COUNT_CAP + 1)
                .await?
                .is_some());
    if leads {
        return Ok(activity_first(search));
    }
    // It would read common text's whole index, only to narrow a filter's few users.
    if !filters.indexed.is_empty() && db.is_common(search).await? {
        let filtered = among_users(Sql::and(filters.indexed.iter().cloned()));
        if db.count_up_to(filtered, COUNT_CAP + 1).await? <= COUNT_CAP {
            return Ok(search.by_no_search_index());
        }
    }
    Ok(search.by_any_index())
}

pub fn holders(facet: i64) -> Sql {
    sql!("FROM user_facets f WHERE f.facet = ?", facet)
}

fn among_users(conditions: Sql) -> Sql {
    sql!("FROM users u WHERE 1 = 1").then(conditions)
}

/// The activity index as a source, and how many users it leaves, if that is fewer than `cap`.
async fn by_activity(
    db: &Db,
    search: &Search,
    filters: &Filters,
    cap: u64,
) -> db::Result<Option<(RowSource, u64)>> {
    if filters.activity.is_empty() {
        return Ok(None);
    }
    let active = among_users(filters.on_activity());
    let size = db.count_up_to(active, cap).await?;
    Ok((size < cap).then(|| (activity_first(search), size)))
}

fn activity_first(search: &Search) -> RowSource {
    RowSource {
        // An expression, so that the order's own index does not lead.
        ordinal: "u.ordinal + 0",
        ..search.by_any_index()
    }
}

/// Whether hardly any of the newest users pass the filter on activity.
async fn leaves_few_newcomers(db: &Db, filters: &Filters) -> db::Result<bool> {
    let newest = "FROM (SELECT active_at FROM users ORDER BY ordinal DESC LIMIT ?) u WHERE 1 = 1";
    let passing = sql!(newest, NEWCOMERS).then(filters.on_activity());
    Ok(db.count_up_to(passing, FEW_NEWCOMERS).await? < FEW_NEWCOMERS)
}

fn by_facet(search: &Search, facet: i64) -> RowSource {
    // CROSS JOIN fixes the join order.
    let joined = sql!(
        "FROM user_facets f CROSS JOIN users u ON u.ordinal = f.ordinal WHERE f.facet = ?",
        facet
    );
    RowSource {
        sql: joined.then(search.conditions()),
        ordinal: "f.ordinal",
    }
}
