//! An alert as the body of a webhook or a Slack message.

use serde_json::{Value, json};
use staffroom_platform::clock::to_rfc3339;
use staffroom_platform::config::AlertFormat;

use super::Alert;

/// `origin` is the dashboard's, for the link.
pub(super) fn body(alert: &Alert, format: AlertFormat, origin: &str) -> Value {
    let url = format!("{origin}{}", alert.link());
    match format {
        AlertFormat::Json => json!({
            "type": alert.kind.name(),
            "timestamp": to_rfc3339(alert.time),
            "data": {
                "summary": alert.kind.label(),
                "actor_id": alert.actor_id,
                "target_id": alert.target_id,
                "entry": alert.seq,
                "url": url,
            },
        }),
        AlertFormat::Slack => {
            let line = |label, id: &Option<String>| {
                id.as_ref()
                    .map_or(String::new(), |id| format!("{label}: {id}\n"))
            };
            let text = format!(
                "Staffroom: {}.\n{}{}{url}",
                alert.kind.label(),
                line("By", &alert.actor_id),
                line("About", &alert.target_id),
            );
            // Slack reads `<!channel>` as a ping, and `&` as the start of an entity.
            let text = text
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;");
            json!({"text": text, "unfurl_links": false})
        }
    }
}
