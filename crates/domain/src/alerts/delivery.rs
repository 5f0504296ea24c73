//! Sends stored alerts, each until the endpoint accepts it.

use std::time::Duration;

use staffroom_model::AlertKind;
use staffroom_platform::alert_sender::AlertSender;
use staffroom_platform::clock::now_ms;
use staffroom_platform::config::AlertEndpoint;
use staffroom_platform::jobs::retry_wait_ms;
use staffroom_platform::sql;

use super::{Alert, message};
use crate::app::AppState;

const PAUSE: Duration = Duration::from_millis(500);

/// Never returns.
pub async fn keep_sending(app: &AppState) {
    let Some(endpoint) = &app.oversight().alert_endpoint else {
        return std::future::pending().await;
    };
    loop {
        if let Err(error) = send_due(app, endpoint).await {
            tracing::warn!("alerts cannot be sent just now: {error:#}");
        }
        tokio::time::sleep(PAUSE).await;
    }
}

/// An alert is marked only after the endpoint's answer, so a crash in between sends it again.
async fn send_due(app: &AppState, endpoint: &AlertEndpoint) -> anyhow::Result<()> {
    let due = sql!("SELECT * FROM alerts WHERE send_at <= ? AND kind", now_ms())
        .among(AlertKind::ALL.iter().map(|kind| kind.name()))
        .then(sql!("ORDER BY send_at, id LIMIT 20"));
    for row in app.db.all(due).await? {
        let (id, attempts): (i64, i64) = (row.get("id")?, row.get("attempts")?);
        let error = send(endpoint, &app.config.origin, id, &Alert::from_row(&row)?)
            .await
            .err();
        let error = error.map(|error| format!("{error:#}"));
        if let Some(error) = &error {
            tracing::warn!(
                id,
                "an alert was not delivered, and will be sent again: {error}"
            );
        }
        let wait = retry_wait_ms(attempts);
        let retry_at = error.is_some().then(|| now_ms() + wait);
        let update =
            "UPDATE alerts SET send_at = ?, attempts = attempts + 1, last_error = ? WHERE id = ?";
        app.db.execute(sql!(update, retry_at, &error, id)).await?;
    }
    Ok(())
}

/// Sends a test alert at once. It is not stored.
pub async fn send_test(endpoint: &AlertEndpoint, origin: &str) -> anyhow::Result<()> {
    send(endpoint, origin, 0, &Alert::new(AlertKind::Test, "")).await
}

async fn send(
    endpoint: &AlertEndpoint,
    origin: &str,
    id: i64,
    alert: &Alert,
) -> anyhow::Result<()> {
    // With the time, ids stay unique when a backup is restored.
    let id = format!("msg_{}_{id}", alert.time);
    let body = message::body(alert, endpoint.format, origin);
    AlertSender::new(endpoint)?.send(&id, &body).await
}
