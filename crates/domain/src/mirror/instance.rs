//! Ties a database to one Clerk instance. Under another's key, a sweep would replace every user.

use anyhow::bail;
use aws_lc_rs::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};
use staffroom_platform::clerk::Client;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db};
use staffroom_platform::sql;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Binding {
    instance: String,
    /// A hash of the secret key, which is random and long enough that the hash gives nothing away.
    key_hash: String,
}

impl State for Binding {
    const NAME: &'static str = "clerk_instance";
}

impl Binding {
    fn of(clerk: &Client) -> Self {
        Self {
            instance: clerk.config.instance.clone(),
            key_hash: hex::encode(digest(&SHA256, clerk.config.secret_key.as_bytes())),
        }
    }
}

/// Checks that the Clerk keys are for this database's instance. One of the two may change at a
/// time, as when the secret key is rotated or the instance moves to a new domain.
pub async fn check_instance(db: &Db, clerk: &Client) -> anyhow::Result<()> {
    let bound: Binding = db.state().await?;
    let own = Binding::of(clerk);
    if bound == own {
        return Ok(());
    }
    let is_new = bound == Binding::default();
    if !is_new && bound.instance != own.instance && bound.key_hash != own.key_hash {
        bail!(
            "this database belongs to the Clerk instance {}, but the keys are for {}. \
             Use that instance's keys, or point DATABASE_URL at a new database",
            bound.instance,
            own.instance
        );
    }
    match clerk.keys_belong_together().await {
        Ok(true) => Ok(()),
        Ok(false) => bail!(
            "CLERK_SECRET_KEY and CLERK_PUBLISHABLE_KEY belong to different Clerk instances. \
             Copy both from the same one"
        ),
        // An empty database has nothing to lose, and the server can wait for Clerk.
        Err(_) if is_new => Ok(()),
        Err(error) => bail!(
            "a Clerk key has changed since the last start, and it cannot be checked against \
             this database's instance, {}: {}",
            bound.instance,
            clerk.explain(&error)
        ),
    }
}

pub async fn bind_to_instance(db: &Db, clerk: &Client) -> anyhow::Result<()> {
    check_instance(db, clerk).await?;
    let mut tx = db.write().await?;
    tx.update_state(|bound| *bound = Binding::of(clerk)).await?;
    Ok(tx.commit().await?)
}

/// Frees a database that holds no user, so that any instance's keys can be tried on it.
pub async fn unbind_if_empty(db: &Db) -> db::Result<()> {
    let mut tx = db.write().await?;
    if !tx.finds(sql!("SELECT id FROM users LIMIT 1")).await? {
        tx.update_state(|bound| *bound = Binding::default()).await?;
    }
    tx.commit().await
}
