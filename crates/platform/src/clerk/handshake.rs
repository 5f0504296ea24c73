//! Authenticates a request from its bearer token or Clerk's cookies.
//!
//! When the cookies are missing or stale, a page load is redirected through Clerk's handshake,
//! which sends the browser back with fresh ones. Whether the user is staff is decided elsewhere.

use axum::http::header::{ACCEPT, AUTHORIZATION};
use axum::http::{HeaderMap, Method, Uri};
use cookie::Cookie;
use url::Url;

use super::cookies::{DEV_BROWSER, Jar, SESSION, SessionCookies};
use super::tokens::{Claims, FOREIGN_PARTY, PENDING, TokenError, session_header, unverified};
use super::{API_VERSION, Client, Error};

const HANDSHAKE: &str = "__clerk_handshake";
const NONCE: &str = "__clerk_handshake_nonce";
const REDIRECT_COUNT: &str = "__clerk_redirect_count";
const MOST_REDIRECTS: u32 = 3;
/// Clerk's own query parameters, which are removed from the URL that the browser returns to.
const PARAMETERS: [&str; 4] = [HANDSHAKE, NONCE, DEV_BROWSER, "__clerk_help"];

/// Who sent a request: a user, nobody (with the reason), or unknown until after a redirect.
pub enum Outcome {
    SignedIn(Claims),
    SignedOut(&'static str),
    Redirect(String),
}

pub struct Authentication {
    pub outcome: Outcome,
    /// `Set-Cookie` values to send, whatever the outcome.
    pub cookies: Vec<String>,
}

impl From<Outcome> for Authentication {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            cookies: Vec::new(),
        }
    }
}

/// The parts of a request that authentication reads.
struct Arrival<'a> {
    clerk: &'a Client,
    origin: &'a str,
    uri: &'a Uri,
    jar: &'a Jar,
    session: SessionCookies<'a>,
    bearer: Option<&'a str>,
    is_navigation: bool,
}

pub async fn authenticate(
    clerk: &Client,
    origin: &str,
    method: &Method,
    uri: &Uri,
    headers: &HeaderMap,
) -> Authentication {
    let header = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    let jar = Jar::from_headers(headers);
    let wants_document = match header("sec-fetch-dest") {
        Some(destination) => matches!(destination, "document" | "iframe"),
        None => header(ACCEPT.as_str()).is_some_and(|accept| accept.starts_with("text/html")),
    };
    let arrival = Arrival {
        session: SessionCookies::choose(&jar, &clerk.config),
        bearer: header(AUTHORIZATION.as_str()).and_then(|value| value.strip_prefix("Bearer ")),
        is_navigation: method == Method::GET && wants_document,
        jar: &jar,
        clerk,
        origin,
        uri,
    };
    match arrival.bearer {
        Some(token) => arrival.check_token(token).await,
        None => match arrival.resolve_handshake().await {
            Some(resolved) => resolved,
            None => arrival.check_cookies().await,
        },
    }
}

