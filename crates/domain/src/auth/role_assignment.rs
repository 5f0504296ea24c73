//! A staff member's role, and when their access ends.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{Role, Topic};
use staffroom_platform::changes::{invalidate_access_cache, publish};
use staffroom_platform::clock::{now_ms, to_rfc3339};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Db, Row, Sql, Tx};
use staffroom_platform::jobs::{self, Kind};
use staffroom_platform::sql;

/// A staff member's role and the time when their access ends. The default value means the
/// configured default role, with no end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RoleAssignment {
    pub role: Option<Role>,
    pub until: Option<i64>,
}

impl RoleAssignment {
    pub async fn of(db: &Db, user_id: &str) -> db::Result<Self> {
        db.first(select(user_id))
            .await?
            .as_ref()
            .map_or(Ok(Self::default()), Self::from_row)
    }

    pub async fn within(tx: &mut Tx, user_id: &str) -> db::Result<Self> {
        tx.first(select(user_id))
            .await?
            .as_ref()
            .map_or(Ok(Self::default()), Self::from_row)
    }

    pub(crate) fn from_row(row: &Row) -> db::Result<Self> {
        let role: Option<String> = row.get("role")?;
        Ok(Self {
            // A role that this version does not know counts as the lowest.
            role: role.map(|name| Role::from_name(&name).unwrap_or(Role::Viewer)),
            until: row.get("expires_at")?,
        })
    }

    pub fn role(self, config: &Config) -> Role {
        self.role.unwrap_or(config.default_role)
    }

    pub fn has_ended(self) -> bool {
        self.until.is_some_and(|until| until <= now_ms())
    }

    /// Whether this gives a higher role than `current`, or lasts longer.
    pub fn exceeds(self, current: Self, config: &Config) -> bool {
        let end = |assignment: Self| assignment.until.unwrap_or(i64::MAX);
        self.role(config) > current.role(config) || end(self) > end(current)
    }

    /// The lower role and the sooner end of the two.
    pub(crate) fn capped_at(self, cap: Self, config: &Config) -> Self {
        Self {
            role: if cap.role(config) < self.role(config) {
                cap.role
            } else {
                self.role
            },
            until: self.until.into_iter().chain(cap.until).min(),
        }
    }

    /// The assignment to keep after a revoke, in case the flag is set again at Clerk. Its role is
    /// no higher than the old one or the default.
    pub(crate) fn after_revoke(self, config: &Config) -> Self {
        let role = self.role.map(|role| role.min(config.default_role));
        Self {
            // Admin caps nothing, so store no role. A default that is lowered later then applies.
            role: role.filter(|role| *role != Role::Admin),
            ..self
        }
    }

    /// The assignment as JSON, for the audit log.
    pub fn described(self, config: &Config) -> Value {
        json!({"role": self.role(config), "until": self.until.map(to_rfc3339)})
    }

    pub async fn save(self, tx: &mut Tx, user_id: &str) -> db::Result<()> {
        tx.execute(sql!("DELETE FROM staff_terms WHERE user_id = ?", user_id))
            .await?;
        if self != Self::default() {
            let insert = "INSERT INTO staff_terms (user_id, role, expires_at) VALUES (?, ?, ?)";
            tx.execute(sql!(insert, user_id, self.role.map(Role::name), self.until))
                .await?;
        }
        tx.execute(match self.until {
            Some(until) => jobs::schedule(Kind::EndAccess, user_id, until),
            None => jobs::cancel(Kind::EndAccess, user_id),
        })
        .await?;
        // Have the open approval requests checked, as this change may make some void.
        tx.execute(jobs::make_due(Kind::Request)).await?;
        invalidate_access_cache(tx).await?;
        publish(tx, Topic::Team, &[]).await?;
        publish(tx, Topic::Frame, &[user_id]).await
    }
}

fn select(user_id: &str) -> Sql {
    sql!(
        "SELECT role, expires_at FROM staff_terms WHERE user_id = ?",
        user_id
    )
}
