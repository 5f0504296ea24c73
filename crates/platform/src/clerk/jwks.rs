//! Fetches the instance's signing keys.

use std::sync::Arc;
use std::time::{Duration, Instant};

use jsonwebtoken::DecodingKey;

use super::key_cache::read_keys;
use super::{CallPriority, Client, Result};

/// Made-up key ids cannot cause fetches more often than this.
const REFETCH_GAP: Duration = Duration::from_secs(2);

impl Client {
    /// An old set outlives a failed fetch: it only identifies, and admission still needs Clerk.
    pub(super) async fn signing_key(&self, id: &str) -> Option<Arc<DecodingKey>> {
        let mut last_attempt = match self.keys.look_up(id) {
            (Some(key), true) => return Some(key),
            (Some(key), false) => match self.keys.last_attempt.try_lock() {
                Ok(turn) => turn,
                Err(_) => return Some(key),
            },
            (None, _) => self.keys.last_attempt.lock().await,
        };
        if last_attempt.is_none_or(|at| at.elapsed() >= REFETCH_GAP) {
            // Also set beforehand, as a caller who hangs up ends this future early.
            *last_attempt = Some(Instant::now());
            if self.load_signing_keys().await.is_err() {
                self.keys.fall_back_to_saved();
            }
            *last_attempt = Some(Instant::now());
        }
        self.keys.look_up(id).0
    }

    /// Returns the keys' ids.
    pub async fn load_signing_keys(&self) -> Result<Vec<String>> {
        let body = self.get(CallPriority::Access, "/jwks", &[]).await?;
        let keys = read_keys(&body)?;
        let ids = keys.keys().cloned().collect();
        *self.keys.keys.lock() = (keys, Some(Instant::now()));
        self.keys.fetched.send_replace(body);
        Ok(ids)
    }

    /// Whether the secret key and the publishable key lead to the same signing key.
    pub async fn keys_belong_together(&self) -> Result<bool> {
        let ids = self.load_signing_keys().await?;
        let public = read_keys(&self.get_public_keys().await?)?;
        Ok(ids.iter().any(|id| public.contains_key(id)))
    }
}
