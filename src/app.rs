//! The parts of a running Staffroom.

use std::sync::Arc;

use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use crate::audit::Log;
use crate::audit::refusals::Refusals;
use crate::config::Config;
use crate::db::Db;
use crate::{access, clerk, mirror};

pub struct App {
    pub config: Config,
    pub db: Db,
    pub clerk: clerk::Client,
    pub audit: Log,
    pub refusals: Refusals,
    pub answers: access::Answers,
    pub own_intents: access::OwnIntents,
    pub mirror: mirror::Signals,
    /// The id of the latest change.
    pub change_head: watch::Sender<i64>,
    pub shutdown: CancellationToken,
    /// Work that must finish even if its caller hangs up, or the server is told to stop.
    pub unfinished: TaskTracker,
}

impl App {
    /// Opens and migrates the database, and makes sure that it belongs to this Clerk instance.
    pub async fn open(config: Config) -> anyhow::Result<Arc<Self>> {
        let db = Db::open(&config.database_url).await?;
        let clerk = clerk::Client::new(config.clerk.clone(), config.sync_share_percent)?;
        mirror::bind_to_instance(&db, &clerk).await?;
        clerk.restore_signing_keys(&db).await?;
        mirror::fill_facets(&db).await?;
        Ok(Arc::new(Self {
            audit: Log::start(db.clone()),
            refusals: Refusals::default(),
            answers: access::Answers::default(),
            own_intents: access::OwnIntents::default(),
            mirror: mirror::Signals::default(),
            change_head: watch::Sender::new(0),
            shutdown: CancellationToken::new(),
            unfinished: TaskTracker::new(),
            config,
            db,
            clerk,
        }))
    }

    /// Runs a task until it ends or the server stops.
    pub fn spawn<F>(self: &Arc<Self>, task: impl FnOnce(Arc<Self>) -> F)
    where
        F: Future<Output = ()> + Send + 'static,
    {
        tokio::spawn(
            self.shutdown
                .clone()
                .run_until_cancelled_owned(task(self.clone())),
        );
    }

    pub async fn flush_refusals(&self) {
        self.refusals.flush(&self.audit);
        self.audit.flush().await;
    }
}
