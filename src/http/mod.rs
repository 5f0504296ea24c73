//! The web server: routes, middleware and the connection loop.
//!
//! A request passes three layers before its route. `edge` verifies the session token and sets the
//! security headers, `gate` gives outsiders the plain 404, and `turns` limits how many requests run
//! at once. Staff routes check access again themselves.

mod address;
mod api;
pub mod assets;
mod downloads;
mod edge;
mod errors;
pub mod gate;
mod live;
mod metrics;
mod options;
mod pages;
mod public;
mod resume;
mod server;
mod sign_out;
mod socket;
mod sources;
mod turns;
mod user_export;
mod webhook;
mod write_limit;

use std::sync::Arc;

use axum::middleware::from_fn_with_state;
use axum::routing::any;
use axum::{Extension, Router};
use staffroom_domain::app::AppState;

pub use metrics::serve_metrics;
pub use options::leptos_options;
pub use server::{serve, start_background_work};

pub fn router(app: &Arc<AppState>) -> Router {
    with_edge(
        app,
        routes(app)
            .layer(from_fn_with_state(turns::Turns::new(app), turns::layer))
            .layer(from_fn_with_state(app.clone(), gate::layer)),
    )
}

/// Adds the `edge` layer, which identifies the sender and sets the common headers. It does not
/// check access.
pub fn with_edge(app: &Arc<AppState>, routes: Router) -> Router {
    routes.layer(from_fn_with_state(app.clone(), edge::layer))
}

/// The routes, without the three layers. Each takes any method and checks it itself, as axum's
/// `Allow` header would reveal that the route exists.
pub fn routes(app: &Arc<AppState>) -> Router {
    // Rendering spawns tasks through this. It fails only if it has been set already.
    let _ = any_spawner::Executor::init_tokio();
    Router::new()
        .route("/", any(public::home))
        .route("/sign-in", any(public::sign_in))
        .route("/healthz", any(public::health))
        .route("/readyz", any(public::readiness))
        .route(
            webhook::PATH,
            any(webhook::receive).layer(Extension(webhook::WebhookMemory::new())),
        )
        .route("/staff", any(pages::render))
        .route("/staff/", any(pages::render))
        .route("/staff/{*page}", any(pages::render))
        .route("/staff/users.csv", any(downloads::csv))
        .route("/staff/audit-logs.csv", any(downloads::csv))
        .route(sign_out::PATH, any(sign_out::serve))
        .route("/staff/live", any(live::stream))
        .route("/staff/pkg/{*file}", any(assets::serve))
        .merge(api::routes(app).route_layer(from_fn_with_state(app.clone(), user_export::layer)))
        .fallback(async || public::not_found())
        .with_state(app.clone())
}
