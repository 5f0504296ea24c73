//! Posts a message to the operator's alert endpoint, signed as Standard Webhooks specifies.

use std::time::Duration;

use anyhow::{anyhow, ensure};
use aws_lc_rs::hmac;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use reqwest::header::CONTENT_TYPE;
use serde_json::Value;

use crate::clerk::network;
use crate::clock::now_ms;
use crate::config::{AlertEndpoint, is_loopback};

const TIMEOUT: Duration = Duration::from_secs(10);

pub struct AlertSender {
    endpoint: AlertEndpoint,
    http: reqwest::Client,
}

impl AlertSender {
    pub fn new(endpoint: &AlertEndpoint) -> anyhow::Result<Self> {
        let builder = reqwest::Client::builder()
            .user_agent(concat!("staffroom/", env!("CARGO_PKG_VERSION")))
            .redirect(reqwest::redirect::Policy::none())
            .timeout(TIMEOUT);
        let mut builder = network::apply(builder)?;
        if is_loopback(&endpoint.url) {
            builder = builder.no_proxy();
        }
        Ok(Self {
            endpoint: endpoint.clone(),
            http: builder.build()?,
        })
    }

    /// `id` is the same for each try, so that the receiver can drop repeats. No error holds the
    /// endpoint's address or its answer, as either may be a secret.
    pub async fn send(&self, id: &str, message: &Value) -> anyhow::Result<()> {
        let body = message.to_string();
        let timestamp = now_ms() / 1_000;
        let mut request = (self.http.post(self.endpoint.url.clone()))
            .header(CONTENT_TYPE, "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp);
        if let Some(key) = &self.endpoint.key {
            request = request.header("webhook-signature", signature(key, id, timestamp, &body));
        }
        let response = (request.body(body).send().await)
            .map_err(|error| anyhow!("the endpoint did not answer ({})", network::cause(&error)))?;
        let status = response.status();
        ensure!(status.is_success(), "the endpoint answered {status}");
        Ok(())
    }
}

fn signature(key: &[u8], id: &str, timestamp: i64, body: &str) -> String {
    let key = hmac::Key::new(hmac::HMAC_SHA256, key);
    let tag = hmac::sign(&key, format!("{id}.{timestamp}.{body}").as_bytes());
    format!("v1,{}", STANDARD.encode(tag))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_signature_is_that_of_the_published_vector() {
        let key = STANDARD.decode("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw").unwrap();
        let id = "msg_p5jXN8AQM9LWM0D4loKWxJek";
        assert_eq!(
            signature(&key, id, 1_614_265_330, r#"{"test": 2432232314}"#),
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="
        );
    }
}
