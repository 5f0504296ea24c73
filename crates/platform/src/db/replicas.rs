//! Coordinates servers that share a PostgreSQL database: change notifications and leader election.
//! A SQLite database has only one server.

use std::future::pending;
use std::time::Duration;

use sqlx::postgres::PgListener;
use sqlx::{Connection, PgConnection, PgPool};
use tokio::time::{sleep, timeout};

use super::{Db, Engine, Result};

/// How soon SQLite's server notices what the command line commits.
const SQLITE_POLL: Duration = Duration::from_millis(200);
const RETRY: Duration = Duration::from_secs(1);
/// How long a leader waits to confirm its lock before it stops. The database waits longer, then
/// drops a silent leader's connection and with it the lock.
const HEARTBEAT_PATIENCE: Duration = Duration::from_secs(5);
const SILENT_LEADER: &str = "SET idle_session_timeout = '15s'";
/// Tries to take the leader lock. The key is arbitrary, but must differ from the write lock's.
const TRY_TO_LEAD: &str = "SELECT pg_try_advisory_lock(32497601347613294)";

impl Db {
    pub fn can_have_replicas(&self) -> bool {
        matches!(self.engine, Engine::Postgres { .. })
    }

    /// Makes [`Self::next_commit`] resolve for other processes' changes too. Never returns.
    pub async fn hear_other_processes(&self) {
        loop {
            match &self.engine {
                Engine::Sqlite { .. } => sleep(SQLITE_POLL).await,
                Engine::Postgres { read, .. } => {
                    let _ = self.listen(&read.pool).await;
                    sleep(RETRY).await;
                }
            }
            self.committed.notify_one();
        }
    }

    async fn listen(&self, pool: &PgPool) -> Result<()> {
        let mut listener = PgListener::connect_with(pool).await?;
        listener.listen("staffroom_changes").await?;
        // The first round makes up for what was missed while nobody listened.
        loop {
            self.committed.notify_one();
            listener.try_recv().await?;
        }
    }

    /// Runs `work` on one server at a time, and on another if that one dies. Never returns.
    pub async fn as_leader<F: Future<Output = ()>>(&self, work: impl Fn() -> F) {
        let Engine::Postgres { read, .. } = &self.engine else {
            return work().await;
        };
        loop {
            if let Ok(mut connection) = acquire_leader_lock(&read.pool).await {
                tracing::info!("leading: this server runs the sweeps and timers");
                tokio::select! {
                    () = async { work().await; pending().await } => {}
                    () = until_lost(&mut connection) => tracing::warn!("lost the lead"),
                }
            }
            sleep(RETRY).await;
        }
    }
}

/// Waits for the leader lock. It lasts as long as the connection, so a crash frees it at once.
async fn acquire_leader_lock(pool: &PgPool) -> Result<PgConnection> {
    let mut connection = pool.acquire().await?.detach();
    sqlx::query(SILENT_LEADER).execute(&mut connection).await?;
    while !sqlx::query_scalar::<_, bool>(TRY_TO_LEAD)
        .fetch_one(&mut connection)
        .await?
    {
        sleep(RETRY).await;
    }
    Ok(connection)
}

async fn until_lost(connection: &mut PgConnection) {
    while let Ok(Ok(())) = timeout(HEARTBEAT_PATIENCE, connection.ping()).await {
        sleep(RETRY).await;
    }
}
