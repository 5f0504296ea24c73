//! The instance's signing keys, cached.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jsonwebtoken::DecodingKey;
use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::watch;

use super::{Error, Result};

const FRESH_FOR: Duration = Duration::from_secs(300);

type Keys = HashMap<String, Arc<DecodingKey>>;

#[derive(Default)]
pub struct KeyCache {
    pub(super) keys: Mutex<(Keys, Option<Instant>)>,
    /// When a fetch was last tried. It is locked during a fetch, so concurrent requests share one.
    pub(super) last_attempt: tokio::sync::Mutex<Option<Instant>>,
    /// The set as Clerk last sent it to this process; null until then.
    pub(super) fetched: watch::Sender<Value>,
    /// The set that an earlier run saved. It is used only once a fetch has failed.
    saved: Mutex<Keys>,
}

impl KeyCache {
    pub(super) fn restore(&self, body: &Value) {
        *self.saved.lock() = read_keys(body).unwrap_or_default();
    }

    pub(super) fn fall_back_to_saved(&self) {
        let (keys, fetched) = &mut *self.keys.lock();
        if fetched.is_none() {
            keys.clone_from(&self.saved.lock());
        }
    }

    /// The key, and whether the set is fresh.
    pub(super) fn look_up(&self, id: &str) -> (Option<Arc<DecodingKey>>, bool) {
        let (keys, fetched) = &*self.keys.lock();
        (
            keys.get(id).cloned(),
            fetched.is_some_and(|at| at.elapsed() < FRESH_FOR),
        )
    }
}

pub(super) fn read_keys(body: &Value) -> Result<Keys> {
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
