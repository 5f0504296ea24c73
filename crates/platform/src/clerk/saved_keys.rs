//! Keeps the signing keys in the database. A server that starts while Clerk is down needs them
//! to tell staff, who get an explanation, from outsiders.

use std::time::Duration;

use aws_lc_rs::hmac;
use serde::{Deserialize, Serialize};

use super::Client;
use crate::db::state::State;
use crate::db::{self, Db};

const RETRY_AFTER: Duration = Duration::from_secs(10);

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct SavedKeys {
    jwks: String,
    /// An HMAC of `jwks` under the secret key, so that database access is not enough to plant a
    /// key.
    hmac: String,
}

impl State for SavedKeys {
    const NAME: &'static str = "clerk_signing_keys";
}

impl Client {
    fn hmac_key(&self) -> hmac::Key {
        hmac::Key::new(hmac::HMAC_SHA256, self.config.secret_key.as_bytes())
    }

    pub async fn restore_signing_keys(&self, db: &Db) -> db::Result<()> {
        let saved: SavedKeys = db.state().await?;
        let tag = hex::decode(&saved.hmac).unwrap_or_default();
        if hmac::verify(&self.hmac_key(), saved.jwks.as_bytes(), &tag).is_ok() {
            self.keys
                .restore(&serde_json::from_str(&saved.jwks).unwrap_or_default());
        }
        Ok(())
    }

    /// Saves each set that is fetched. Never returns.
    pub async fn keep_saving_signing_keys(&self, db: &Db) {
        let mut fetched = self.keys.fetched.subscribe();
        loop {
            let jwks = fetched.borrow_and_update().clone();
            if jwks.is_null() || self.save_keys(db, jwks.to_string()).await.is_ok() {
                // The sender lives as long as `self`.
                let _ = fetched.changed().await;
            } else {
                tokio::time::sleep(RETRY_AFTER).await;
            }
        }
    }

    async fn save_keys(&self, db: &Db, jwks: String) -> db::Result<()> {
        let hmac = hex::encode(hmac::sign(&self.hmac_key(), jwks.as_bytes()));
        let keys = SavedKeys { jwks, hmac };
        if db.state::<SavedKeys>().await? == keys {
            return Ok(());
        }
        let mut tx = db.write().await?;
        tx.update_state(|saved| *saved = keys).await?;
        tx.commit().await
    }
}
