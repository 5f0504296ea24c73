//! How far the mirror can be trusted.

use serde::{Deserialize, Serialize};
use staffroom_model::{MirrorStatus, SweepProgress, Topic};
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{Zone, now_ms};
use staffroom_platform::config::Config;
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Tx};

use super::sweep::{Cursor, Range};

const MISSED_POLLS: u32 = 4;

/// The stored state of the mirror's syncing: progress, last successes and errors. Times are Unix
/// ms.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Health {
    pub filled: bool,
    pub sweep: Option<Progress>,
    pub last_sweep: Option<i64>,
    /// When the last poll that succeeded began.
    pub last_poll: Option<i64>,
    pub last_webhook: Option<i64>,
    pub poll_error: Option<String>,
    pub sweep_error: Option<String>,
    pub unreadable: u64,
}

/// How far a sweep has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
    pub(super) unreadable: u64,
    /// What is left to walk. Empty too before the sweep is planned.
    pub(super) ranges: Vec<Range>,
    /// How far an earlier version, which had no ranges, had come.
    pub(super) cursor: Option<Cursor>,
    pub(super) walked: bool,
}

impl State for Health {
    const NAME: &'static str = "mirror";
}

impl Health {
    pub fn is_stale(&self, config: &Config) -> bool {
        let older_than = |time: i64, limit: std::time::Duration| {
            u128::try_from(now_ms() - time).is_ok_and(|age| age > limit.as_millis())
        };
        let polls_lag = match self.last_poll {
            Some(time) => older_than(time, config.poll_interval * MISSED_POLLS),
            None => self.poll_error.is_some(),
        };
        let sweeps_lag = self.sweep_error.is_some()
            && self
                .last_sweep
                .is_none_or(|time| older_than(time, config.sweep_interval * 2));
        polls_lag || sweeps_lag
    }

    /// Saves a change to the health record, and publishes it to open pages.
    pub(super) async fn announce(tx: &mut Tx, change: impl FnOnce(&mut Self)) -> db::Result<()> {
        tx.update_state(change).await?;
        publish(tx, Topic::Mirror, &[]).await
    }

    pub fn status(self, config: &Config, zone: &Zone) -> MirrorStatus {
        let moment = |time: Option<i64>| time.map(|time| zone.moment(time));
        MirrorStatus {
            filled: self.filled,
            stale: self.is_stale(config),
            sweep: self.sweep.map(|sweep| SweepProgress {
                done: sweep.done.min(sweep.total),
                total: sweep.total,
            }),
            last_contact: moment(self.last_poll),
            last_sweep: moment(self.last_sweep),
            last_webhook: moment(self.last_webhook),
            last_error: self.poll_error.or(self.sweep_error),
            unreadable: self.unreadable,
        }
    }
}

pub async fn status(db: &Db, config: &Config, zone: &Zone) -> db::Result<MirrorStatus> {
    Ok(db.state::<Health>().await?.status(config, zone))
}
