//! The one listener that serves both of Clerk's APIs and the test controls.

use std::io;

use axum::routing::get;
use axum::serve::ListenerExt;
use axum::{Router, middleware};
use tokio::net::TcpListener;

use crate::error::ApiError;
use crate::keys::Key;
use crate::{FakeClerk, Options, backend, control, faults, frontend};

impl FakeClerk {
    /// Starts a stand-in, which serves until the runtime ends.
    pub async fn start(options: Options) -> io::Result<Self> {
        if !options.listen.ip().is_loopback() {
            let message = "the stand-in signs anyone in, so it listens on loopback only";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        if Key::after_rotations(0).jwk("").is_none() {
            return Err(io::Error::other("could not generate an RSA key"));
        }
        let listener = TcpListener::bind(options.listen).await?;
        let clerk = Self::new(options, listener.local_addr()?);
        tokio::spawn(serve(listener, clerk.clone()));
        Ok(clerk)
    }
}

async fn serve(listener: TcpListener, clerk: FakeClerk) -> io::Result<()> {
    let inject_faults = middleware::from_fn_with_state(clerk.clone(), faults::inject);
    let record_call = middleware::from_fn_with_state(clerk.clone(), backend::record_call);
    let handshake = Router::new().route(
        "/v1/clients/handshake_payload",
        get(frontend::handshake_payload),
    );
    let router = Router::new()
        .merge(
            backend::routes(&clerk, handshake)
                .route_layer(inject_faults.clone())
                .route_layer(record_call),
        )
        .merge(frontend::routes(&clerk).route_layer(inject_faults))
        .nest("/__control", control::routes())
        .fallback(async || ApiError::not_found())
        .with_state(clerk);
    let listener = listener.tap_io(|stream| {
        // Without this a reply is only slower, so a failure is harmless.
        let _ = stream.set_nodelay(true);
    });
    axum::serve(listener, router).await
}
