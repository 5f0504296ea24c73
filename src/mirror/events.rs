//! Brings single users up to date: from a webhook, or by asking Clerk.

use std::sync::Arc;

use super::{Health, Seen, remove, store};
use crate::app::App;
use crate::changes::outdate_access_answers;
use crate::clerk::webhook::Event;
use crate::clerk::{Lane, User};
use crate::clock::now_ms;
use staffroom_model::AppResult;

/// Succeeds only once the event is stored, so that a failure makes Svix send it again.
pub async fn apply_event(app: &App, event: Event) -> AppResult<()> {
    let concerns_staff = match &event {
        Event::Changed(user) => user.flagged || app.answers.admitted_last(&user.id),
        Event::Deleted(id) | Event::Unclear(id) => app.answers.admitted_last(id),
        Event::Other => false,
    };
    let mut tx = app.db.write().await?;
    if concerns_staff {
        outdate_access_answers(&mut tx).await?;
    }
    let doubtful = match event {
        Event::Changed(user) => store(&mut tx, vec![*user], Seen::Announced).await?,
        Event::Deleted(id) => remove(&mut tx, &id).await.map(|()| Vec::new())?,
        Event::Unclear(id) => vec![id],
        Event::Other => Vec::new(),
    };
    tx.update_state(|health: &mut Health| health.last_webhook = Some(now_ms()))
        .await?;
    tx.commit().await?;
    for id in doubtful {
        refresh(app, Lane::Background, &id).await?;
    }
    Ok(())
}

/// Asks Clerk for one user and stores the answer. `None` means that they do not exist.
pub async fn refresh(app: &App, lane: Lane, id: &str) -> AppResult<Option<User>> {
    let seen = Seen::reading_now();
    let user = app.clerk.user(lane, id).await?;
    if user != super::find(&app.db, id).await? {
        let mut tx = app.db.write().await?;
        match &user {
            Some(user) => store(&mut tx, vec![user.clone()], seen).await.map(drop)?,
            None => remove(&mut tx, id).await?,
        }
        tx.commit().await?;
    }
    Ok(user)
}

/// Refreshes in the background. If anything changed, the live feed tells the open pages.
pub fn refresh_soon(app: &Arc<App>, id: &str) {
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
            let _ = refresh(&app, Lane::Staff, &id).await;
        });
    }
}
