//! Holds queued work when the database turns out to be a restored backup.
//!
//! A backup knows nothing of what was cancelled or revoked after it was made, so whatever it would
//! start by itself waits for an admin instead.

use staffroom_model::{Action, AppResult, Topic};
use staffroom_platform::audit::{self, Actor, Entry};
use staffroom_platform::changes::publish;

use crate::app::AppState;
use crate::{approvals, invitations, users};

/// Puts queued work on hold, once for each restore. Call this before any job runs.
pub async fn hold_queued_work(app: &AppState) -> AppResult<()> {
    let mut tx = app.db.write().await?;
    if tx.take_restore_mark().await? {
        let requests = approvals::reopen_approved(&mut tx).await?;
        let bulk_actions = approvals::hold_bulk_actions(&mut tx, &app.config).await?;
        let deletions = users::hold_deletions_after_restore(&mut tx).await?;
        invitations::stop_queue_after_restore(&mut tx).await?;
        tracing::warn!(
            requests,
            bulk_actions,
            deletions,
            "this database is a restored backup, so its queued work waits on the Approvals page"
        );
        let entry = Entry::new(Action::MigrateDatabase)
            .by(Actor::system())
            .reason("Restored from a backup. Queued work waits for an admin.")
            .detail("requests", requests)
            .detail("bulk_actions", bulk_actions)
            .detail("deletions", deletions);
        audit::append(&mut tx, &[entry]).await?;
        publish(&mut tx, Topic::Frame, &[]).await?;
    }
    Ok(tx.commit().await?)
}
