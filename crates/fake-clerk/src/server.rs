//! The one listener that serves both of Clerk's APIs and the test controls.

use axum::serve::ListenerExt;
use axum::{Router, middleware};
use tokio::net::TcpListener;
use url::{Host, Url};

use crate::error::ApiError;
use crate::{FakeClerk, backend, control, faults, frontend};

pub async fn serve(listener: TcpListener, clerk: FakeClerk) -> std::io::Result<()> {
    let inject_faults = middleware::from_fn_with_state(clerk.clone(), faults::inject);
    let record_call = middleware::from_fn_with_state(clerk.clone(), backend::record_call);
    let router = Router::new()
        .merge(
            backend::routes(&clerk)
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

/// Loopback plays the part of the instance's domain: nothing is sent anywhere else.
pub fn loopback_url(text: &str) -> Option<Url> {
    let url = Url::parse(text).ok()?;
    let is_loopback = match url.host()? {
        Host::Domain(name) => name == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    (is_loopback && matches!(url.scheme(), "http" | "https")).then_some(url)
}
