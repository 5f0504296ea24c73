//! Follows the audit log and the system's health, and raises alerts.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_model::text::is_user_id;
use staffroom_model::{Action, ActionKind, AlertKind, ErrorCode, Outcome, Role, Topic};
use staffroom_platform::audit::{IntegrityState, Record, activity, history};
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{HOUR_MS, now_ms};
use staffroom_platform::db::state::State;
use staffroom_platform::db::{self, Db};

use super::Alert;
use crate::app::AppState;
use crate::auth::Refusal;
use crate::mirror::Health;

const PAUSE: Duration = Duration::from_millis(500);
const ENTRIES_AT_ONCE: i64 = 1_000;

/// How many of each by one person within an hour raise an alert.
const MANY_OPENED: usize = 60;
const MANY_REVEALED: usize = 15;
const MANY_REFUSALS: usize = 10;

/// The refusals that mean an attempt at something not allowed, as opposed to a slip.
const OVERREACH: [ErrorCode; 6] = [
    ErrorCode::Forbidden,
    ErrorCode::SelfAction,
    ErrorCode::TargetIsStaff,
    ErrorCode::ApprovalRequired,
    ErrorCode::OverCap,
    ErrorCode::ForeignOrigin,
];

/// How far the watch has come. It is saved with each alert, so a restart neither loses nor repeats one.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Watched {
    seq: i64,
    damaged_entry: Option<i64>,
    is_mirror_stale: bool,
}

impl State for Watched {
    const NAME: &'static str = "alerts_watched";
}

struct Watch {
    saved: Watched,
    /// The last entry read. It starts an hour back, to refill `recent`.
    position: i64,
    /// For each kind of alert and each person, the things counted and when each last happened.
    recent: HashMap<(AlertKind, String), HashMap<String, i64>>,
    started: Instant,
}

/// Never returns.
pub async fn keep_watching(app: &AppState) {
    loop {
        if let Err(error) = watch(app).await {
            tracing::warn!(%error, "alerts cannot be raised just now");
        }
        tokio::time::sleep(PAUSE * 10).await;
    }
}

async fn watch(app: &AppState) -> db::Result<()> {
    let saved: Watched = app.db.state().await?;
    let an_hour_back = activity::last_seq_before(&app.db, now_ms() - HOUR_MS).await?;
    let mut watch = Watch {
        saved,
        position: saved.seq.min(an_hour_back),
        recent: HashMap::new(),
        started: Instant::now(),
    };
    loop {
        if !watch.step(app).await? {
            tokio::time::sleep(PAUSE).await;
        }
    }
}

impl Watch {
    /// Returns whether more entries are waiting.
    async fn step(&mut self, app: &AppState) -> db::Result<bool> {
        let mut alerts = Vec::new();
        // Its error waits, as a log that cannot be read must not keep its damage from being told.
        let has_more = self.read_entries(&app.db, &mut alerts).await;
        let health = self.check_health(app, &mut alerts).await?;
        let watched = Watched {
            seq: self.position.max(self.saved.seq),
            ..health
        };
        if !alerts.is_empty()
            || health != self.saved
            || watched.seq.saturating_sub(self.saved.seq) >= ENTRIES_AT_ONCE
        {
            save(app, watched, &alerts).await?;
            self.saved = watched;
        }
        has_more
    }

    async fn read_entries(&mut self, db: &Db, alerts: &mut Vec<Alert>) -> db::Result<bool> {
        let records = activity::bare_records_after(db, self.position, ENTRIES_AT_ONCE).await?;
        for record in &records {
            let excess = self.count(record);
            if record.seq > self.saved.seq {
                alerts.extend(event(db, record).await?);
                alerts.extend(excess);
            }
            self.position = record.seq;
        }
        Ok(records.len() as i64 == ENTRIES_AT_ONCE)
    }

    /// Counts an entry against its actor, and returns an alert if that makes too many in an hour.
    fn count(&mut self, record: &Record) -> Option<Alert> {
        let (kind, limit, thing) = countable(record)?;
        let actor = record.actor_id.clone()?;
        let things = self.recent.entry((kind, actor.clone())).or_default();
        things.retain(|_, time| *time > record.time.saturating_sub(HOUR_MS));
        things.insert(thing, record.time);
        if things.len() < limit {
            return None;
        }
        things.clear();
        let alert = Alert::new(kind, format!("{actor}:{}", record.time / HOUR_MS)).about(record);
        Some(Alert {
            target_id: None,
            ..alert
        })
    }

