//! Admitting someone from the waitlist, or rejecting them.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::{
    Action, AppError, AppResult, ErrorCode, WaitlistEntry, WaitlistStatus, input, refuse_if,
};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk;
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Tx};

use super::hourly_limit::{self, HourlyLimit};
use crate::access::{Call, Checked, ClerkWrite, Staff};

pub async fn admit(staff: &Staff, id: &str, reason: &str) -> AppResult<()> {
    decide(staff, Action::InviteFromWaitlist, id, reason).await
}

pub async fn reject(staff: &Staff, id: &str, reason: &str) -> AppResult<()> {
    decide(staff, Action::RejectFromWaitlist, id, reason).await
}

async fn decide(staff: &Staff, action: Action, id: &str, reason: &str) -> AppResult<()> {
    let admit = action == Action::InviteFromWaitlist;
    let entry = Entry::new(action)
        .typed("waitlist_entry", id)
        .reason(reason);
    let write = input::reason(reason)
        .and(input::record_id(id))
        .map(|entry_id| WaitlistDecision { entry_id, admit });
    let check = |mut tx: Tx, waiting: WaitlistEntry| async move {
        let status = waiting.status.map_or("unknown", WaitlistStatus::label);
        let message = format!("They are no longer waiting. Their status is now “{status}”.");
        refuse_if(
            waiting.status != Some(WaitlistStatus::Pending),
            ErrorCode::NoChange,
            &message,
        )?;
        if admit {
            HourlyLimit::Application.spend(&mut tx).await?;
        }
        Ok((tx, Checked::PASSED))
    };
    staff
        .context()
        .write_to_clerk(entry, &super::lock_of_record(id), write, check)
        .await
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WaitlistDecision {
    entry_id: String,
    admit: bool,
}

#[async_trait]
impl ClerkWrite for WaitlistDecision {
    type Record = WaitlistEntry;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<WaitlistEntry>> {
        call.client
            .waitlist_entry(call.priority, &self.entry_id)
            .await
    }

    async fn send(
        &self,
        call: Call<'_>,
        _: &WaitlistEntry,
    ) -> clerk::Result<Option<WaitlistEntry>> {
        let result = call
            .client
            .decide_waitlist_entry(call.priority, &self.entry_id, self.admit)
            .await;
        if self.admit {
            return HourlyLimit::Application
                .heed(call.db, result)
                .await
                .map(Some);
        }
        result.map(Some)
    }

    fn is_shown_by(&self, record: Option<&WaitlistEntry>) -> bool {
        match record.and_then(|entry| entry.status) {
            Some(WaitlistStatus::Invited | WaitlistStatus::Completed) => self.admit,
            Some(WaitlistStatus::Rejected) => !self.admit,
            Some(WaitlistStatus::Pending) | None => false,
        }
    }

    fn before(&self, entry: &WaitlistEntry) -> Value {
        json!({"email": entry.email, "status": entry.status})
    }

    fn after(&self) -> Value {
        json!({"status": if self.admit { WaitlistStatus::Invited } else { WaitlistStatus::Rejected }})
    }

    fn missing(&self) -> AppError {
        AppError::new(
            ErrorCode::NotFound,
            "There is no such entry on the waitlist. Reload the list.",
        )
    }

    fn explain(&self, error: clerk::Error) -> AppError {
        if self.admit {
            hourly_limit::explain(error)
        } else {
            error.into()
        }
    }

    async fn complete(
        &self,
        tx: &mut Tx,
        _: &Config,
        _: Option<&WaitlistEntry>,
        _: Checked,
    ) -> db::Result<()> {
        super::announce(tx).await
    }
}
