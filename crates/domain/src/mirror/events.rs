//! Brings single users up to date: from a webhook, or by asking Clerk.

use std::sync::Arc;

use futures::future::BoxFuture;
use staffroom_model::AppResult;
use staffroom_platform::changes::invalidate_access_cache;
use staffroom_platform::clerk::webhook::Event;
use staffroom_platform::clerk::{CallPriority, User};
use staffroom_platform::clock::now_ms;

use super::{Health, Observation, remove, store};
use crate::app::AppState;

/// Applies a webhook event. Succeeds only once it is stored, so that Svix resends it on a failure.
pub fn apply_event(app: &AppState, event: Event) -> BoxFuture<'_, AppResult<()>> {
    Box::pin(async move {
        let concerns_staff = match &event {
            Event::Changed(user) => user.flagged || app.answers.admitted_last(&user.id),
            Event::Deleted(id) | Event::Unclear(id) => app.answers.admitted_last(id),
            Event::Other => false,
        };
        let mut tx = app.db.write().await?;
        if concerns_staff {
            invalidate_access_cache(&mut tx).await?;
        }
        let doubtful = match event {
            Event::Changed(user) => store(&mut tx, vec![*user], Observation::Announced).await?,
            Event::Deleted(id) => remove(&mut tx, &id).await.map(|()| Vec::new())?,
            Event::Unclear(id) => vec![id],
            Event::Other => Vec::new(),
        };
        tx.update_state(|health: &mut Health| health.last_webhook = Some(now_ms()))
            .await?;
        tx.commit().await?;
        for id in doubtful {
            refresh(app, CallPriority::Background, &id).await?;
        }
        Ok(())
    })
}

/// Asks Clerk for one user and stores the answer. `None` means that they do not exist.
pub fn refresh<'a>(
    app: &'a AppState,
    priority: CallPriority,
    id: &'a str,
) -> BoxFuture<'a, AppResult<Option<User>>> {
    Box::pin(async move {
        let seen = Observation::reading_now();
        let user = app.clerk.user(priority, id).await?;
        if user != super::find(&app.db, id).await? {
            let mut tx = app.db.write().await?;
            match &user {
                Some(user) => store(&mut tx, vec![user.clone()], seen).await.map(drop)?,
                None => remove(&mut tx, id).await?,
            }
            tx.commit().await?;
        }
        Ok(user)
    })
}

/// Refreshes a user in the background. If anything changed, the live stream tells the open pages.
pub fn refresh_soon(app: &Arc<AppState>, id: &str) {
    let id = id.to_owned();
    if app
        .mirror
        .recently_refreshed
        .entry(id.clone())
        .or_default()
        .is_fresh()
    {
        app.spawn(|app| async move {
            // The client and the database log their own failures, and the next poll makes up.
            let _ = refresh(&app, CallPriority::Staff, &id).await;
        });
    }
}
