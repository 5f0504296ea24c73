//! RSA keys and JWT signing. Making a key is slow, so all instances in a process share them.

use std::sync::OnceLock;

use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::{KeyPair, KeySize};
use aws_lc_rs::signature::{KeyPair as _, RSA_PKCS1_SHA256};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};

#[derive(Clone, Copy)]
pub struct Key(usize);

impl Key {
    /// A key that no instance ever publishes.
    pub const FOREIGN: Self = Self(2);

    /// The key in use after this many rotations. Two keys alternate; the key id is new each time.
    pub fn after_rotations(rotations: usize) -> Self {
        Self(rotations % 2)
    }

    fn pair(self) -> Option<&'static KeyPair> {
        static PAIRS: [OnceLock<Option<KeyPair>>; 3] = [const { OnceLock::new() }; 3];
        PAIRS[self.0]
            .get_or_init(|| KeyPair::generate(KeySize::Rsa2048).ok())
            .as_ref()
    }

    pub fn jwk(self, key_id: &str) -> Option<Value> {
        let public = self.pair()?.public_key();
        Some(json!({
            "use": "sig",
            "kty": "RSA",
            "kid": key_id,
            "alg": "RS256",
            "n": URL_SAFE_NO_PAD.encode(public.modulus().big_endian_without_leading_zero()),
            "e": URL_SAFE_NO_PAD.encode(public.exponent().big_endian_without_leading_zero()),
        }))
    }

    /// Signs with RS256 whatever the header says, so a test can send a lying header.
    pub fn sign_jwt(self, header: &Value, claims: &Value) -> String {
        let [header, claims] =
            [header, claims].map(|part| URL_SAFE_NO_PAD.encode(part.to_string()));
        let message = format!("{header}.{claims}");
        let signature = self.sign(message.as_bytes()).unwrap_or_default();
        format!("{message}.{}", URL_SAFE_NO_PAD.encode(signature))
    }

    fn sign(self, message: &[u8]) -> Option<Vec<u8>> {
        let pair = self.pair()?;
        let mut signature = vec![0; pair.public_modulus_len()];
        pair.sign(
            &RSA_PKCS1_SHA256,
            &SystemRandom::new(),
            message,
            &mut signature,
        )
        .ok()?;
        Some(signature)
    }
}
