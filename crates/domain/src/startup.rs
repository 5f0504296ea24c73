//! Builds the state of a server or a command.

use std::sync::Arc;

use staffroom_platform::audit::Log;
use staffroom_platform::audit::refusals::Refusals;
use staffroom_platform::clerk;
use staffroom_platform::config::{Config, Oversight};
use staffroom_platform::db::Db;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::app::{AccessCache, AppState, OwnIntents, RecentRefreshes};
use crate::mirror;

impl AppState {
    /// [`Self::open_with`], with every oversight setting off.
    pub async fn open(config: Config) -> anyhow::Result<Arc<Self>> {
        Self::open_with(config, Oversight::default()).await
    }

    /// Opens and migrates the database, and makes sure that it belongs to this Clerk instance.
    pub async fn open_with(config: Config, oversight: Oversight) -> anyhow::Result<Arc<Self>> {
        let db = Db::open(&config.database_url).await?;
        let clerk = clerk::Client::new(config.clerk.clone(), config.sync_share_percent)?;
        mirror::bind_to_instance(&db, &clerk).await?;
        clerk.restore_signing_keys(&db).await?;
        mirror::fill_facets(&db).await?;
        Ok(Arc::new(Self {
            audit: Log::start(db.clone()),
            refusals: Refusals::default(),
            answers: AccessCache::with(oversight),
            own_intents: OwnIntents::default(),
            mirror: RecentRefreshes::default(),
            change_head: watch::Sender::new(0),
            shutdown: CancellationToken::new(),
            unfinished: TaskTracker::new(),
            config,
            db,
            clerk,
        }))
    }
}
