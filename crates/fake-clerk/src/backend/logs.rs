//! The instance's log, in its flat view.

use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use serde_json::{Value, json};

use crate::FakeClerk;
use crate::error::{ApiError, Reply, refuse_if};
use crate::params::Params;

/// The first API version that has the log.
const VERSION: &str = "2026-08-20";
/// The cursor after an empty first page.
const FROM_THE_START: &str = "start";

pub async fn list(State(clerk): State<FakeClerk>, headers: HeaderMap, params: Params) -> Reply {
    let quirks = clerk.quirks();
    let is_too_early = headers
        .get("clerk-api-version")
        .is_none_or(|sent| sent != VERSION);
    refuse_if(
        quirks.logs_unknown || is_too_early,
        404,
        "resource_not_found",
    )?;
    refuse_if(quirks.logs_not_in_plan, 403, "feature_not_enabled")?;
    if params.get("view") != Some("flat") {
        return Err(ApiError::invalid("view"));
    }
    // An empty value filters nothing.
    let filter = |name| params.get(name).filter(|value| !value.is_empty());
    let cursor = filter("starting_after");
    if quirks.logs_start_empty && cursor.is_none() {
        return Ok(page(Vec::new(), FROM_THE_START.into(), "unknown"));
    }
    let mut events = clerk.events(filter("user_id"));
    if let Some(wanted) = filter("type") {
        events.retain(|event| {
            let kind = event["type"].as_str().unwrap_or_default();
            wanted
                .strip_suffix('*')
                .map_or(kind == wanted, |start| kind.starts_with(start))
        });
    }
    if let Some(place) = cursor.and_then(|id| events.iter().position(|event| event["id"] == id)) {
        events.drain(..=place);
    }
    let limit = params.page()?.limit;
    let has_more = events.len() > limit;
    events.truncate(limit);
    let last = events.last().map(|event| event["id"].clone());
    Ok(page(events, last.into(), &has_more.to_string()))
}

fn page(events: Vec<Value>, last: Value, has_more: &str) -> Json<Value> {
    Json(json!({
        "data": events,
        "cursor": {"starting_after": last, "next_page_status": has_more, "retention_limit_reached": false},
    }))
}
