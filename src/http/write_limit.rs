//! Limits each staff member's writes: in this process first, then across replicas.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::header::RETRY_AFTER;
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RequestInfo;
use staffroom_model::{AppError, ErrorCode};
use staffroom_platform::clock::now_us;
use staffroom_platform::{db, sql};
use tower_governor::governor::GovernorConfigBuilder;
use tower_governor::key_extractor::KeyExtractor;
use tower_governor::{GovernorError, GovernorLayer};

use super::errors::error_response;

const MINUTE_US: i64 = 60_000_000;

pub fn limit(app: &Arc<AppState>, mut writes: Router<Arc<AppState>>) -> Router<Arc<AppState>> {
    if app.db.can_have_replicas() {
        writes = writes.route_layer(from_fn_with_state(app.clone(), shared_limit));
    }
    let per_minute = app.config.writes_per_minute.max(1);
    let config = GovernorConfigBuilder::default()
        .key_extractor(SignedInUser)
        .period(Duration::from_mins(1) / per_minute)
        .burst_size(per_minute)
        .finish();
    let refuse = move |error| match error {
        GovernorError::TooManyRequests { wait_time, .. } => over_limit(per_minute, wait_time),
        _ => error_response(&AppError::not_staff()),
    };
    match config {
        Some(config) => writes.route_layer(GovernorLayer::new(config).error_handler(refuse)),
        None => writes,
    }
}

#[derive(Clone)]
struct SignedInUser;

impl KeyExtractor for SignedInUser {
    type Key = String;

    fn extract<T>(&self, request: &axum::http::Request<T>) -> Result<String, GovernorError> {
        let info = request.extensions().get::<Arc<RequestInfo>>();
        let claims = info.and_then(|info| info.session.as_ref().ok());
        claims
            .map(|claims| claims.sub.clone())
            .ok_or(GovernorError::UnableToExtractKey)
    }
}

fn over_limit(per_minute: u32, whole_seconds: u64) -> Response {
    let seconds = whole_seconds + 1;
    let message = format!("You can make {per_minute} changes a minute. Try again in {seconds} s.");
    let response = error_response(&AppError::new(ErrorCode::RateLimited, message));
    ([(RETRY_AFTER, seconds)], response).into_response()
}

async fn shared_limit(State(app): State<Arc<AppState>>, request: Request, next: Next) -> Response {
    let Ok(user_id) = SignedInUser.extract(&request) else {
        return error_response(&AppError::not_staff());
    };
    match spend(&app, &user_id).await {
        Ok(None) => next.run(request).await,
        Ok(Some(wait)) => over_limit(app.config.writes_per_minute, wait.as_secs()),
        Err(error) => error_response(&error.into()),
    }
}

/// Spends one write from the budget that replicas share, and returns how long to wait if it is
/// empty. This is `governor`'s algorithm (GCRA), with its one number in the database.
async fn spend(app: &AppState, user_id: &str) -> db::Result<Option<Duration>> {
    let mut tx = app.db.write().await?;
    let row = tx
        .first(sql!(
            "SELECT full_at_us FROM write_budgets WHERE user_id = ?",
            user_id
        ))
        .await?;
    let now = now_us();
    let cost = MINUTE_US / i64::from(app.config.writes_per_minute.max(1));
    let full_at = row.map_or(Ok(now), |row| row.number())?.max(now) + cost;
    if let Ok(wait @ 1..) = u64::try_from(full_at - now - MINUTE_US) {
        return Ok(Some(Duration::from_micros(wait)));
    }
    tx.execute(sql!(
        "INSERT INTO write_budgets (user_id, full_at_us) VALUES (?, ?)
         ON CONFLICT (user_id) DO UPDATE SET full_at_us = excluded.full_at_us",
        user_id,
        full_at,
    ))
    .await?;
    tx.commit().await.map(|()| None)
}
