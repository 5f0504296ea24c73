//! Fetches the instance's signing keys.

use std::sync::Arc;
use std::time::{Duration, Instant};

use jsonwebtoken::DecodingKey;

use super::key_cache::read_keys;
use super::{CallPriority, Client, Result};

/// The least time between fetches, so that made-up key ids cannot flood Clerk.
const REFETCH_GAP: Duration = Duration::from_secs(2);

impl Client {
    /// The key with this id, refetching the set if it is stale or lacks the id. If that fails the
    /// old set stays in use: a key only identifies a user, and the gate still asks Clerk.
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
            // Also set before the fetch, as a client that disconnects cancels this future.
            *last_attempt = Some(Instant::now());
            if self.load_signing_keys().await.is_err() {
                self.keys.fall_back_to_saved();
            }
            *last_attempt = Some(Instant::now());
        }
        self.keys.look_up(id).0
    }

    /// Fetches and caches the signing keys. Returns their ids.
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