    /// Adds an alert for each fault that is new, and returns the state to compare with next time.
    async fn check_health(&self, app: &AppState, alerts: &mut Vec<Alert>) -> db::Result<Watched> {
        let mut health = self.saved;
        health.damaged_entry = app
            .db
            .state::<IntegrityState>()
            .await?
            .damage
            .map(|(seq, _)| seq);
        // After a stop, the mirror looks stale until its first poll.
        if self.started.elapsed() > app.config.poll_interval * 2 {
            health.is_mirror_stale = app.db.state::<Health>().await?.is_stale(&app.config);
        }
        if let Some(seq) = health
            .damaged_entry
            .filter(|seq| Some(*seq) != self.saved.damaged_entry)
        {
            alerts.push(Alert {
                seq: Some(seq),
                ..Alert::new(AlertKind::BrokenChain, now_ms())
            });
        }
        if health.is_mirror_stale && !self.saved.is_mirror_stale {
            alerts.push(Alert::new(AlertKind::StaleMirror, now_ms()));
        }
        Ok(health)
    }
}

async fn save(app: &AppState, watched: Watched, alerts: &[Alert]) -> db::Result<()> {
    let mut tx = app.db.write().await?;
    for alert in alerts {
        tx.execute(alert.insert(app.oversight().alert_endpoint.is_some()))
            .await?;
    }
    if !alerts.is_empty() {
        publish(&mut tx, Topic::Frame, &[]).await?;
    }
    tx.update_state(|saved| *saved = watched).await?;
    tx.commit().await
}

/// The alert that too many entries like this one raise, how many that takes, and what is counted.
fn countable(record: &Record) -> Option<(AlertKind, usize, String)> {
    if record.outcome == Outcome::Denied.name() {
        let code = record.code.as_deref()?;
        let of_staff = [Refusal::ENDED.code, Refusal::NO_SECOND_FACTOR.code];
        let counts = of_staff.contains(&code) || OVERREACH.iter().any(|one| one.name() == code);
        return counts.then(|| {
            (
                AlertKind::ManyRefusals,
                MANY_REFUSALS,
                record.seq.to_string(),
            )
        });
    }
    let user_id = record.target_id.clone().filter(|id| is_user_id(id))?;
    match success(record)? {
        Action::RevealUser => Some((AlertKind::ManyRevealed, MANY_REVEALED, user_id)),
        action if action.kind() == ActionKind::Read => {
            Some((AlertKind::ManyOpened, MANY_OPENED, user_id))
        }
        _ => None,
    }
}

fn success(record: &Record) -> Option<Action> {
    Action::from_name(&record.action).filter(|_| record.outcome == Outcome::Success.name())
}

/// The alert that this entry raises by itself.
async fn event(db: &Db, record: &Record) -> db::Result<Option<Alert>> {
    let kind = match success(record) {
        Some(Action::GrantStaffAccess) => AlertKind::AccessGranted,
        Some(Action::OutsideGrant) => AlertKind::FlagSetAtClerk,
        Some(Action::ChangeRole) if is_raise(&history::find(db, record.seq).await?) => {
            AlertKind::AccessRaised
        }
        Some(Action::RequestApproval) => AlertKind::RequestWaiting,
        Some(Action::ExportUsers | Action::ExportUser | Action::ExportAuditLog) => {
            AlertKind::Export
        }
        _ => return Ok(None),
    };
    // An export that ends early has a second entry in the same request.
    let request = record
        .request_id
        .clone()
        .filter(|_| kind == AlertKind::Export);
    Ok(Some(
        Alert::new(kind, request.unwrap_or(record.seq.to_string())).about(record),
    ))
}

/// Whether a change gave a higher role or a later end. One that cannot be read counts as a raise.
fn is_raise(record: &Record) -> bool {
    let details = Value::Object(record.details());
    let terms = |side: &str| {
        let role = Role::from_name(details[side]["role"].as_str()?)?;
        // RFC 3339 times in UTC sort as text, and before any letter.
        Some((role, details[side]["until"].as_str().unwrap_or("never")))
    };
    terms("before")
        .zip(terms("after"))
        .is_none_or(|(old, new)| new.0 > old.0 || new.1 > old.1)
}
