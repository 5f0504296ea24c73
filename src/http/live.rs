//! The live stream. It says only what changed; the data comes through audited reads.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::{Request, State};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use staffroom_domain::access::{AccessError, admit};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::{AccessKind, RequestInfo};
use staffroom_model::{AppError, ErrorCode};
use staffroom_platform::changes;
use staffroom_platform::clock::now_ms;
use tokio::sync::mpsc;

use super::gate::{admit_reader, refuse};

const CHECK_INTERVAL: Duration = Duration::from_secs(1);

pub async fn stream(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
) -> Response {
    let (parts, _) = request.into_parts();
    let staff = match admit_reader(&app, &info, &parts.method).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    let Some(open) = app.answers.open_stream(staff.id()) else {
        let error = AppError::new(
            ErrorCode::RateLimited,
            "You have too many live streams open.",
        );
        return refuse(&info, error);
    };
    let resumed = parts
        .headers
        .get("last-event-id")
        .and_then(|id| id.to_str().ok()?.parse().ok());
    let mut query = form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes());
    let asked = query
        .find(|(name, _)| name == "after")
        .and_then(|(_, id)| id.parse().ok());
    let after = match resumed.or(asked) {
        Some(id) => id,
        None => changes::latest(&app.db).await.unwrap_or(0),
    };
    let (events, mut receiver) = mpsc::channel(64);
    let lapses_in = info
        .session
        .as_ref()
        .map_or(0, |claims| claims.exp.saturating_mul(1_000) - now_ms());
    let lifetime = Duration::from_millis(lapses_in.max(1_000).unsigned_abs());
    app.spawn(|app| async move {
        let _open = open;
        let last = tokio::select! {
            () = events.closed() => None,
            () = tokio::time::sleep(lifetime) => Some("renew"),
            last = relay(&app, &info, after, &events) => last,
        };
        if let Some(name) = last {
            let _ = events.try_send(Event::default().event(name).data(name));
        }
    });
    let events = futures::stream::poll_fn(move |context| {
        receiver
            .poll_recv(context)
            .map(|event| event.map(Ok::<_, Infallible>))
    });
    // The header keeps nginx from holding events back.
    (
        [("x-accel-buffering", "no")],
        Sse::new(events).keep_alive(KeepAlive::default()),
    )
        .into_response()
}

/// Sends changes for as long as the viewer is admitted. Returns the name of the last event, if any.
async fn relay(
    app: &Arc<AppState>,
    info: &Arc<RequestInfo>,
    mut after: i64,
    events: &mpsc::Sender<Event>,
) -> Option<&'static str> {
    let mut head = app.change_head.subscribe();
    events
        .send(Event::default().retry(CHECK_INTERVAL).comment("open"))
        .await
        .ok()?;
    loop {
        match admit(app, info, AccessKind::Read).await {
            Ok(_) => {}
            Err(AccessError::Outsider) => return Some("end"),
            Err(AccessError::Unavailable(_)) => return None,
        }
        let latest = changes::latest(&app.db).await.ok()?;
        if latest != after {
            let changes = changes::between(&app.db, after, latest).await.ok()?;
            for (index, change) in changes.iter().enumerate() {
                // A stream that breaks in mid-batch resumes at the batch's start.
                let id = if index + 1 == changes.len() {
                    latest
                } else {
                    after
                };
                let event = Event::default().id(id.to_string()).json_data(change).ok()?;
                events.send(event).await.ok()?;
            }
            after = latest;
        }
        let _ = tokio::time::timeout(CHECK_INTERVAL, head.changed()).await;
    }
}
