//! Users without their metadata, which can outweigh all the rest and which no list shows.

use serde::Deserialize;
use serde::de::IgnoredAny;
use staffroom_platform::clerk::User;
use staffroom_platform::db::{self, Db, Row, Sql};
use staffroom_platform::json;

/// The most [`weight`] that a batch of whole users may reach.
pub(crate) const WEIGHT_AT_ONCE: usize = 2 * 1024 * 1024;
const WEIGHT_WITHOUT_METADATA: usize = 1_024;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Summary {
    #[serde(rename = "public_metadata")]
    _public_metadata: IgnoredAny,
    #[serde(rename = "unsafe_metadata")]
    _unsafe_metadata: IgnoredAny,
    #[serde(flatten)]
    user: User,
}

/// Reads `profile`, and leaves both metadata fields empty. Never store the result.
pub(crate) fn summary(row: &Row) -> db::Result<User> {
    row.json("profile").map(|summary: Summary| summary.user)
}

/// Runs a query that selects `profile`, for the [`summary`] of each row.
pub(crate) async fn summaries(db: &Db, select: Sql) -> db::Result<Vec<User>> {
    db.map_rows(select, summary).await
}

/// Roughly how many bytes of memory a user takes.
pub(crate) fn weight(user: &User) -> usize {
    WEIGHT_WITHOUT_METADATA
        + json::weight(&user.public_metadata)
        + json::weight(&user.unsafe_metadata)
}
