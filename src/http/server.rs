//! Accepts connections, within limits, and stops gracefully.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::extract::ConnectInfo;
use axum::http::StatusCode;
use axum::{Extension, Router};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tower::Layer;

use crate::app::App;
use crate::audit::refusals::FLUSH_INTERVAL;
use crate::{access, changes};

/// Under the usual limit of 1,024 open files, with room for the database and Clerk.
const MAX_CONNECTIONS: usize = 900;
const MAX_HEAD_BYTES: usize = 64 * 1024;
/// For a request's head, for its body, and between requests.
const CLIENT_PATIENCE: Duration = Duration::from_secs(10);
/// Bounds a client that never reads. Live streams end sooner, with their token.
const CONNECTION_LIFETIME: Duration = Duration::from_mins(30);
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(20);

/// Starts what every server does besides answering, until `app.shutdown`.
pub fn start_background_work(app: &Arc<App>) {
    app.spawn(|app| async move { changes::follow(&app.db, &app.change_head).await });
    app.spawn(|app| async move { app.db.hear_other_processes().await });
    app.spawn(access::keep_warm);
    app.spawn(|app| async move {
        loop {
            sleep(FLUSH_INTERVAL).await;
            app.flush_refusals().await;
        }
    });
}

/// Serves until `app.shutdown`, then finishes the requests in flight.
pub async fn serve(app: Arc<App>, router: Router, listener: TcpListener) {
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
        let service = TowerToHyperService::new(Extension(ConnectInfo(peer)).layer(router.clone()));
        let connection = connections.watch(http.serve_connection(TokioIo::new(socket), service));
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
    match timeout(CLIENT_PATIENCE, axum::body::to_bytes(body, max_bytes)).await {
        Ok(Ok(bytes)) => Ok(bytes),
        Ok(Err(_)) => Err(StatusCode::PAYLOAD_TOO_LARGE),
        Err(_) => Err(StatusCode::REQUEST_TIMEOUT),
    }
}
