//! The stored approval request, and its changes of state.

use serde_json::json;
use staffroom_model::text::counted;
use staffroom_model::{
    Action, AppError, AppResult, ApprovalGroup, BulkAction, ErrorCode, Facts, RequestState, Topic,
    refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::changes::publish;
use staffroom_platform::clock::{HOUR_MS, Zone, now_ms};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Row, Sql, Tx};
use staffroom_platform::jobs::sponsors::QueuedWork;
use staffroom_platform::jobs::{self, Kind};
use staffroom_platform::sql;

use super::requested_action::{Baseline, RequestedAction};
use crate::auth::RoleAssignment;
use crate::bulk_runs;
use crate::policy::Target;

pub const SPONSOR_LAPSED: &str =
    "Someone who asked for it, approved it or is named in it has lost their access or their role.";

/// A guarded action that needs a second admin's approval, as stored in the `requests` table.
pub struct ApprovalRequest {
    pub id: i64,
    pub state: RequestState,
    pub effect: RequestedAction,
    pub basis: Option<Baseline>,
    pub target_id: Option<String>,
    pub reason: String,
    pub requester_id: String,
    pub requester_email: String,
    pub created_at: i64,
    pub expires_at: i64,
    pub decider_email: Option<String>,
    pub note: Option<String>,
}

/// A request before it is stored.
pub struct NewRequest<'a> {
    pub effect: RequestedAction,
    pub basis: Option<Baseline>,
    pub target_id: Option<&'a str>,
    pub reason: &'a str,
    pub requester_id: &'a str,
    pub requester_email: &'a str,
    pub note: Option<&'a str>,
}

impl NewRequest<'_> {
    pub async fn create(self, tx: &mut Tx, config: &Config) -> AppResult<ApprovalRequest> {
        let now = now_ms();
        let insert = sql!(
            "INSERT INTO requests (state, effect, basis, target_id, reason, requester_id,
             requester_email, note, created_at, expires_at)
             VALUES ('pending', ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            json!(self.effect).to_string(),
            json!(self.basis).to_string(),
            self.target_id,
            self.reason,
            self.requester_id,
            self.requester_email,
            self.note,
            now,
            now + lifetime_ms(config),
        );
        let id = tx.number(insert).await?;
        let work = QueuedWork::request(id);
        tx.execute(work.add_sponsor(self.requester_id, Some(self.effect.role())))
            .await?;
        if let (RequestedAction::Grant { .. } | RequestedAction::ChangeRole { .. }, Some(target)) =
            (&self.effect, self.target_id)
        {
            tx.execute(work.add_sponsor(target, None)).await?;
        }
        tx.execute(jobs::schedule(Kind::Request, &id.to_string(), now))
            .await?;
        publish(tx, Topic::Frame, &[]).await?;
        ApprovalRequest::within(tx, id).await
    }
}

pub fn lifetime_ms(config: &Config) -> i64 {
    i64::from(config.approval_hours) * HOUR_MS
}

impl ApprovalRequest {
    pub fn select(id: i64) -> Sql {
        sql!("SELECT * FROM requests WHERE id = ?", id)
    }

    pub async fn within(tx: &mut Tx, id: i64) -> AppResult<Self> {
        let missing = || AppError::new(ErrorCode::NotFound, "There is no such request.");
        Ok(Self::from_row(
            &tx.first(Self::select(id)).await?.ok_or_else(missing)?,
        )?)
    }

