//! Serves the bundle, to staff only.

use std::path::Path;
use std::sync::Arc;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::header::{ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, VARY};
use axum::response::{IntoResponse, Response};
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RequestInfo;

use super::gate::{admit_reader, refuse};
use super::public::not_found;
use super::{leptos_options, sources};

const PREFIX: &str = "/staff/pkg/";
const BUILT: [&str; 2] = ["staffroom.js", "staffroom.wasm"];

struct Embedded {
    name: &'static str,
    hash: &'static str,
    plain: &'static [u8],
    /// The file compressed with Brotli. Empty in debug builds.
    brotli: &'static [u8],
}

static EMBEDDED: &[Embedded] = include!(concat!(env!("OUT_DIR"), "/assets.rs"));

pub fn names() -> impl Iterator<Item = &'static str> {
    sources::ASSEMBLED.into_iter().chain(BUILT)
}

fn embedded(name: &str) -> Option<&'static Embedded> {
    EMBEDDED.iter().find(|asset| asset.name == name)
}

/// An asset's URL, with a hash that lets a browser cache the file until it changes.
pub fn url(name: &str) -> String {
    match embedded(name) {
        Some(asset) => format!("{PREFIX}{name}?v={}", asset.hash),
        None => format!("{PREFIX}{name}"),
    }
}

/// Reads an asset from the checkout during development, so that edits show without a rebuild.
fn from_checkout(name: &str) -> Option<Vec<u8>> {
    if sources::ASSEMBLED.contains(&name) && cfg!(debug_assertions) {
        sources::assemble(Path::new(env!("CARGO_MANIFEST_DIR")), name).ok()
    } else if BUILT.contains(&name) && embedded(name).is_none() {
        let options = leptos_options()?;
        std::fs::read(
            Path::new(&*options.site_root)
                .join(&*options.site_pkg_dir)
                .join(name),
        )
        .ok()
    } else {
        None
    }
}

pub async fn serve(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
) -> Response {
    let (parts, _) = request.into_parts();
    if let Err(denial) = admit_reader(&app, &info, &parts.method).await {
        return refuse(&info, denial);
    }
    let name = parts.uri.path().trim_start_matches(PREFIX);
    let content_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    if let Some(bytes) = from_checkout(name) {
        return ([(CONTENT_TYPE, content_type)], bytes).into_response();
    }
    let Some(asset) = embedded(name) else {
        return not_found();
    };
    let is_current =
        parts.uri.query().and_then(|query| query.strip_prefix("v=")) == Some(asset.hash);
    let caching = if is_current {
        "private, max-age=31536000, immutable"
    } else {
        "no-store"
    };
    let headers = [
        (CONTENT_TYPE, content_type),
        (CACHE_CONTROL, caching),
        (VARY, "accept-encoding"),
    ];
    let accepted = parts
        .headers
        .get(ACCEPT_ENCODING)
        .and_then(|value| value.to_str().ok());
    let takes_brotli = accepted
        .unwrap_or_default()
        .split(',')
        .any(|coding| coding.trim() == "br");
    if takes_brotli && !asset.brotli.is_empty() {
        (headers, [(CONTENT_ENCODING, "br")], asset.brotli).into_response()
    } else {
        (headers, asset.plain).into_response()
    }
}
