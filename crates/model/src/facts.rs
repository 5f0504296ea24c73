//! Preconditions for writes: what a dialog showed of its target. A write that carries them runs
//! only if they still hold.

use serde::{Deserialize, Serialize};

use super::{BulkRun, Countdown, Member, Role, UserDetail};

/// The value of a fact that has none, such as the end of a permanent ban.
pub const NO_VALUE: &str = "none";

super::choices! {
    /// One precondition of a write, named after its form field. Times are Unix milliseconds.
    Fact {
        Deletion = "if_deletion_at", "When they are to be deleted";
        Banned = "if_banned", "Whether they are banned";
        BanEnd = "if_ban_ends", "When their ban ends";
        Staff = "if_staff", "Whether they hold staff access";
        Role = "if_role", "Their role";
        AccessEnd = "if_access_ends", "When their access ends";
        Email = "if_email", "Their main email address";
        BulkState = "if_bulk_state", "The state of a bulk action";
        BulkUsers = "if_bulk_users", "How many users starting it would act on";
    }
}

/// The preconditions of one write, each with its expected value. Stored as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Facts(Vec<(Fact, String)>);

impl Facts {
    pub fn with(mut self, fact: Fact, value: impl ToString) -> Self {
        self.0.push((fact, value.to_string()));
        self
    }

    pub fn with_optional(self, fact: Fact, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.with(fact, value),
            None => self.with(fact, NO_VALUE),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Fact, &str)> {
        self.0.iter().map(|(fact, value)| (*fact, value.as_str()))
    }

    pub fn get(&self, wanted: Fact) -> Option<&str> {
        self.iter()
            .find_map(|(fact, value)| (fact == wanted).then_some(value))
    }

    pub fn of_user(user: &UserDetail) -> Self {
        let end = |timer: &Option<Countdown>| timer.as_ref().map(|timer| timer.ends.unix_ms);
        Self::default()
            .with_optional(Fact::Deletion, end(&user.deletion_timer))
            .with(Fact::Banned, user.row.banned)
            .with_optional(Fact::BanEnd, end(&user.ban_timer))
            .with(Fact::Staff, user.flagged)
            .with_optional(Fact::Email, user.row.person.email.as_ref())
    }

    pub fn of_member(member: &Member) -> Self {
        let end = member.access_ends.as_ref().map(|end| end.unix_ms);
        Self::default().with_access(member.role, end)
    }

    pub fn with_access(self, role: Role, end: Option<i64>) -> Self {
        self.with(Fact::Role, role.name())
            .with_optional(Fact::AccessEnd, end)
    }

    /// The facts of a bulk run. The user count is left out while it runs, as it keeps falling.
    pub fn of_bulk_run(run: &BulkRun) -> Self {
        let facts = Self::default().with(Fact::BulkState, run.state.name());
        if run.state == super::RunState::Running {
            return facts;
        }
        facts.with(Fact::BulkUsers, run.to_do())
    }
}
