//! `staffroom audit seen`.

use std::io::Write;

use anyhow::ensure;
use staffroom_domain::audit_log::sightings_of;
use staffroom_model::text::is_user_id;
use staffroom_model::{Action, Sighting};
use staffroom_platform::audit::{Actor, Entry, append};
use staffroom_platform::clock::{Zone, to_rfc3339};
use staffroom_platform::db::Db;
use staffroom_platform::paging::Paging;

const ROWS_AT_ONCE: u32 = 500;

/// Prints one line for each sighting, with tabs between its fields. Remarks go to standard error.
pub async fn run(db: &Db, user_id: &str) -> anyhow::Result<()> {
    ensure!(
        is_user_id(user_id),
        "give the person's user id, which starts with user_"
    );
    let entry = Entry::new(Action::ListSeen)
        .target(user_id)
        .by(Actor::operator());
    let mut tx = db.write().await?;
    append(&mut tx, &[entry]).await?;
    tx.commit().await?;
    let mut after = String::new();
    loop {
        let paging = Paging::new(&after, "", ROWS_AT_ONCE)?;
        let found = sightings_of(db, &Zone::UTC, user_id, paging).await?;
        for Sighting {
            time,
            by,
            place,
            seq,
            ..
        } in &found.page.rows
        {
            let (time, by) = (to_rfc3339(time.unix_ms), by.escape_debug());
            writeln!(std::io::stdout(), "{time}\t{by}\t{place}\tentry {seq}")?;
        }
        if let Some(next) = found.page.next {
            after = next;
            continue;
        }
        if after.is_empty() && found.page.rows.is_empty() {
            eprintln!("No entry shows {user_id}.");
        }
        if let Some(time) = found.complete_after {
            let time = to_rfc3339(time.unix_ms);
            eprintln!(
                "Up to {time}, only page views are known, not lists, searches or CSV exports."
            );
        }
        return Ok(());
    }
}