impl Arrival<'_> {
    fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = form_urlencoded::parse(self.uri.query()?.as_bytes());
        let (_, value) = pairs.find(|(own, value)| own == name && !value.is_empty())?;
        Some(value.into_owned())
    }

    /// A value that the handshake returned: in the query in development, in a cookie in production.
    fn returned(&self, name: &str) -> Option<String> {
        self.parameter(name)
            .or_else(|| self.jar.get(name).map(str::to_owned))
    }

    /// The requested URL without Clerk's parameters. Its origin is the configured one, whatever the
    /// headers claim.
    fn clean_url(&self) -> String {
        let is_ours = |pair: &&str| {
            let name = pair.split('=').next().unwrap_or_default();
            !name.is_empty() && !PARAMETERS.contains(&name)
        };
        let query: Vec<&str> = self
            .uri
            .query()
            .unwrap_or_default()
            .split('&')
            .filter(is_ours)
            .collect();
        let mark = if query.is_empty() { "" } else { "?" };
        let path = self.uri.path().strip_prefix('/').unwrap_or_default();
        format!("{}/{path}{mark}{}", self.origin, query.join("&"))
    }

    async fn resolve_handshake(&self) -> Option<Authentication> {
        let production = self.clerk.config.production;
        let cookies = if let Some(nonce) = self.returned(NONCE) {
            match self.clerk.redeem_nonce(&nonce).await {
                Ok(cookies) => cookies,
                // Anyone can use up the rate budget for nonces, so ask for a handshake token, which
                // needs no call to Clerk.
                Err(Error::RateLimited { .. }) if self.returned(HANDSHAKE).is_none() => {
                    return Some(self.without_nonce("token").await);
                }
                Err(_) => match self.returned(HANDSHAKE) {
                    Some(token) => self.clerk.verify_handshake(&token).await.ok()?,
                    None => return Some(self.without_nonce("nonce").await),
                },
            }
        } else {
            match self
                .clerk
                .verify_handshake(&self.returned(HANDSHAKE)?)
                .await
            {
                Ok(cookies) => cookies,
                // The handshake cookie may belong to another application on the same domain.
                Err(_) if production => return None,
                Err(_) => return Some(Outcome::SignedOut("handshake-invalid").into()),
            }
        };
        let session = cookies
            .iter()
            .filter_map(|directive| Cookie::parse(directive.as_str()).ok())
            .rfind(|cookie| cookie.name().starts_with(SESSION))
            .map(|cookie| cookie.value().to_owned());
        let outcome = match session.filter(|token| !token.is_empty()) {
            _ if !production && self.is_navigation => Outcome::Redirect(self.clean_url()),
            None => Outcome::SignedOut("session-token-missing"),
            Some(token) => match self.clerk.verify_session(&token, self.origin).await {
                Ok(claims) => Outcome::SignedIn(claims),
                Err(TokenError::Invalid(PENDING)) => Outcome::SignedOut(PENDING),
                // Drop the handshake's cookies, which could replace good ones with, say, a sibling
                // application's token.
                Err(_) => return None,
            },
        };
        Some(Authentication { outcome, cookies })
    }

    /// Falls back on the session cookie, which a spent or unredeemable nonce must not lock out.
    /// Failing that, a `format` of `token` starts another handshake.
    async fn without_nonce(&self, format: &str) -> Authentication {
        if let Some(token) = self.session.token
            && let Ok(claims) = self.clerk.verify_session(token, self.origin).await
            && (1..=claims.iat.unwrap_or(0)).contains(&self.session.client_uat)
        {
            return Outcome::SignedIn(claims).into();
        }
        match format {
            "token" => self.redirect("session-token-missing", format),
            _ => Outcome::SignedOut("session-token-missing").into(),
        }
    }

    async fn check_cookies(&self) -> Authentication {
        if !self.clerk.config.production {
            if self.parameter(DEV_BROWSER).is_some() {
                return self.handshake("dev-browser-sync");
            }
            if self.session.dev_browser.is_none() {
                return self.handshake("dev-browser-missing");
            }
        }
        let token = match (self.session.token, self.session.client_uat > 0) {
            (None, false) => return Outcome::SignedOut("session-token-and-uat-missing").into(),
            (Some(_), false) => return self.handshake("session-token-but-no-client-uat"),
            (None, true) => return self.handshake("client-uat-but-no-session-token"),
            (Some(token), true) => token,
        };
        let Some(claims) = session_header(token).and(unverified(token)) else {
            return Outcome::SignedOut("token-invalid").into();
        };
        if claims["iat"]
            .as_i64()
            .is_some_and(|iat| iat < self.session.client_uat)
        {
            return self.handshake("session-token-iat-before-client-uat");
        }
        let verdict = self.check_token(token).await;
        // These two tokens are refused, but a handshake may yield a better one.
        match verdict.outcome {
            Outcome::SignedOut(FOREIGN_PARTY) if self.shares_cookies_with(&claims["azp"]) => {
                self.handshake(FOREIGN_PARTY)
            }
            // In development each handshake ends back here, and one is enough.
            Outcome::SignedOut(PENDING)
                if self.clerk.config.production || self.redirect_count() == 0 =>
            {
                self.handshake(PENDING)
            }
            _ => verdict,
        }
    }

    /// Whether the origin `party` is on our host. Cookies ignore the port, so an application there
    /// overwrites ours.
    fn shares_cookies_with(&self, party: &serde_json::Value) -> bool {
        let host = |origin: &str| Some(Url::parse(origin).ok()?.host_str()?.to_owned());
        party
            .as_str()
            .and_then(host)
            .is_some_and(|theirs| Some(theirs) == host(self.origin))
    }

    fn redirect_count(&self) -> u32 {
        let count = self.jar.get(REDIRECT_COUNT);
        count.and_then(|count| count.parse().ok()).unwrap_or(0)
    }

    async fn check_token(&self, token: &str) -> Authentication {
        match self.clerk.verify_session(token, self.origin).await {
            Ok(claims) => Outcome::SignedIn(claims).into(),
            Err(TokenError::Invalid(reason)) => Outcome::SignedOut(reason).into(),
            Err(flaw) => self.handshake(reason(flaw)),
        }
    }

    fn handshake(&self, reason: &'static str) -> Authentication {
        self.redirect(reason, "nonce")
    }

    fn redirect(&self, reason: &'static str, format: &str) -> Authentication {
        let count = self.redirect_count();
        if !self.is_navigation || count >= MOST_REDIRECTS {
            return Outcome::SignedOut(reason).into();
        }
        let token = self.session.token.or(self.bearer);
        let mut query = form_urlencoded::Serializer::new(String::new());
        query
            .append_pair("redirect_url", &self.clean_url())
            .append_pair("__clerk_api_version", API_VERSION)
            .append_pair("suffixed_cookies", &self.session.suffixed.to_string())
            .append_pair("__clerk_hs_reason", reason)
            .append_pair("format", format)
            .extend_pairs(token.map(|token| (SESSION, token)));
        if !self.clerk.config.production {
            let known = self.session.dev_browser.map(str::to_owned);
            query.extend_pairs(
                self.parameter(DEV_BROWSER)
                    .or(known)
                    .map(|token| (DEV_BROWSER, token)),
            );
        }
        let frontend = &self.clerk.config.frontend_url;
        Authentication {
            outcome: Outcome::Redirect(format!(
                "{frontend}/v1/client/handshake?{}",
                query.finish()
            )),
            cookies: vec![format!(
                "{REDIRECT_COUNT}={}; SameSite=Lax; HttpOnly; Max-Age=2",
                count + 1
            )],
        }
    }
}

/// The handshake reason for a flaw, as Clerk's SDK spells it.
fn reason(flaw: TokenError) -> &'static str {
    match flaw {
        TokenError::Expired => "session-token-expired-refresh-non-eligible-no-refresh-cookie",
        TokenError::NotYetValid => "session-token-nbf",
        TokenError::IssuedInFuture => "session-token-iat-in-the-future",
        TokenError::Invalid(reason) => reason,
    }
}
