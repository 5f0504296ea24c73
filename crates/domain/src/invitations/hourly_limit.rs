//! Keeps within Clerk's hourly limits on invitations, on every replica and across restarts.
//!
//! It counts what Staffroom sends. The company's application shares the limits, and what that has
//! used shows only when Clerk refuses. Nothing is then sent for as long as Clerk asks.

use serde::{Deserialize, Serialize};
use staffroom_model::moment::MINUTE_MS;
use staffroom_model::text::counted;
use staffroom_model::{Allowance, AppError, AppResult, ErrorCode};
use staffroom_platform::clerk;
use staffroom_platform::clock::{HOUR_MS, Zone, now_ms};
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db, Tx};

/// Clerk counts a call a little later than we do, so ours is forgotten a little later too.
const WINDOW_MS: i64 = HOUR_MS + MINUTE_MS;

#[derive(Clone, Copy)]
pub enum HourlyLimit {
    /// Admissions from the waitlist count too, as Clerk does not say that they are exempt.
    Application,
    Organizations,
}

#[derive(Default, Serialize, Deserialize)]
struct Usage {
    application: Used,
    organizations: Used,
}

impl State for Usage {
    const NAME: &'static str = "invitation_limits";
}

#[derive(Default, Serialize, Deserialize)]
struct Used {
    /// When each invitation was sent, oldest first.
    sent: Vec<i64>,
    paused_until: i64,
}

impl HourlyLimit {
    fn per_hour(self) -> usize {
        match self {
            Self::Application => 100,
            Self::Organizations => 250,
        }
    }

    /// This limit's part of the usage, without what no longer counts.
    fn used(self, usage: &mut Usage) -> &mut Used {
        let used = match self {
            Self::Application => &mut usage.application,
            Self::Organizations => &mut usage.organizations,
        };
        used.sent.retain(|time| time + WINDOW_MS > now_ms());
        used
    }

    /// When one can next be sent with `spare` still left, unless that is now.
    fn next_turn_in(self, used: &Used, spare: usize) -> Option<i64> {
        let blocking = used.sent.iter().nth_back(self.per_hour() - spare - 1);
        let time = blocking
            .map_or(0, |time| time + WINDOW_MS)
            .max(used.paused_until);
        (time > now_ms()).then_some(time)
    }

    pub async fn next_turn(self, db: &Db, spare: usize) -> db::Result<Option<i64>> {
        Ok(self.next_turn_in(self.used(&mut db.state().await?), spare))
    }

    pub async fn allowance(self, db: &Db, zone: &Zone) -> db::Result<Allowance> {
        let mut usage = db.state().await?;
        let used = self.used(&mut usage);
        let renews = self.next_turn_in(used, 0);
        let left = if renews.is_some() {
            0
        } else {
            self.per_hour() - used.sent.len()
        };
        Ok(Allowance {
            per_hour: self.per_hour() as u64,
            left: left as u64,
            renews: renews.map(|time| zone.moment(time)),
        })
    }

    /// Counts one invitation, or refuses if none is left.
    pub async fn spend(self, tx: &mut Tx) -> AppResult<()> {
        if let Some(time) = self.next_turn_in(self.used(&mut tx.state().await?), 0) {
            return Err(used_up(time - now_ms()));
        }
        Ok(tx
            .update_state(|usage| self.used(usage).sent.push(now_ms()))
            .await?)
    }

    /// Passes on the result of sending one. If Clerk asked for a pause, that is remembered.
    pub async fn heed<T>(self, db: &Db, result: clerk::Result<T>) -> clerk::Result<T> {
        if let Err(clerk::Error::RateLimited { seconds }) = result {
            let pause = async {
                let mut tx = db.write().await?;
                let until = now_ms() + seconds as i64 * 1_000;
                tx.update_state(|usage| self.used(usage).paused_until = until)
                    .await?;
                super::announce(&mut tx).await?;
                tx.commit().await
            };
            if let Err(error) = pause.await {
                tracing::warn!(%error, "Clerk's pause on invitations could not be stored");
            }
        }
        result
    }
}

/// The error for staff from sending an invitation.
pub fn explain(error: clerk::Error) -> AppError {
    match error {
        clerk::Error::RateLimited { seconds } => used_up(seconds as i64 * 1_000),
        other => other.into(),
    }
}

fn used_up(wait_ms: i64) -> AppError {
    let wait = counted(
        wait_ms
            .unsigned_abs()
            .div_ceil(MINUTE_MS.unsigned_abs())
            .max(1),
        "minute",
    );
    let message = format!(
        "Clerk's hourly limit on invitations is used up, so nothing was sent. Try again in {wait}."
    );
    AppError::new(ErrorCode::RateLimited, message)
}
