//! Ends a session at Clerk. Staffroom does so only for the person whose session it is.

use reqwest::Method;
use serde_json::Value;

use super::{CallPriority, Client, Error, Result};

const ENDED: [&str; 6] = [
    "abandoned",
    "ended",
    "expired",
    "removed",
    "replaced",
    "revoked",
];

fn has_ended(session: &Value) -> bool {
    session["status"]
        .as_str()
        .is_some_and(|status| ENDED.contains(&status))
}

impl Client {
    /// Revokes a session. Succeeds only if Clerk shows it as ended or gone, whoever ended it.
    pub async fn end_session(&self, priority: CallPriority, id: &str) -> Result<()> {
        if !id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return Err(Error::unreadable());
        }
        let path = format!("/sessions/{id}");
        let revoke = format!("{path}/revoke");
        let error = match self.mutate(priority, Method::POST, &revoke, None).await {
            Ok(session) if has_ended(&session) => return Ok(()),
            Ok(_) => Error::unreadable(),
            Err(Error::NotFound) => return Ok(()),
            Err(error @ (Error::Unreachable | Error::RateLimited { .. })) => return Err(error),
            Err(error) => error,
        };
        // The reply may have been lost, or Clerk may refuse to revoke what is already over.
        match self.get(priority, &path, &[]).await {
            Ok(session) if has_ended(&session) => Ok(()),
            _ => Err(error),
        }
    }
}
