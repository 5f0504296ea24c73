//! `/metrics`, on a listener of its own: on the main one, it would give the dashboard away.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::get;
use staffroom_domain::app::AppState;
use staffroom_domain::mirror::Health;
use staffroom_platform::audit::IntegrityState;
use staffroom_platform::clock::now_ms;
use staffroom_platform::db::{self, Db};
use staffroom_platform::jobs;
use staffroom_platform::metrics::METRICS;
use tokio::net::TcpListener;

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub async fn serve_metrics(app: Arc<AppState>, listener: TcpListener) {
    let router = Router::new().route("/metrics", get(scrape)).with_state(app);
    if let Err(error) = axum::serve(listener, router).await {
        tracing::error!(%error, "metrics are no longer served");
    }
}

async fn scrape(State(app): State<Arc<AppState>>) -> impl IntoResponse {
    // With the database down, the counters matter all the more.
    let _ = read_gauges(&app.db).await;
    ([(CONTENT_TYPE, OPEN_METRICS)], METRICS.text())
}

async fn read_gauges(db: &Db) -> db::Result<()> {
    let last_poll = db.state::<Health>().await?.last_poll;
    METRICS
        .mirror_lag_seconds
        .set(last_poll.map_or(-1, |time| (now_ms() - time) / 1_000));
    METRICS
        .audit_damaged
        .set(db.state::<IntegrityState>().await?.damage.is_some().into());
    METRICS.jobs.set(jobs::count(db, 0).await?);
    METRICS.jobs_failing.set(jobs::count(db, 1).await?);
    Ok(())
}
