//! The middleware of the Backend API: it logs each call, then checks key, version and rate limits.

use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::{Method, header};
use axum::middleware::Next;
use axum::response::Response;

use crate::FakeClerk;
use crate::error::ApiError;
use crate::params::Params;

const VERSIONS: [&str; 6] = [
    "2021-02-05",
    "2024-10-01",
    "2025-04-10",
    "2025-11-10",
    "2026-05-12",
    "2026-08-20",
];
const CALLS_KEPT: usize = 10_000;
const WRITES_PER_RECORD: u32 = 10;
const WINDOW: Duration = Duration::from_secs(10);
const HOUR: Duration = Duration::from_secs(3_600);

impl FakeClerk {
    /// The latest 10,000 Backend API calls, oldest first, as `METHOD /v1/path?query`.
    pub fn calls(&self) -> Vec<String> {
        self.0.traffic.lock().calls.iter().cloned().collect()
    }

    pub fn clear_calls(&self) {
        self.0.traffic.lock().calls.clear();
    }

    /// Starts every rate limit afresh, as if an hour had passed.
    pub fn reset_limits(&self) {
        self.0.traffic.lock().reset_limits();
    }
}

pub async fn record_call(State(clerk): State<FakeClerk>, request: Request, next: Next) -> Response {
    {
        let calls = &mut clerk.0.traffic.lock().calls;
        if calls.len() == CALLS_KEPT {
            calls.pop_front();
        }
        calls.push_back(format!("{} {}", request.method(), request.uri()));
    }
    next.run(request).await
}

pub async fn admit(
    State(clerk): State<FakeClerk>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    check_key(&clerk, &request)?;
    check_version(&request)?;
    check_hourly_limit(&clerk, &request)?;
    if clerk.quirks().enforce_rate_limit {
        check_rate(&clerk, &request)?;
    }
    Ok(next.run(request).await)
}

fn check_key(clerk: &FakeClerk, request: &Request) -> Result<(), ApiError> {
    let value = request.headers().get(header::AUTHORIZATION);
    match value.and_then(|value| value.to_str().ok()?.strip_prefix("Bearer ")) {
        Some(key) if key == clerk.secret_key() => Ok(()),
        Some(_) => Err(ApiError::typical(401)),
        None => Err(ApiError::new(
            401,
            "authorization_header_format_invalid",
            "Invalid Authorization header format",
        )),
    }
}

/// Requires exactly one known API version, as what Clerk does without one is undocumented.
fn check_version(request: &Request) -> Result<(), ApiError> {
    let params = Params::parse(request.uri().query().unwrap_or_default());
    let in_header = request
        .headers()
        .get("clerk-api-version")
        .and_then(|value| value.to_str().ok());
    match in_header.xor(params.get("__clerk_api_version")) {
        Some(version) if VERSIONS.contains(&version) => Ok(()),
        _ => Err(ApiError::new(
            400,
            "api_version_invalid",
            "Send exactly one known API version",
        )),
    }
}

fn check_rate(clerk: &FakeClerk, request: &Request) -> Result<(), ApiError> {
    let path = request.uri().path();
    if path == "/v1/jwks" {
        return Ok(());
    }
    let mut traffic = clerk.0.traffic.lock();
    let limit = if clerk.is_production() { 1000 } else { 100 };
    traffic.spend("instance", limit, WINDOW)?;
    let is_metadata_write = request.method() != Method::GET && path.ends_with("/metadata");
    let is_update = request.method() == Method::PATCH && path.starts_with("/v1/organizations/");
    if is_metadata_write || is_update {
        traffic.spend(path, WRITES_PER_RECORD, WINDOW)?;
    }
    Ok(())
}

/// The limits on creating invitations. Clerk documents them, so no quirk switches them off.
fn check_hourly_limit(clerk: &FakeClerk, request: &Request) -> Result<(), ApiError> {
    let (budget, limit) = match request.uri().path() {
        _ if request.method() != Method::POST => return Ok(()),
        "/v1/invitations" => ("invitations", 100),
        path if path.ends_with("/invitations") => ("organization invitations", 250),
        _ => return Ok(()),
    };
    clerk.0.traffic.lock().spend(budget, limit, HOUR)
}
