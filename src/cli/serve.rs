//! `staffroom serve`.

use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::Context;
use staffroom_domain::app::AppState;
use staffroom_domain::{audit_search, mirror, worker};
use staffroom_platform::audit::{self, KeyFiles};
use staffroom_platform::config::{Config, Oversight};
use tokio::net::TcpListener;

use crate::http;

pub async fn run(config: Config, oversight: Oversight) -> anyhow::Result<()> {
    let listener = listen(config.listen, "STAFFROOM_LISTEN").await?;
    let app = AppState::open_with(config, oversight).await?;
    if let Some(address) = app.config.metrics_listen {
        let listener = listen(address, "STAFFROOM_METRICS_LISTEN").await?;
        tracing::info!(address = %listener.local_addr()?, "serving metrics");
        app.spawn(|app| http::serve_metrics(app, listener));
    }
    tracing::info!(address = %listener.local_addr()?, url = %app.config.origin, "listening");
    until_told_to_stop(app, listener).await
}

/// Binds `address`. The error names `setting` as the way to choose another.
pub async fn listen(address: SocketAddr, setting: &str) -> anyhow::Result<TcpListener> {
    let advice = || format!("cannot listen on {address}; choose another address with {setting}");
    TcpListener::bind(address).await.with_context(advice)
}

pub async fn until_told_to_stop(app: Arc<AppState>, listener: TcpListener) -> anyhow::Result<()> {
    let stop = stop_signal()?;
    app.spawn(|app| async move {
        stop.await;
        tracing::info!("stopping");
        app.shutdown.cancel();
    });
    http::start_background_work(&app);
    app.spawn(|app| async move { app.db.as_leader(|| run_leader_tasks(&app)).await });
    http::serve(app.clone(), http::router(&app), listener).await;
    app.db.close().await;
    Ok(())
}

/// Runs the background work that only the leader among replicas may do.
async fn run_leader_tasks(app: &Arc<AppState>) {
    let files = KeyFiles::at(&app.config.signing_key_file);
    // Signing at the start creates the key on the first run, and covers entries made while no
    // server ran.
    let _ = tokio::join!(
        audit::sign_routinely(&app.db, &files),
        worker::keep_running(app.clone()),
        audit_search::keep_indexing(app.clone()),
        mirror::keep_reindexing(app.clone()),
        mirror::keep_sweeping(app.clone()),
        mirror::keep_polling(app.clone()),
        worker::keep_recovering(app.clone())
    );
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
