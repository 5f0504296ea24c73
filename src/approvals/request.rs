//! A stored request, and the one way in which it changes state.

use super::effect::Effect;
use crate::audit::Entry;
use crate::changes::publish;
use crate::clock::{Zone, now_ms};
use crate::db::{self, Row, Sql, Tx};
use crate::jobs::{self, Kind};
use crate::model::{Action, AppError, AppResult, ErrorCode, RequestState, Topic, refuse_if};
use crate::{bulk, sql};

pub struct Request {
    pub id: i64,
    pub state: RequestState,
    pub effect: Effect,
    pub target_id: Option<String>,
    pub reason: String,
    pub requester_id: String,
    pub requester_email: String,
    pub created_at: i64,
    pub expires_at: i64,
    pub decider_email: Option<String>,
    pub note: Option<String>,
}

impl Request {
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

    /// The `request_id` of the entries that carrying it out makes.
    pub fn work_id(&self) -> String {
        format!("request-{}", self.id)
    }

    pub fn entry(&self, action: Action) -> Entry {
        Entry::new(action)
            .target(self.target_id.as_deref().unwrap_or_default())
            .detail("request", self.id)
            .detail("requester", self.requester_email.as_str())
            .detail("effect", self.effect.describe(&Zone::UTC))
    }

    /// Of two who try this from the same state, one gets a conflict.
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
        let has_moved = tx.execute(update).await? == 0;
        refuse_if(
            has_moved,
            ErrorCode::Conflict,
            "Someone else has just decided this request.",
        )?;
        let subject = self.id.to_string();
        tx.execute(match state {
            RequestState::Approved => jobs::schedule(Kind::Request, &subject, now_ms()),
            _ => jobs::cancel(Kind::Request, &subject),
        })
        .await?;
        if let (Effect::BulkBan { run, .. }, false) =
            (&self.effect, state == RequestState::Approved)
        {
            bulk::stop_waiting(tx, *run).await?;
        }
        Ok(publish(tx, Topic::Frame, &[]).await?)
    }
}
