//! Accepts connections, within limits, and stops gracefully.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::ConnectInfo;
use axum::http::StatusCode;
use axum::{Extension, Router};
use futures::StreamExt;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use staffroom_domain::app::AppState;
use staffroom_domain::{access, auth};
use staffroom_model::{AppError, AppResult};
use staffroom_platform::audit::refusals::FLUSH_INTERVAL;
use staffroom_platform::changes;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tower::Layer;

/// The connection limit: under the usual 1,024 open files, with room for the database and Clerk.
const MAX_CONNECTIONS: usize = 900;
const MAX_HEAD_BYTES: usize = 64 * 1024;
/// The timeout for a request's head, for its body, and between requests.
const CLIENT_PATIENCE: Duration = Duration::from_secs(10);
/// The most that [`discard_body`] reads, which is more than any request that is accepted.
const MOST_DISCARDED_BYTES: usize = 8 * 1024 * 1024;
const MAX_FORM_FIELDS: usize = 200;
/// The longest that a connection lasts, which bounds a client that reads very slowly. Live streams
/// end sooner, with their token.
const CONNECTION_LIFETIME: Duration = Duration::from_mins(30);
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(20);

/// Starts the background tasks that every replica runs, until `app.shutdown`.
pub fn start_background_work(app: &Arc<AppState>) {
    app.spawn(|app| async move { changes::follow(&app.db, &app.change_head).await });
    app.spawn(|app| async move { app.db.hear_other_processes().await });
    app.spawn(auth::keep_warm);
    app.spawn(access::keep_ending_sessions);
    app.spawn(|app| async move { app.clerk.keep_saving_signing_keys(&app.db).await });
    app.spawn(|app| async move {
        loop {
            sleep(FLUSH_INTERVAL).await;
            app.flush_refusals().await;
        }
    });
}

/// Serves until `app.shutdown`, then finishes the requests in flight.
pub async fn serve(app: Arc<AppState>, router: Router, listener: TcpListener) {
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    let connections = GracefulShutdown::new();
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(CLIENT_PATIENCE)
        .max_buf_size(MAX_HEAD_BYTES);
    let accept = || async {
        (
            places.clone().acquire_owned().await,
            listener.accept().await,
        )
    };
    while let Some((place, accepted)) = app.shutdown.run_until_cancelled(accept()).await {
        let Ok((socket, peer)) = accepted else {
            sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = socket.set_nodelay(true);
        let socket = TokioIo::new(super::socket::bounded(socket));
        let service = TowerToHyperService::new(Extension(ConnectInfo(peer)).layer(router.clone()));
        let connection = connections.watch(http.serve_connection(socket, service));
        tokio::spawn(async move {
            let _ = timeout(CONNECTION_LIFETIME, connection).await;
            drop(place);
        });
    }
    drop(listener);
    app.unfinished.close();
    let finish = async {
        connections.shutdown().await;
        app.unfinished.wait().await;
    };
    if timeout(SHUTDOWN_PATIENCE, finish).await.is_err() {
        tracing::warn!("stopping with requests unfinished; the next start settles any open intent");
    }
    app.flush_refusals().await;
}

pub(super) async fn read_body(body: Body, max_bytes: usize) -> Result<Bytes, StatusCode> {
    let mut whole = Vec::with_capacity(body.size_hint().lower().min(max_bytes as u64) as usize);
    read_pieces(body, max_bytes, |piece| whole.extend_from_slice(piece)).await?;
    Ok(whole.into())
}

/// Passes each piece of a body to `take` as it arrives, within the size and time limits.
pub(super) async fn read_pieces(
    body: Body,
    max_bytes: usize,
    mut take: impl FnMut(&[u8]),
) -> Result<(), StatusCode> {
    let reading = async move {
        let mut pieces = body.into_data_stream();
        let mut length = 0;
        while let Some(piece) = pieces.next().await {
            let piece = piece.map_err(|_| StatusCode::BAD_REQUEST)?;
            length += piece.len();
            if length > max_bytes {
                return Err(StatusCode::PAYLOAD_TOO_LARGE);
            }
            take(&piece);
        }
        Ok(())
    };
    timeout(CLIENT_PATIENCE, reading)
        .await
        .unwrap_or(Err(StatusCode::REQUEST_TIMEOUT))
}

/// Reads and drops a body. A client that is still sending would miss a response sent before that.
pub(super) async fn discard_body(body: Body) {
    let _ = read_pieces(body, MOST_DISCARDED_BYTES, |_| {}).await;
}

/// Refuses a form with too many fields. The parser keeps every field, known or not, at many times
/// its length.
pub(super) fn check_field_count(form: &[u8]) -> AppResult<()> {
    let mut fields = form
        .split(|byte| *byte == b'&')
        .filter(|field| !field.is_empty());
    match fields.nth(MAX_FORM_FIELDS) {
        None => Ok(()),
        Some(_) => Err(AppError::invalid(format!(
            "A request can have at most {MAX_FORM_FIELDS} fields."
        ))),
    }
}
