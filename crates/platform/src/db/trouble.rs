//! Notices when storage refuses writes, and when it takes them again.

use std::time::{Duration, Instant};

use staffroom_model::DatabaseFault;

use super::{Db, Result};
use crate::sql;

/// The least time between trial writes, as anyone can ask whether the server is ready.
const TRIAL_GAP: Duration = Duration::from_secs(1);
/// The size of a trial write: more than the audit entry for a page view needs.
const TRIAL_BYTES: usize = 128 * 1024;

/// What an operator can do about an error that the database caused.
pub fn advice_for(error: &anyhow::Error) -> Option<&'static str> {
    match DatabaseFault::of(error.chain().find_map(|cause| cause.downcast_ref())?) {
        DatabaseFault::Full => Some("The database's disk is full. Free some space, then try again"),
        DatabaseFault::Unwritable => {
            Some("The database cannot be written. Check its disk, its quota and this user's rights")
        }
        DatabaseFault::Locked | DatabaseFault::Down => None,
    }
}

impl Db {
    /// Why storage refuses writes, if it does. A fault is reported from the first refused write
    /// until `trial` succeeds.
    pub async fn write_trouble(
        &self,
        trial: impl Future<Output = Result<()>>,
    ) -> Option<DatabaseFault> {
        let trouble = {
            let mut refused = self.refused.0.lock();
            let (trouble, tried) = refused.as_mut()?;
            if tried.elapsed() < TRIAL_GAP {
                return Some(*trouble);
            }
            *tried = Instant::now();
            *trouble
        };
        if trial.await.is_err() {
            return Some(trouble);
        }
        *self.refused.0.lock() = None;
        None
    }

    /// Tests writing by committing a large row and deleting it. A small one could fit in the last
    /// gap of a full disk.
    pub async fn try_writing(&self) -> Result<()> {
        // Random, so that PostgreSQL cannot compress it.
        let filler: String = std::iter::repeat_with(fastrand::alphanumeric)
            .take(TRIAL_BYTES)
            .collect();
        let insert = "INSERT INTO state (name, value) VALUES ('trial', ?)
                      ON CONFLICT (name) DO UPDATE SET value = excluded.value";
        self.execute(sql!(insert, filler)).await?;
        let delete = sql!("DELETE FROM state WHERE name = 'trial'");
        self.execute(delete).await.map(drop)
    }
}
