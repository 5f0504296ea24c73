//! Clerk's cookies, which exist both plain and with a suffix per instance.

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use axum::http::HeaderMap;
use axum::http::header::COOKIE;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use cookie::Cookie;

use super::tokens::unverified;
use crate::clock::now_ms;
use crate::config::ClerkConfig;

pub const SESSION: &str = "__session";
pub const DEV_BROWSER: &str = "__clerk_db_jwt";
const CLIENT_UAT: &str = "__client_uat";

/// The cookies of one request.
pub struct Jar(Vec<(String, String)>);

impl Jar {
    pub fn from_headers(headers: &HeaderMap) -> Self {
        let mut cookies = Vec::new();
        for header in headers.get_all(COOKIE) {
            // Lossy, as another application's cookie on this domain may not be ASCII.
            let header = String::from_utf8_lossy(header.as_bytes());
            let pair =
                |cookie: Cookie| (cookie.name().to_owned(), cookie.value_trimmed().to_owned());
            cookies.extend(Cookie::split_parse(header).flatten().map(pair));
        }
        Self(cookies)
    }

    /// The value of the first cookie with this name, unless it is empty.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(own, _)| own == name)?;
        Some(value.as_str()).filter(|value| !value.is_empty())
    }
}

/// The session cookies in use: either the plain set or the suffixed one.
pub struct SessionCookies<'a> {
    pub suffixed: bool,
    pub token: Option<&'a str>,
    /// When the browser's client last changed, in Unix seconds; 0 is signed out.
    pub client_uat: i64,
    pub dev_browser: Option<&'a str>,
}

impl<'a> SessionCookies<'a> {
    pub fn choose(jar: &'a Jar, config: &ClerkConfig) -> Self {
        let suffix = suffix(&config.publishable_key);
        let with_suffix = |name: &str| jar.get(&format!("{name}_{suffix}"));
        let suffixed = prefers_suffixed(
            config,
            (jar.get(SESSION), jar.get(CLIENT_UAT)),
            (with_suffix(SESSION), with_suffix(CLIENT_UAT)),
        );
        let get = |name: &str| {
            if suffixed {
                with_suffix(name)
            } else {
                jar.get(name)
            }
        };
        Self {
            suffixed,
            token: get(SESSION),
            client_uat: get(CLIENT_UAT)
                .and_then(|uat| uat.parse().ok())
                .unwrap_or(0),
            dev_browser: get(DEV_BROWSER),
        }
    }
}

/// `Set-Cookie` values that remove the session token from both sets.
pub fn session_removals(config: &ClerkConfig) -> [String; 2] {
    let suffixed = format!("{SESSION}_{}", suffix(&config.publishable_key));
    [SESSION, &suffixed].map(|name| format!("{name}=; Path=/; Max-Age=0"))
}

fn suffix(publishable_key: &str) -> String {
    let hash = digest(&SHA1_FOR_LEGACY_USE_ONLY, publishable_key.as_bytes());
    URL_SAFE_NO_PAD.encode(hash).chars().take(8).collect()
}

type TokenAndUat<'a> = (Option<&'a str>, Option<&'a str>);

/// Whether to use the suffixed cookies. It follows Clerk's SDK, so that this server and clerk-js
/// agree on the session.
fn prefers_suffixed(config: &ClerkConfig, plain: TokenAndUat, suffixed: TokenAndUat) -> bool {
    let claims = |token: Option<&str>| token.and_then(unverified).unwrap_or_default();
    let (plain_claims, suffixed_claims) = (claims(plain.0), claims(suffixed.0));
    if plain.0.is_some() {
        match plain_claims["iss"].as_str() {
            None => return false,
            Some(issuer) if !config.is_issuer(issuer) => return true,
            Some(_) => {}
        }
    }
    let plain_is_newer = plain_claims["iat"].as_i64() > suffixed_claims["iat"].as_i64();
    let suffixed_has_expired = suffixed_claims["exp"]
        .as_i64()
        .is_some_and(|exp| exp <= now_ms() / 1_000);
    let plain_wins = match (plain.1 == Some("0"), suffixed.1 == Some("0")) {
        (false, false) => plain_is_newer,
        (false, true) => true,
        (true, false) => !config.production && suffixed_has_expired,
        (true, true) => false,
    };
    suffixed.1.is_some() && !plain_wins
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_suffix_is_that_of_the_published_example() {
        assert_eq!(
            super::suffix("pk_live_Y2xlcmsuZXhhbXBsZS5jb20k"),
            "naoXFJnI"
        );
    }
}
