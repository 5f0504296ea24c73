//! Receives Clerk's webhooks.
//!
//! Anyone can post here, and a signature is known to be good only once the whole body has come. So
//! every body is verified as it arrives, but a large one is buffered only while there is room. A
//! signed one that found no room gets a 503, and its resend gets a reserved buffer.

use std::sync::Arc;

use axum::Extension;
use axum::body::HttpBody;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use moka::sync::Cache;
use staffroom_domain::app::AppState;
use staffroom_domain::mirror;
use staffroom_platform::clerk::webhook::{self, Verifier};
use staffroom_platform::clock::now_ms;
use tokio::sync::{Mutex, Semaphore};

use super::server::read_pieces;

pub const PATH: &str = "/webhooks/clerk";
const MAX_BODY_BYTES: usize = 1024 * 1024;
/// The largest body that is always buffered. The connection limit bounds the total.
const SMALL_BODY_BYTES: usize = 8 * 1024;
const ROOM_BYTES: usize = 8 * 1024 * 1024;
/// The most bytes parsed at once. It is low, as a parsed body takes many times its length.
const PARSED_AT_ONCE_BYTES: usize = 256 * 1024;
const RESENDS_AWAITED: u64 = 10_000;

/// The memory that webhooks share. Its semaphores count bytes.
pub struct WebhookMemory {
    room: Semaphore,
    parsing: Semaphore,
    /// The ids of signed messages that found no room.
    awaited: Cache<String, ()>,
    resend_place: Mutex<()>,
}

impl WebhookMemory {
    pub fn new() -> Arc<Self> {
        Arc::new(Self {
            room: Semaphore::new(ROOM_BYTES),
            parsing: Semaphore::new(PARSED_AT_ONCE_BYTES),
            awaited: Cache::new(RESENDS_AWAITED),
            resend_place: Mutex::default(),
        })
    }
}

pub async fn receive(
    State(app): State<Arc<AppState>>,
    Extension(inbox): Extension<Arc<WebhookMemory>>,
    request: Request,
) -> Response {
    let Some(key) = &app.config.clerk.webhook_key else {
        return super::public::not_found();
    };
    let status = accept(&app, &inbox, key, request).await;
    status
        .err()
        .unwrap_or(StatusCode::NO_CONTENT)
        .into_response()
}

async fn accept(
    app: &AppState,
    inbox: &WebhookMemory,
    key: &[u8],
    request: Request,
) -> Result<(), StatusCode> {
    let (parts, body) = request.into_parts();
    let Some(mut verifier) = Verifier::new(key, &parts.headers, now_ms() / 1_000) else {
        read_pieces(body, MAX_BODY_BYTES, |_| {}).await?;
        return Err(StatusCode::UNAUTHORIZED);
    };
    let id = verifier.id;
    let length = body
        .size_hint()
        .upper()
        .unwrap_or(u64::MAX)
        .min(MAX_BODY_BYTES as u64) as usize;
    let charged = if length > SMALL_BODY_BYTES { length } else { 0 };
    let room = inbox.room.try_acquire_many(charged as u32);
    let resend_place = if room.is_err() && inbox.awaited.contains_key(id) {
        Some(inbox.resend_place.lock().await)
    } else {
        None
    };
    let mut kept = (room.is_ok() || resend_place.is_some()).then(|| Vec::with_capacity(length));
    read_pieces(body, MAX_BODY_BYTES, |piece| {
        verifier.update(piece);
        if let Some(kept) = &mut kept {
            kept.extend_from_slice(piece);
        }
    })
    .await?;
    if !verifier.verify() {
        return Err(StatusCode::UNAUTHORIZED);
    }
    let Some(body) = kept else {
        inbox.awaited.insert(id.to_owned(), ());
        return Err(StatusCode::SERVICE_UNAVAILABLE);
    };
    let share = body.len().min(PARSED_AT_ONCE_BYTES) as u32;
    let _parsing = inbox.parsing.acquire_many(share).await;
    let event = webhook::read(&body).ok_or(StatusCode::BAD_REQUEST)?;
    mirror::apply_event(app, event)
        .await
        .map_err(|_| StatusCode::SERVICE_UNAVAILABLE)
}
