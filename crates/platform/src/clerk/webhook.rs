//! Checks and reads the webhooks that Svix sends for Clerk.

use aws_lc_rs::hmac;
use axum::http::HeaderMap;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use staffroom_model::text::is_user_id;

use super::{User, field, wire};

const TOLERANCE_SECONDS: u64 = 300;

/// What a webhook says happened.
pub enum Event {
    Changed(Box<User>),
    Deleted(String),
    /// The user with this id was created or updated, but the record cannot be read.
    Unclear(String),
    Other,
}

pub fn is_authentic(key: &[u8], headers: &HeaderMap, body: &[u8], now_seconds: i64) -> bool {
    Verifier::new(key, headers, now_seconds).is_some_and(|mut verifier| {
        verifier.update(body);
        verifier.verify()
    })
}

/// Checks a webhook's signature as its body arrives, so that the body need not be kept.
pub struct Verifier<'a> {
    /// The message's id, which is the same for each resend.
    pub id: &'a str,
    signatures: &'a str,
    signed: hmac::Context,
}

impl<'a> Verifier<'a> {
    /// Starts a check. Returns `None` when a header is missing or the timestamp is too far off.
    pub fn new(key: &[u8], headers: &'a HeaderMap, now_seconds: i64) -> Option<Self> {
        let header = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
        let id = header("svix-id")?;
        let timestamp = header("svix-timestamp")?;
        if timestamp.parse::<i64>().ok()?.abs_diff(now_seconds) > TOLERANCE_SECONDS {
            return None;
        }
        let mut signed = hmac::Context::with_key(&hmac::Key::new(hmac::HMAC_SHA256, key));
        for part in [id, ".", timestamp, "."] {
            signed.update(part.as_bytes());
        }
        Some(Self {
            id,
            signatures: header("svix-signature")?,
            signed,
        })
    }

    pub fn update(&mut self, piece: &[u8]) {
        self.signed.update(piece);
    }

    pub fn verify(self) -> bool {
        let expected = self.signed.sign();
        self.signatures
            .split(' ')
            .filter_map(|signature| STANDARD.decode(signature.strip_prefix("v1,")?).ok())
            .any(|signature| {
                aws_lc_rs::constant_time::verify_slices_are_equal(&signature, expected.as_ref())
                    .is_ok()
            })
    }
}

/// Parses a webhook's body. Returns `None` when it is not JSON.
pub fn read(body: &[u8]) -> Option<Event> {
    let envelope = wire::parse(body)?;
    let data = &envelope["data"];
    let id = field::text(&data["id"]).filter(|id| is_user_id(id));
    Some(match (envelope["type"].as_str(), id) {
        (Some("user.deleted"), Some(id)) => Event::Deleted(id),
        (Some("user.created" | "user.updated"), Some(id)) => match wire::user(data) {
            Some(user) => Event::Changed(Box::new(user)),
            None => Event::Unclear(id),
        },
        _ => Event::Other,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The vector in Svix's own tests.
    #[test]
    fn the_published_vector_verifies_only_unaltered_and_on_time() {
        let key = STANDARD.decode("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw").unwrap();
        let mut headers = HeaderMap::new();
        for (name, value) in [
            ("svix-id", "msg_p5jXN8AQM9LWM0D4loKWxJek"),
            ("svix-timestamp", "1614265330"),
            (
                "svix-signature",
                "v2,AAAA v1,AAAA v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            ),
        ] {
            headers.insert(name, value.parse().unwrap());
        }
        let body = br#"{"test": 2432232314}"#;
        let sent = 1_614_265_330;
        assert!(is_authentic(&key, &headers, body, sent + 300));
        assert!(!is_authentic(&key, &headers, body, sent + 301));
        assert!(!is_authentic(&key, &headers, body, sent - 301));
        assert!(!is_authentic(
            &key,
            &headers,
            br#"{"test": 2432232315}"#,
            sent
        ));
    }
}
