//! Erases the reasons and details of entries that are older than `STAFFROOM_KEEP_DETAILS_DAYS`.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use staffroom_model::Action;
use staffroom_platform::audit::open_intents::IS_OPEN;
use staffroom_platform::audit::{self, Actor, Entry, KeyFiles, Record, Signing, records_break};
use staffroom_platform::clock::{DAY_MS, HOUR_MS, now_ms, to_rfc3339};
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Tx};
use staffroom_platform::jobs::Timers;
use staffroom_platform::sql;

use super::erase::{ERASED_REASON, delete_details};
use crate::app::AppState;
use crate::audit_search::seen;

/// The time of day, in UTC, of the daily run. It ends with a rewrite that holds staff up.
const RUN_AT_MS: i64 = 3 * HOUR_MS;
const PAUSE: Duration = Duration::from_secs(60);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Progress {
    /// The number and time of the last entry dealt with.
    through: Option<(i64, i64)>,
    /// Details were deleted, and their copies and the database's files are still to be cleared.
    is_unfinished: bool,
    last_run: i64,
}

impl State for Progress {
    const NAME: &'static str = "retention";
}

/// Runs once a day, and at once if a day was missed. Never returns.
pub async fn keep_erasing(app: &AppState) {
    let Some(days) = app.oversight().keep_details_days else {
        return std::future::pending().await;
    };
    loop {
        let now = now_ms();
        let due = now - (now - RUN_AT_MS).rem_euclid(DAY_MS);
        if app
            .db
            .state::<Progress>()
            .await
            .is_ok_and(|progress| progress.last_run < due)
            && let Err(error) = erase_before(app, now - i64::from(days) * DAY_MS).await
        {
            tracing::error!("old audit details were not erased: {error:#}");
        }
        tokio::time::sleep(PAUSE).await;
    }
}

/// Erases the details of the entries made before `cutoff`, their copies in other tables, and what
/// the database's files keep of both.
pub async fn erase_before(app: &AppState, cutoff: i64) -> anyhow::Result<()> {
    while erase_next(app, cutoff).await? {}
    let progress: Progress = app.db.state().await?;
    if let (true, Some((seq, time))) = (progress.is_unfinished, progress.through) {
        let mut tx = app.db.write().await?;
        seen::forget_through(&mut tx, seq, time).await?;
        delete_repeats(&mut tx, cutoff).await?;
        tx.commit().await?;
        app.db.scrub().await?;
    }
    let mut tx = app.db.write().await?;
    tx.update_state(|progress: &mut Progress| {
        progress.is_unfinished = false;
        progress.last_run = now_ms();
    })
    .await?;
    Ok(tx.commit().await?)
}

/// Erases one batch under one signed entry. `false` if no entry is old enough.
async fn erase_next(app: &AppState, cutoff: i64) -> anyhow::Result<bool> {
    let db = &app.db;
    let after = db
        .state::<Progress>()
        .await?
        .through
        .map_or(0, |(seq, _)| seq);
    // Recovery needs the details of a write that is still open, so the run stops short of it.
    let open = Record::select().then(sql!("WHERE")).then(sql!(IS_OPEN));
    let open = Record::from_rows(db.all(open).await?)?;
    let is_old =
        |record: &Record| record.time < cutoff && open.iter().all(|one| one.seq != record.seq);
    let records: Vec<Record> = audit::records_after(db, after)
        .await?
        .into_iter()
        .take_while(is_old)
        .collect();
    let Some(through) = records.last().map(|last| (last.seq, last.time)) else {
        return Ok(false);
    };
    let erased: Vec<i64> = records
        .iter()
        .filter(|record| is_erasable(record))
        .map(|record| record.seq)
        .collect();
    let advance = |progress: &mut Progress| {
        progress.through = Some(through);
        progress.is_unfinished |= !erased.is_empty();
    };
    if erased.is_empty() {
        let mut tx = db.write().await?;
        tx.update_state(advance).await?;
        tx.commit().await?;
        return Ok(true);
    }
    let files = KeyFiles::at(&app.config.signing_key_file);
    let mut signing = Signing::begin(db, &files, &Actor::system()).await?;
    signing.tx.update_state(advance).await?;
    signing.tx.delete_thoroughly().await?;
    delete_details(&mut signing.tx, &erased).await?;
    let entry = Entry::new(Action::EraseDetails)
        .by(Actor::system())
        .detail("older_than", to_rfc3339(cutoff));
    signing.append(entry.detail("erased", erased)).await?;
    signing.finish(Actor::system()).await?;
    Ok(true)
}

/// Verifying needs the details of checkpoints, erasures and breaks, and an auditor those of a
/// review. Altered details stay as evidence.
fn is_erasable(record: &Record) -> bool {
    let kept = [
        Action::SignCheckpoint,
        Action::EraseDetails,
        Action::FinishReview,
    ];
    let has_details = record.reason().is_some() || !record.details().is_empty();
    has_details
        && kept.iter().all(|action| action.name() != record.action)
        && !records_break(record)
        && !record.has_altered_payload()
}

/// Clears what other tables keep of the same reasons and addresses, apart from work under way.
async fn delete_repeats(tx: &mut Tx, cutoff: i64) -> db::Result<()> {
    let ended_runs = sql!(
        "(SELECT id FROM bulk_runs WHERE created_at < ? AND state NOT IN ('running', 'waiting'))",
        cutoff
    );
    let ended_batches = sql!(
        "(SELECT id FROM invitation_batches WHERE created_at < ? AND id NOT IN
            (SELECT batch_id FROM queued_invitations WHERE state = 'waiting'))",
        cutoff
    );
    for statement in [
        sql!(
            "DELETE FROM requests WHERE created_at < ? AND state NOT IN ('pending', 'approved')",
            cutoff
        ),
        sql!(
            "UPDATE bulk_runs SET reason = ? WHERE reason IS NOT NULL AND id IN",
            ERASED_REASON
        )
        .then(ended_runs.clone()),
        sql!("UPDATE bulk_items SET given = NULL WHERE given IS NOT NULL AND run_id IN")
            .then(ended_runs),
        sql!("DELETE FROM queued_invitations WHERE batch_id IN").then(ended_batches.clone()),
        sql!("DELETE FROM invitation_batches WHERE id IN").then(ended_batches),
        sql!(
            "UPDATE notes SET strike_reason = ? WHERE struck_at < ?",
            ERASED_REASON,
            cutoff
        ),
        sql!(
            "UPDATE kept_access SET reason = NULL WHERE time < ?",
            cutoff
        ),
    ] {
        tx.execute(statement).await?;
    }
    Timers::replace_reasons_where(tx, |timer| timer.since < cutoff, ERASED_REASON).await
}
