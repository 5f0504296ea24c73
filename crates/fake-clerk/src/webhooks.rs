//! Webhooks, signed and retried as Svix does.

use std::time::Duration;

use aws_lc_rs::hmac;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use url::Url;

use crate::FakeClerk;
use crate::clock::{now_ms, now_seconds};
use crate::loopback::loopback_url;
use crate::records::new_id;
use crate::state::Webhook;

const TIMEOUT: Duration = Duration::from_secs(15);
/// The start of Svix's schedule. Its later attempts come too late for any test or demo.
const RETRY_DELAYS: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(300)];

impl FakeClerk {
    /// Sets where webhooks go. `None`, or a URL that is not on loopback, turns deliveries off.
    pub fn send_webhooks_to(&self, url: Option<String>) {
        let mut outbox = self.0.outbox.lock();
        outbox.queue = url.as_deref().and_then(loopback_url).map(|url| {
            let (sender, receiver) = unbounded_channel();
            outbox
                .runtime
                .spawn(self.clone().deliver_all(url, receiver));
            sender
        });
    }

    /// Starts or stops holding events, which keeps them for [`Self::take_webhooks`] undelivered.
    pub fn hold_webhooks(&self, hold: bool) {
        self.0.outbox.lock().holding = hold;
    }

    /// The held events, oldest first, for a test to deliver late, twice or never.
    pub fn take_webhooks(&self) -> Vec<Webhook> {
        std::mem::take(&mut self.0.outbox.lock().held)
    }

    /// The value of the `svix-signature` header.
    pub fn sign_webhook(&self, id: &str, timestamp_seconds: i64, body: &str) -> String {
        signature(self.0.webhook_key.as_bytes(), id, timestamp_seconds, body)
    }

    pub(crate) fn announce(&self, event: &str, data: &Value) {
        let in_seconds = self.quirks().webhook_timestamp_in_seconds;
        let body = json!({
            "object": "event",
            "type": event,
            "data": data,
            "timestamp": if in_seconds { now_seconds() } else { now_ms() },
            "instance_id": self.0.id,
            "event_attributes": {"http_request": {"client_ip": "192.0.2.1", "user_agent": "fake-clerk"}},
        });
        let webhook = Webhook {
            id: new_id("msg"),
            body: body.to_string(),
        };
        let mut outbox = self.0.outbox.lock();
        if outbox.holding {
            outbox.held.push(webhook);
        } else if let Some(queue) = &outbox.queue {
            // Sending fails only once the runtime is shutting down.
            let _ = queue.send(webhook);
        }
    }

    async fn deliver_all(
        self,
        url: Url,
        mut queue: UnboundedReceiver<Webhook>,
    ) -> reqwest::Result<()> {
        let client = reqwest::Client::builder()
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .timeout(TIMEOUT)
            .build()?;
        while let Some(webhook) = queue.recv().await {
            if !self.deliver(&client, &url, &webhook).await {
                tokio::spawn(self.clone().retry(client.clone(), url.clone(), webhook));
            }
        }
        Ok(())
    }

    async fn retry(self, client: reqwest::Client, url: Url, webhook: Webhook) {
        for delay in RETRY_DELAYS {
            tokio::time::sleep(delay).await;
            if self.deliver(&client, &url, &webhook).await {
                return;
            }
        }
    }

    async fn deliver(&self, client: &reqwest::Client, url: &Url, webhook: &Webhook) -> bool {
        let timestamp = now_seconds();
        let request = client
            .post(url.clone())
            .header("content-type", "application/json")
            .header("svix-id", &webhook.id)
            .header("svix-timestamp", timestamp)
            .header(
                "svix-signature",
                self.sign_webhook(&webhook.id, timestamp, &webhook.body),
            )
            .body(webhook.body.clone());
        request
            .send()
            .await
            .is_ok_and(|response| response.status().is_success())
    }
}

fn signature(key: &[u8], id: &str, timestamp_seconds: i64, body: &str) -> String {
    let key = hmac::Key::new(hmac::HMAC_SHA256, key);
    let tag = hmac::sign(&key, format!("{id}.{timestamp_seconds}.{body}").as_bytes());
    format!("v1,{}", STANDARD.encode(tag))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signature_matches_the_vector_svix_publishes() {
        let key = STANDARD.decode("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw").unwrap();
        let body = r#"{"test": 2432232314}"#;
        assert_eq!(
            signature(&key, "msg_p5jXN8AQM9LWM0D4loKWxJek", 1_614_265_330, body),
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="
        );
    }
}
