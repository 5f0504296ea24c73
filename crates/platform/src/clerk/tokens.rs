//! Verifies Clerk's session tokens and handshake tokens.

use futures::future::BoxFuture;
use jsonwebtoken::{Algorithm, Header, Validation};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use super::Client;
use crate::clock::now_ms;

pub const SKEW_SECONDS: i64 = 5;
const FRESH_MINUTES: f64 = 10.0;
pub(super) const PENDING: &str = "session-pending";
pub(super) const FOREIGN_PARTY: &str = "token-invalid-authorized-parties";
/// The `cat` header of a session token. The same key signs template and machine tokens, which carry
/// other categories.
const SESSION_CATEGORY: &str = "cl_B7d4PD111AAA";

/// The claims of a session token.
#[derive(Clone, Debug, Deserialize)]
pub struct Claims {
    pub sub: String,
    pub iss: String,
    pub exp: i64,
    pub iat: Option<i64>,
    nbf: Option<i64>,
    sid: Option<String>,
    azp: Option<String>,
    sts: Option<String>,
    act: Option<IgnoredAny>,
    /// The minutes since the first and the second factor were checked; -1 for never.
    fva: Option<Box<Value>>,
    #[serde(rename = "staffDashboardAccess")]
    staff_claim: Option<Value>,
}

impl Claims {
    pub fn session_id(&self) -> &str {
        self.sid.as_deref().unwrap_or_default()
    }

    /// The ages of the first and second factor in minutes, for each that has been checked.
    fn factor_ages(&self) -> [Option<f64>; 2] {
        let ages = self
            .fva
            .as_deref()
            .and_then(|ages| <[f64; 2]>::deserialize(ages).ok());
        ages.map_or([None; 2], |ages| {
            ages.map(|age| (age >= 0.0).then_some(age))
        })
    }

    pub fn has_second_factor(&self) -> bool {
        self.factor_ages()[1].is_some()
    }

    /// Whether a factor was checked in the last ten minutes: the second, if the session has one.
    /// That is Clerk's `strict` level, but the age of the token itself counts too.
    pub fn has_fresh_factor(&self) -> bool {
        let [first, second] = self.factor_ages();
        let token_seconds = self
            .iat
            .map_or(0, |issued| (now_ms() / 1_000).saturating_sub(issued));
        let token_minutes = (token_seconds.max(0) / 60) as f64;
        second
            .or(first)
            .is_some_and(|age| age + token_minutes < FRESH_MINUTES)
    }

    pub fn is_impersonated(&self) -> bool {
        self.act.is_some()
    }

    /// Whether the token says that its user is not staff. The claim can only refuse access: Clerk's
    /// user record is what grants it.
    pub fn disclaims_staff(&self) -> bool {
        self.staff_claim
            .as_ref()
            .is_some_and(|claim| claim == false || claim == "false")
    }
}

/// Why a token was rejected.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenError {
    Expired,
    NotYetValid,
    IssuedInFuture,
    /// Anything that a new token for the same session would not mend.
    Invalid(&'static str),
}

/// A token's claims, unverified. Use them only to choose between cookies.
pub fn unverified(token: &str) -> Option<Value> {
    jsonwebtoken::dangerous::insecure_decode_claims(token).ok()
}

/// A token's header, if it is that of a session or handshake token.
pub fn session_header(token: &str) -> Option<Header> {
    let header = jsonwebtoken::decode_header(token).ok()?;
    let category = header.extras.inner().get("cat");
    let is_session = category.is_none_or(|category| category == SESSION_CATEGORY);
    (is_session && header.typ.as_deref().is_none_or(|typ| typ == "JWT")).then_some(header)
}

impl Client {
    /// Verifies a session token. If it names an authorised party (`azp`), that must be `origin`.
    pub fn verify_session<'a>(
        &'a self,
        token: &'a str,
        origin: &'a str,
    ) -> BoxFuture<'a, Result<Claims, TokenError>> {
        Box::pin(async move {
            let claims: Claims = self.signed_claims(token).await?;
            let now = now_ms() / 1_000;
            let is_ahead = |time: Option<i64>| time.is_some_and(|time| time > now + SKEW_SECONDS);
            Err(if !self.config.is_issuer(&claims.iss) {
                TokenError::Invalid("token-invalid-issuer")
            } else if claims.sid.as_deref().is_none_or(str::is_empty) {
                TokenError::Invalid("token-without-session")
            } else if claims
                .azp
                .as_deref()
                .is_some_and(|party| !party.is_empty() && party != origin)
            {
                TokenError::Invalid(FOREIGN_PARTY)
            } else if claims.exp <= now - SKEW_SECONDS {
                TokenError::Expired
            } else if is_ahead(claims.nbf) {
                TokenError::NotYetValid
            } else if is_ahead(claims.iat) {
                TokenError::IssuedInFuture
            } else if claims.sts.as_deref() == Some("pending") {
                TokenError::Invalid(PENDING)
            } else {
                return Ok(claims);
            })
        })
    }

    /// The `Set-Cookie` values in a handshake token.
    pub(super) async fn verify_handshake(&self, token: &str) -> Result<Vec<String>, TokenError> {
        #[derive(Deserialize)]
        struct Payload {
            handshake: Vec<String>,
        }
        Ok(self.signed_claims::<Payload>(token).await?.handshake)
    }

    /// Decodes a token, checking only its signature. The library's other checks cannot tell the
    /// kinds of [`TokenError`] apart.
    async fn signed_claims<T: DeserializeOwned>(&self, token: &str) -> Result<T, TokenError> {
        let header = session_header(token).filter(|header| header.alg == Algorithm::RS256);
        let key_id = header
            .and_then(|header| header.kid)
            .ok_or(TokenError::Invalid("token-invalid"))?;
        let key = self
            .signing_key(&key_id)
            .await
            .ok_or(TokenError::Invalid("token-unknown-key"))?;
        let mut validation = Validation::new(Algorithm::RS256);
        validation.required_spec_claims.clear();
        validation.validate_exp = false;
        validation.validate_aud = false;
        match jsonwebtoken::decode(token, &key, &validation) {
            Ok(token) => Ok(token.claims),
            Err(_) => Err(TokenError::Invalid("token-invalid-signature")),
        }
    }
}
