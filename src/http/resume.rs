//! Carries a request across Clerk's handshake, which loses a form's method and where a
//! navigation began. The edge does this for every path alike, so it gives nothing away.

use aws_lc_rs::digest::{SHA256, digest};
use axum::http::request::Parts;
use axum::http::{Method, Uri};
use axum::response::{IntoResponse, Redirect, Response};
use staffroom_platform::clerk::cookies::Jar;
use staffroom_platform::config::Config;

const MARK_SECONDS: u32 = 30;

/// Redirects a POST to `?resume` to the same path as a GET. This is for a form that comes without a
/// usable token, as only a GET can go through the handshake.
pub fn form_as_page(config: &Config, request: &Parts) -> Option<Response> {
    let path = request.uri.path().strip_prefix('/')?;
    (request.method == Method::POST && request.uri.query() == Some("resume"))
        .then(|| Redirect::to(&format!("{}/{path}", config.origin)).into_response())
}

/// A cookie saying that this navigation began on our own site, or was typed. After a redirect
/// through Clerk, the browser reports it as another site's.
pub fn mark_own_request(config: &Config, request: &Parts) -> Option<String> {
    matches!(site(request)?, "same-origin" | "none")
        .then(|| mark(config, &fingerprint(&request.uri), MARK_SECONDS))
}

/// Whether another site, or a sibling subdomain, began this navigation.
pub fn is_foreign(config: &Config, request: &Parts) -> bool {
    matches!(site(request), Some("cross-site" | "same-site")) && !is_marked(config, request)
}

/// The cookie that removes this request's mark, if it has one.
pub fn remove_mark(config: &Config, request: &Parts) -> Option<String> {
    is_marked(config, request).then(|| mark(config, "", 0))
}

fn site(request: &Parts) -> Option<&str> {
    request.headers.get("sec-fetch-site")?.to_str().ok()
}

fn is_marked(config: &Config, request: &Parts) -> bool {
    Jar::from_headers(&request.headers).get(mark_name(config)) == Some(&fingerprint(&request.uri))
}

/// The cookie's name. Browsers let no sibling subdomain set a cookie with the `__Host-` prefix,
/// which needs HTTPS.
fn mark_name(config: &Config) -> &'static str {
    if config.origin.starts_with("https:") {
        "__Host-own_request"
    } else {
        "own_request"
    }
}

fn mark(config: &Config, value: &str, seconds: u32) -> String {
    let name = mark_name(config);
    let secure = if name.starts_with("__Host-") {
        "; Secure"
    } else {
        ""
    };
    format!("{name}={value}; Path=/; Max-Age={seconds}; SameSite=Lax; HttpOnly{secure}")
}

/// A hash of an address that is the same before and after the handshake, which may re-encode the
/// query and add to it. The order of repeated names counts, as it decides which value is read.
fn fingerprint(uri: &Uri) -> String {
    let mut pairs: Vec<_> = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes())
        .filter(|(name, _)| !name.starts_with("__clerk"))
        .collect();
    pairs.sort_by(|(one, _), (other, _)| one.cmp(other));
    let address = serde_json::json!([uri.path(), pairs]).to_string();
    hex::encode(digest(&SHA256, address.as_bytes()))
}