    pub fn from_row(row: &Row) -> db::Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            state: row.choice("state", RequestState::from_name)?,
            effect: row.json("effect")?,
            basis: row.json_or_default("basis")?,
            target_id: row.get("target_id")?,
            reason: row.get("reason")?,
            requester_id: row.get("requester_id")?,
            requester_email: row.get("requester_email")?,
            created_at: row.get("created_at")?,
            expires_at: row.get("expires_at")?,
            decider_email: row.get("decider_email")?,
            note: row.get("note")?,
        })
    }

    pub fn is_open(&self) -> bool {
        matches!(self.state, RequestState::Pending | RequestState::Approved)
    }

    pub fn has_expired(&self) -> bool {
        self.expires_at <= now_ms()
    }

    pub fn must_be_pending(&self) -> AppResult<()> {
        let decided = format!(
            "This request is no longer waiting: it is {}.",
            self.state.name()
        );
        refuse_if(
            self.state != RequestState::Pending,
            ErrorCode::Conflict,
            &decided,
        )?;
        refuse_if(
            self.has_expired(),
            ErrorCode::Conflict,
            "This request has expired.",
        )
    }

    /// Why the request can no longer be carried out, as far as the database alone can tell.
    pub async fn why_void(&self, tx: &mut Tx, config: &Config) -> AppResult<Option<&'static str>> {
        if self.work().has_lapsed(tx).await? {
            return Ok(Some(SPONSOR_LAPSED));
        }
        Ok(match (&self.effect, &self.basis) {
            (RequestedAction::ChangeRole { .. } | RequestedAction::Export { .. }, None) => Some(
                "It was made before an upgrade, without a record of what it covers. Ask again.",
            ),
            (_, Some(Baseline::Member(seen))) => {
                let assignment =
                    RoleAssignment::within(tx, self.target_id.as_deref().unwrap_or_default())
                        .await?;
                (member_facts(assignment, config) != *seen).then_some(
                    "Their role, or the end of their access, has changed since it was made.",
                )
            }
            _ => None,
        })
    }

    pub fn work(&self) -> QueuedWork {
        QueuedWork::request(self.id)
    }

    pub fn target(&self, config: &Config) -> Target<'_> {
        let needs_second_person = match self.effect {
            RequestedAction::ResumeBulk { action, .. } => {
                action == BulkAction::Ban && config.guarded.contains(&ApprovalGroup::BulkBan)
            }
            _ => true,
        };
        Target::Request {
            requester: &self.requester_id,
            about: self.target_id.as_deref(),
            needs_second_person,
        }
    }

    /// Says exactly what approval will do, for the approver and the audit log.
    pub fn describe(&self, zone: &Zone) -> String {
        let effect = self.effect.describe(zone);
        match self.basis {
            Some(Baseline::Users { rows, .. }) => format!("{effect} ({})", counted(rows, "user")),
            Some(Baseline::Entries { rows, .. }) => format!("{effect} ({})", counted(rows, "row")),
            Some(Baseline::Member(_)) | None => effect,
        }
    }

    pub fn entry(&self, action: Action) -> Entry {
        Entry::new(action)
            .user_or_organization(self.target_id.as_deref().unwrap_or_default())
            .detail("request", self.id)
            .detail("requester", self.requester_email.as_str())
            .detail("effect", self.describe(&Zone::UTC))
    }

    /// Changes the request's state, and schedules or cancels its job. Fails with a conflict if the
    /// state has changed since the request was read.
    pub async fn move_to(
        &self,
        tx: &mut Tx,
        state: RequestState,
        note: Option<&str>,
    ) -> AppResult<()> {
        let update = sql!(
            "UPDATE requests SET state = ?, note = COALESCE(?, note) WHERE id = ? AND state = ?",
            state.name(),
            note,
            self.id,
            self.state.name()
        );
        let lost_race = tx.execute(update).await? == 0;
        refuse_if(
            lost_race,
            ErrorCode::Conflict,
            "Someone else has just decided this request.",
        )?;
        let subject = self.id.to_string();
        if matches!(state, RequestState::Pending | RequestState::Approved) {
            tx.execute(jobs::schedule(Kind::Request, &subject, now_ms()))
                .await?;
        } else {
            tx.execute(jobs::cancel(Kind::Request, &subject)).await?;
            tx.execute(self.work().remove_sponsors()).await?;
            match self.effect {
                RequestedAction::BulkBan { run, .. } => bulk_runs::stop_waiting(tx, run).await?,
                RequestedAction::ResumeBulk { run, .. } => {
                    bulk_runs::cancel_if_waiting(tx, run).await?
                }
                _ => {}
            }
        }
        Ok(publish(tx, Topic::Frame, &[]).await?)
    }
}

/// A member's role and end of access, as the baseline of a role change.
pub fn member_facts(assignment: RoleAssignment, config: &Config) -> Facts {
    Facts::default().with_access(assignment.role(config), assignment.until)
}
