//! Refuses a write whose target has changed since its sender looked, and says what changed.

use staffroom_model::moment::to_the_minute;
use staffroom_model::text::MASK;
use staffroom_model::{AppError, AppResult, ErrorCode, Fact, Facts, NO_VALUE};
use staffroom_platform::clock::Zone;
use staffroom_platform::config::Config;
use staffroom_platform::jobs::Timer;

use super::{Target, UserState};
use crate::masking::Mask;

/// What the sender saw. By default nothing, and then nothing is compared.
#[derive(Clone)]
pub struct Preconditions {
    pub seen: Facts,
    /// The zone of the times in a refusal.
    pub zone: Zone,
}

impl Default for Preconditions {
    fn default() -> Self {
        Self {
            seen: Facts::default(),
            zone: Zone::UTC,
        }
    }
}

impl Preconditions {
    pub(super) fn check(&self, config: &Config, target: Target) -> AppResult<()> {
        if self.seen == Facts::default() {
            return Ok(());
        }
        let present = match target {
            Target::BulkRun(run) => Facts::of_bulk_run(run),
            _ => target
                .state()
                .map(|state| facts(config, state))
                .unwrap_or_default(),
        };
        let has_changed = |&(fact, value): &(Fact, &str)| match self.seen.get(fact) {
            // The sender can only say what they were shown.
            Some(seen) if seen.contains(MASK) => seen != Mask::new(config).text(value),
            seen => seen.is_some_and(|seen| seen != value),
        };
        let Some((fact, value)) = present.iter().find(has_changed) else {
            return Ok(());
        };
        let change = self.describe(fact, value, &present);
        let message = format!("Nothing was done, because {change}. Look again before you decide.");
        Err(AppError::new(ErrorCode::Conflict, message))
    }

    fn describe(&self, fact: Fact, value: &str, present: &Facts) -> String {
        let time = |fact| {
            let unix_ms = present.get(fact)?.parse().ok()?;
            Some(to_the_minute(&self.zone.moment(unix_ms)))
        };
        let end = |fact| time(fact).map_or("with no end".to_owned(), |end| format!("until {end}"));
        match fact {
            Fact::Deletion => time(fact).map_or_else(
                || "their deletion has been cancelled meanwhile".to_owned(),
                |time| format!("their deletion has been scheduled meanwhile, for {time}"),
            ),
            Fact::Banned if value == "false" => "they have been unbanned meanwhile".to_owned(),
            Fact::Banned | Fact::BanEnd => {
                format!("they have been banned meanwhile, {}", end(Fact::BanEnd))
            }
            Fact::Staff if value == "true" => "they have become staff meanwhile".to_owned(),
            Fact::Role if value != NO_VALUE => format!("their role is now {value}"),
            Fact::Staff | Fact::Role => "their staff access has been revoked meanwhile".to_owned(),
            Fact::AccessEnd => format!("they now have access {}", end(fact)),
            Fact::Email => "their email address has changed meanwhile".to_owned(),
            Fact::BulkState => format!("the state of this bulk action is now “{value}”"),
            Fact::BulkUsers => format!("the number of users to act on is now {value}"),
        }
    }
}

/// The present facts about a user, the most important first. A refusal names the first that differs.
fn facts(
    config: &Config,
    UserState {
        user,
        timers,
        assignment,
    }: &UserState,
) -> Facts {
    let end = |timer: &Option<Timer>| {
        timer
            .as_ref()
            .filter(|_| user.banned)
            .map(|timer| timer.ends_at)
    };
    let facts = Facts::default()
        .with_optional(Fact::Deletion, end(&timers.deletion))
        .with(Fact::Banned, user.banned)
        .with_optional(Fact::BanEnd, end(&timers.ban))
        .with(Fact::Staff, user.flagged)
        .with_optional(Fact::Email, user.email());
    if user.flagged {
        facts.with_access(assignment.role(config), assignment.until)
    } else {
        facts.with(Fact::Role, NO_VALUE)
    }
}
