//! Session and handshake tokens, and the keys published to verify them.

use std::sync::atomic::Ordering;

use serde_json::{Value, json};

use crate::FakeClerk;
use crate::clock::now_seconds;
use crate::keys::Key;

const SESSION_CATEGORY: &str = "cl_B7d4PD111AAA";

impl FakeClerk {
    /// A valid session token without `azp`. It reuses the user's session until that ends.
    pub fn token(&self, user_id: &str) -> String {
        self.token_with(user_id, Value::Null, Value::Null)
    }

    /// Like [`Self::token`], with claims and header fields overridden. A null removes its key.
    pub fn token_with(&self, user_id: &str, claims: Value, header: Value) -> String {
        let standard = self.claims(user_id, &self.standing_session(user_id));
        self.key().sign_jwt(
            &overridden(self.header(), header),
            &overridden(standard, claims),
        )
    }

    /// A token that names the published key but is signed with another.
    pub fn forged_token(&self, user_id: &str) -> String {
        let claims = self.claims(user_id, &self.standing_session(user_id));
        Key::FOREIGN.sign_jwt(&self.header(), &claims)
    }

    /// Signs with a new key from now on, and stops publishing the old one.
    pub fn rotate_key(&self) {
        self.0.rotations.fetch_add(1, Ordering::SeqCst);
    }

    pub(crate) fn browser_token(
        &self,
        user_id: &str,
        session_id: &str,
        origin: Option<&str>,
    ) -> String {
        let azp = origin.filter(|_| !self.quirks().tokens_without_azp);
        let claims = overridden(self.claims(user_id, session_id), json!({"azp": azp}));
        self.key().sign_jwt(&self.header(), &claims)
    }

    pub(crate) fn handshake_token(&self, directives: &[String]) -> String {
        self.key()
            .sign_jwt(&self.header(), &json!({"handshake": directives}))
    }

    pub(crate) fn jwks(&self) -> Value {
        json!({"keys": Vec::from_iter(self.key().jwk(&self.key_id()))})
    }

    fn key(&self) -> Key {
        Key::after_rotations(self.0.rotations.load(Ordering::SeqCst))
    }

    fn key_id(&self) -> String {
        format!("{}{}", self.0.id, self.0.rotations.load(Ordering::SeqCst))
    }

    fn header(&self) -> Value {
        json!({
            "alg": "RS256",
            "typ": "JWT",
            "kid": self.key_id(),
            "cat": SESSION_CATEGORY,
            "oiat": now_seconds(),
        })
    }

    fn claims(&self, user_id: &str, session_id: &str) -> Value {
        let now = now_seconds();
        json!({
            "iss": self.issuer(),
            "sub": user_id,
            "sid": session_id,
            "iat": now,
            "nbf": now - 10,
            "exp": now.saturating_add_unsigned(self.0.options.token_lifetime_seconds),
            "jti": format!("{:016x}", fastrand::u64(..)),
            "fva": self.factor_ages(user_id),
            "sts": self.session_status(user_id),
            "v": 2,
        })
    }
}

fn overridden(mut base: Value, overrides: Value) -> Value {
    if let (Some(base), Value::Object(overrides)) = (base.as_object_mut(), overrides) {
        for (key, value) in overrides {
            match value {
                Value::Null => base.remove(&key),
                value => base.insert(key, value),
            };
        }
    }
    base
}
