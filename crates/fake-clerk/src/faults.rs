//! Applies the faults that are switched on to each request.

use std::time::Duration;

use axum::Json;
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use serde_json::json;

use crate::FakeClerk;
use crate::error::{ApiError, status_code};
use crate::state::{Effect, Fault};

impl FakeClerk {
    pub fn add_fault(&self, fault: Fault) {
        self.0.faults.lock().push(fault);
    }

    pub fn clear_faults(&self) {
        self.0.faults.lock().clear();
    }
}

pub(crate) async fn inject(
    State(clerk): State<FakeClerk>,
    request: Request,
    next: Next,
) -> Response {
    let target = request.uri().to_string();
    let strike = |fault: &mut Fault| fault.strike(request.method().as_str(), &target);
    let effect = clerk.0.faults.lock().iter_mut().find_map(strike);
    match effect {
        None => next.run(request).await,
        Some(Effect::Status(status)) => ApiError::typical(status).into_response(),
        Some(Effect::DelayReply(ms)) => {
            let response = next.run(request).await;
            tokio::time::sleep(Duration::from_millis(ms)).await;
            response
        }
        Some(Effect::Html(status)) => {
            let page =
                format!("<!doctype html><title>Error {status}</title><h1>Error {status}</h1>");
            (status_code(status), Html(page)).into_response()
        }
        Some(Effect::Hang) => std::future::pending().await,
        Some(Effect::Delay(ms)) => {
            tokio::time::sleep(Duration::from_millis(ms)).await;
            next.run(request).await
        }
        Some(Effect::LoseReply) => {
            next.run(request).await;
            // A handler cannot reach its socket. Unwinding ends the connection's task, which
            // closes it, and unlike a panic prints nothing.
            std::panic::resume_unwind(Box::new("reply lost on purpose"))
        }
        Some(Effect::EmptyList) => Json(match request.uri().path().rsplit('/').next() {
            Some("count") => json!({"object": "total_count", "total_count": 0}),
            Some("organization_memberships" | "organizations") => {
                json!({"data": [], "total_count": 0})
            }
            Some("jwks" | "jwks.json") => json!({"keys": []}),
            _ => json!([]),
        })
        .into_response(),
    }
}
