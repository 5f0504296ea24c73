//! The instance's signing keys, cached.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jsonwebtoken::DecodingKey;
use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::watch;

use super::{Client, Error, Lane, Result};

const FRESH_FOR: Duration = Duration::from_secs(300);
/// Made-up key ids cannot cause fetches more often than this.
const REFETCH_GAP: Duration = Duration::from_secs(2);

type Keys = HashMap<String, Arc<DecodingKey>>;

#[derive(Default)]
pub struct KeyCache {
    keys: Mutex<(Keys, Option<Instant>)>,
    /// Held through a fetch, so that requests which meet a new key together share one.
    last_attempt: tokio::sync::Mutex<Option<Instant>>,
    /// The set as Clerk last sent it to this process; null until then.
    pub(super) fetched: watch::Sender<Value>,
    /// The set from before this start. It is used only once a fetch has failed.
    saved: Mutex<Keys>,
}

impl KeyCache {
    pub(super) fn restore(&self, body: &Value) {
        *self.saved.lock() = read_keys(body).unwrap_or_default();
    }

    fn fall_back_to_saved(&self) {
        let (keys, fetched) = &mut *self.keys.lock();
        if fetched.is_none() {
            keys.clone_from(&self.saved.lock());
        }
    }

    /// The key, and whether the set is fresh.
    fn look_up(&self, id: &str) -> (Option<Arc<DecodingKey>>, bool) {
        let (keys, fetched) = &*self.keys.lock();
        (
            keys.get(id).cloned(),
            fetched.is_some_and(|at| at.elapsed() < FRESH_FOR),
        )
    }
}

fn read_keys(body: &Value) -> Result<Keys> {
    let key = |jwk: &Value| {
        let key = DecodingKey::from_rsa_components(jwk["n"].as_str()?, jwk["e"].as_str()?).ok()?;
        Some((jwk["kid"].as_str()?.to_owned(), Arc::new(key)))
    };
    let keys: Keys = body["keys"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(key)
        .collect();
    Some(keys)
        .filter(|keys| !keys.is_empty())
        .ok_or_else(Error::unreadable)
}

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
        let body = self.get(Lane::Access, "/jwks", &[]).await?;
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
