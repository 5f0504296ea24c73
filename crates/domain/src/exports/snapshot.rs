//! The users of an export, fixed when it is asked for, so that nobody can be added after approval.

use serde_json::json;
use staffroom_model::AppResult;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

use crate::approvals::Baseline;
use crate::user_search::UserSearch;

/// A download loads this many whole users at once.
const USERS_IN_A_PART: usize = 50;

/// Stores the ids of the users who match, and deletes expired snapshots.
pub(super) async fn take(db: &Db, mut matches: UserSearch, kept_until: i64) -> AppResult<Baseline> {
    let outdated = sql!(
        "DELETE FROM export_snapshots WHERE kept_until < ?",
        now_ms()
    );
    db.execute(outdated).await?;
    // Counting picks the interpretation of the search text that the pages use.
    matches.count(db, 1).await?;
    let snapshot = fastrand::i64(0..);
    let mut place = 0_i64;
    let mut rows = 0;
    let mut cursor = Some(String::new());
    while let Some(after) = cursor {
        let page = matches.after(db, &after).await?;
        let ids: Vec<String> = page.rows.into_iter().map(|user| user.id).collect();
        let mut tx = db.write().await?;
        for part in ids.chunks(USERS_IN_A_PART) {
            let insert = "INSERT INTO export_snapshots (snapshot, place, user_ids, kept_until)
                          VALUES (?, ?, ?, ?)";
            tx.execute(sql!(
                insert,
                snapshot,
                place,
                json!(part).to_string(),
                kept_until
            ))
            .await?;
            place += 1;
        }
        tx.commit().await?;
        rows += ids.len() as u64;
        cursor = page.next;
    }
    Ok(Baseline::Users { snapshot, rows })
}

/// The ids in one part of a snapshot, counted from 0. `None` after the last.
pub async fn part(db: &Db, snapshot: i64, place: i64) -> db::Result<Option<Vec<String>>> {
    let select = "SELECT user_ids FROM export_snapshots WHERE snapshot = ? AND place = ?";
    let row = db.first(sql!(select, snapshot, place)).await?;
    row.map(|row| row.json("user_ids")).transpose()
}
