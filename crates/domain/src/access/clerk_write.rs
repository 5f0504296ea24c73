//! The trait that each kind of write to Clerk implements for the audit wrapper.

use async_trait::async_trait;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_model::AppError;
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, CallPriority, User};
use staffroom_platform::config::Config;
use staffroom_platform::db::{self, Db, Tx};

use crate::mirror::{self, Observation};

/// What one call to Clerk needs.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub client: &'a clerk::Client,
    pub db: &'a Db,
    pub priority: CallPriority,
    /// What the write locks: an id or, for something being created, a key that is unique to it.
    pub target: &'a str,
}

impl Call<'_> {
    /// Fetches everyone whom the mirror knows to hold the flag, as one may have just added an address.
    pub async fn flag_holders(self) -> clerk::Result<Vec<User>> {
        let known = mirror::flag_holders(self.db).await.map_err(|error| {
            tracing::error!(%error, "the flag holders cannot be read");
            clerk::Error::Garbled("the staff could not be looked up".to_owned())
        })?;
        let ids: Vec<String> = known.into_iter().map(|user| user.id).collect();
        self.client.users_with_ids(self.priority, &ids).await
    }
}

/// The follow-up of a write that has no local change. It tells recovery that the write passed its
/// checks, and so may have been sent.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Checked(bool);

impl Checked {
    pub const PASSED: Self = Self(true);
}

/// A change at Clerk whose effect can be read back, so that it can be recovered after a crash.
///
/// An open intent stores the value as JSON, and recovery tells the kinds apart by that alone. So
/// each kind needs variant or field names of its own, `deny_unknown_fields` if it is a struct, and
/// a line in `worker::recover_open_intents`.
#[async_trait]
pub trait ClerkWrite: Serialize + DeserializeOwned + Send + Sync {
    /// Clerk's record of the target.
    type Record: Clone + Send + Sync;
    /// The local database change that goes with the write, or [`Checked`] if there is none.
    type FollowUp: Clone + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync;

    /// Reads the target. `None` means that it does not exist. The target of a write that creates
    /// something is the place where that will be.
    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Self::Record>>;

    /// Sends the write, and returns the target as it is afterwards. `current` passed the checks.
    async fn send(
        &self,
        call: Call<'_>,
        current: &Self::Record,
    ) -> clerk::Result<Option<Self::Record>>;

    /// Whether this state of the target shows the change.
    fn is_shown_by(&self, record: Option<&Self::Record>) -> bool;

    /// The part of the target that the write concerns, for the audit log.
    fn before(&self, record: &Self::Record) -> Value;

    /// The part of the target that the write concerns, as the write will leave it.
    fn after(&self) -> Value;

    /// The error for a target that does not exist.
    fn missing(&self) -> AppError;

    /// The id that Clerk gave to what this write created, for the audit log.
    fn created_id(&self, _record: &Self::Record) -> Option<String> {
        None
    }

    /// Turns Clerk's refusal of the write into an error for staff to read.
    fn explain(&self, error: clerk::Error) -> AppError {
        error.into()
    }

    /// Whether the write grants or revokes staff access. If so, the actor's own access is checked
    /// again before it is sent.
    fn changes_staff_access(&self) -> bool {
        false
    }

    /// Reads the local copy of the target, for the `before` of the intent entry.
    async fn stored(&self, _db: &Db, _target: &str) -> db::Result<Option<Self::Record>> {
        Ok(None)
    }

    /// Updates the local copy of the target with what Clerk has just said.
    async fn store(
        &self,
        _tx: &mut Tx,
        _target: &str,
        _record: Option<&Self::Record>,
        _seen: Observation,
    ) -> db::Result<()> {
        Ok(())
    }

    /// Does the part of the follow-up that must come before the write is sent.
    async fn prepare(
        &self,
        _tx: &mut Tx,
        _config: &Config,
        _target: &str,
        _follow_up: &Self::FollowUp,
    ) -> db::Result<()> {
        Ok(())
    }

    /// Does the rest of the follow-up, once Clerk shows the write.
    async fn complete(
        &self,
        _tx: &mut Tx,
        _config: &Config,
        _record: Option<&Self::Record>,
        _follow_up: Self::FollowUp,
    ) -> db::Result<()> {
        Ok(())
    }

    /// Whether this write is only ever sent with a follow-up. If so, recovery knows that an intent
    /// without one was never sent.
    async fn needs_follow_up(&self, _db: &Db, _target: &str, _entry: &Entry) -> db::Result<bool> {
        Ok(true)
    }
}
