//! Clerk's cookies. Browsers do not separate cookies by port, so on loopback those set here
//! reach the application too, as those Clerk sets on a root domain do.

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use axum::http::{HeaderMap, HeaderName, header};
use axum::response::AppendHeaders;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

pub const SESSION: &str = "__session";
pub const CLIENT: &str = "__client";
pub const CLIENT_UAT: &str = "__client_uat";
pub const DEV_BROWSER: &str = "__clerk_db_jwt";
pub const HANDSHAKE: &str = "__clerk_handshake";
pub const HANDSHAKE_NONCE: &str = "__clerk_handshake_nonce";

const YEAR_SECONDS: u32 = 365 * 24 * 60 * 60;

pub fn read<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    let lines = headers
        .get_all(header::COOKIE)
        .iter()
        .filter_map(|line| line.to_str().ok());
    let mut pairs = lines
        .flat_map(|line| line.split(';'))
        .filter_map(|pair| pair.trim().split_once('='));
    pairs.find(|(own, _)| *own == name).map(|(_, value)| value)
}

pub fn set(name: &str, value: &str) -> String {
    format!("{name}={value}; Path=/; Max-Age={YEAR_SECONDS}; SameSite=Lax")
}

pub fn set_http_only(name: &str, value: &str) -> String {
    format!("{}; HttpOnly", set(name, value))
}

pub fn set_briefly(name: &str, value: &str) -> String {
    format!("{name}={value}; Path=/; Max-Age=60; SameSite=Lax; HttpOnly")
}

pub fn clear(name: &str) -> String {
    format!("{name}=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT")
}

/// The plain name, then the one suffixed for this instance.
pub fn both_names(name: &str, publishable_key: &str) -> [String; 2] {
    let hash = URL_SAFE_NO_PAD.encode(digest(
        &SHA1_FOR_LEGACY_USE_ONLY,
        publishable_key.as_bytes(),
    ));
    [name.to_owned(), format!("{name}_{}", &hash[..8])]
}

pub fn headers(cookies: Vec<String>) -> AppendHeaders<Vec<(HeaderName, String)>> {
    AppendHeaders(
        cookies
            .into_iter()
            .map(|cookie| (header::SET_COOKIE, cookie))
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn suffix_matches_the_one_clerk_derives() {
        let [_, suffixed] = super::both_names("__session", "pk_live_Y2xlcmsuZXhhbXBsZS5jb20k");
        assert_eq!(suffixed, "__session_naoXFJnI");
    }
}
