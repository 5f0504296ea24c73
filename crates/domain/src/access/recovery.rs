//! Closes the intents that a crash or an outage left open, by looking at what Clerk shows now.

use serde::Deserialize;
use staffroom_model::{AppError, AppResult, ErrorCode};
use staffroom_platform::audit::open_intents::OpenIntent;
use staffroom_platform::audit::{Entry, history};
use staffroom_platform::clerk::CallPriority;

use super::ClerkWrite;
use super::intent::{Intent, WriteResult};
use crate::app::AppState;
use crate::mirror::Observation;

/// Recovers an abandoned intent if it is this kind of write, and otherwise leaves it.
pub async fn recover<W: ClerkWrite>(app: &AppState, stored: &OpenIntent) {
    if let Ok(write) = W::deserialize(&stored.write)
        && let Err(error) = Box::pin(recover_one(app, stored.clone(), write)).await
    {
        tracing::warn!(%error, "an open intent cannot be settled yet");
    }
}

async fn recover_one<W: ClerkWrite>(app: &AppState, stored: OpenIntent, write: W) -> AppResult<()> {
    let follow_up = stored
        .follow_up
        .as_ref()
        .map(W::FollowUp::deserialize)
        .transpose();
    let follow_up = follow_up.map_err(|error| sqlx::Error::Decode(error.into()))?;
    let mut entry = Entry::following(&history::find(&app.db, stored.seq).await?)
        .detail("settled", "Checked against Clerk afterwards");
    entry.details.extend(
        stored
            .before
            .clone()
            .map(|before| ("before".to_owned(), before)),
    );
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
        let error = if record.is_none() {
            intent.write.missing()
        } else {
            interrupted
        };
        WriteResult::Failed(error, Some((record, seen)))
    };
    Ok(intent.record(result).await?)
}
