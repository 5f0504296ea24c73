//! The webhooks that wait to be sent.

use serde::Serialize;
use tokio::sync::mpsc::UnboundedSender;

/// One event, with the id that Svix would give its message.
#[derive(Clone, Debug, Serialize)]
pub struct Webhook {
    pub id: String,
    pub body: String,
}

pub struct Outbox {
    pub queue: Option<UnboundedSender<Webhook>>,
    pub holding: bool,
    pub held: Vec<Webhook>,
    /// Lets a caller on any thread start deliveries.
    pub runtime: tokio::runtime::Handle,
}

impl Default for Outbox {
    fn default() -> Self {
        Self {
            queue: None,
            holding: false,
            held: Vec::new(),
            runtime: tokio::runtime::Handle::current(),
        }
    }
}
