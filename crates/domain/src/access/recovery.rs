//! Closes the intents that a crash or an outage left open, by looking at what Clerk shows now.

use serde::Deserialize;
use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::audit::open_intents::{self, OpenIntent};
use staffroom_platform::audit::{Entry, history};
use staffroom_platform::clerk::CallPriority;

use super::ClerkWrite;
use super::intent::{Intent, WriteResult};
use crate::app::AppState;
use crate::mirror::Observation;

/// Recovers the abandoned intents of one kind of write, and leaves the others.
pub async fn recover<W: ClerkWrite>(app: &AppState) {
    for stored in open_intents::abandoned(&app.db).await.unwrap_or_default() {
        let Ok(write) = W::deserialize(&stored.write) else {
            continue;
        };
        if let Err(error) = recover_one(app, stored, write).await {
            tracing::warn!(%error, "an open intent cannot be settled yet");
        }
    }
}

async fn recover_one<W: ClerkWrite>(app: &AppState, stored: OpenIntent, write: W) -> AppResult<()> {
    let follow_up = stored
        .follow_up
        .as_ref()
        .map(W::FollowUp::deserialize)
        .transpose();
    let follow_up = follow_up.map_err(|error| sqlx::Error::Decode(error.into()))?;
    let entry = Entry::following(&history::find(&app.db, stored.seq).await?)
        .detail("settled", "Checked against Clerk afterwards");
    let was_never_sent = follow_up.is_none()
        && write
            .needs_follow_up(&app.db, &stored.target, &entry)
            .await?;
    let Some(intent) = Intent::adopt(app, stored, entry, write, follow_up.unwrap_or_default())
    else {
        return Ok(());
    };
    let seen = Observation::reading_now();
    let record = intent
        .write
        .fetch(intent.call(CallPriority::Background))
        .await?;
    let result = if !was_never_sent && intent.write.is_shown_by(record.as_ref()) {
        WriteResult::Done {
            before: None,
            after: record,
        }
    } else {
        let interrupted = AppError::new(
            ErrorCode::ClerkUnavailable,
            "The change was interrupted, and Clerk does not show it.",
        );
        let missing = intent.write.missing().filter(|_| record.is_none());
        WriteResult::Failed(missing.unwrap_or(interrupted), Some((record, seen)))
    };
    Ok(intent.record(result).await?)
}
