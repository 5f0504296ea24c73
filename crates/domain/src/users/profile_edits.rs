//! Corrections to a user's profile at Clerk: their name and ids, their picture, and an address or
//! number that is not theirs.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_model::input::MAX_SEARCH_CHARS;
use staffroom_model::{Action, AppError, AppResult, ErrorCode, ProfileEdit, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{self, User, UserIdentifier, UserWithIdentifiers, UserWrite};
use staffroom_platform::db::{self, Tx};

use crate::access::{Call, Checked, ClerkWrite, Staff};
use crate::mirror::{self, Observation};
use crate::policy::{Target, UserState};

pub async fn update_profile(
    staff: &Staff,
    user_id: &str,
    edit: ProfileEdit,
    reason: &str,
) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::UpdateProfile).reason(reason);
    let changes_identifiers = edit.changes_identifiers();
    let write = input::reason(reason)
        .and(input::profile_edit(edit))
        .map(UserWrite::Profile);
    let wanted = write.clone();
    let allows = |user: &User| {
        if changes_identifiers {
            context.permit(Action::UpdateProfile, Target::Identifiers(user))?;
        }
        refuse_if(
            wanted?.is_shown_by(Some(user)),
            ErrorCode::NoChange,
            "That is already their profile.",
        )
    };
    context.write_user(entry, user_id, write, allows).await
}

pub async fn remove_profile_image(staff: &Staff, user_id: &str, reason: &str) -> AppResult<()> {
    let entry = Entry::new(Action::RemoveProfileImage).reason(reason);
    let write = input::reason(reason).map(|_| UserWrite::PictureRemoved);
    staff
        .context()
        .write_user(entry, user_id, write, |_| Ok(()))
        .await
}

/// `id` is Clerk's id for the address or number, or the address or number itself.
pub async fn remove_identifier(
    staff: &Staff,
    user_id: &str,
    id: &str,
    reason: &str,
) -> AppResult<()> {
    let context = staff.context();
    let entry = Entry::new(Action::RemoveIdentifier)
        .target(user_id)
        .reason(reason);
    let removal = RemoveIdentifier {
        identifier: id.trim().to_owned(),
    };
    let is_too_long = id.chars().count() > MAX_SEARCH_CHARS;
    let write = input::reason(reason)
        .and(input::user_id(user_id))
        .and(refuse_if(
            is_too_long,
            ErrorCode::Invalid,
            "“id” is too long to be an address or a number.",
        ))
        .map(|()| removal.clone());
    let check = |mut tx: Tx, record: UserWithIdentifiers| async move {
        let state = UserState::within(&mut tx, record.user.clone()).await?;
        context.permit(Action::RemoveIdentifier, Target::User(&state))?;
        let not_theirs = || {
            AppError::new(
                ErrorCode::NotFound,
                "This user has no such address or number.",
            )
        };
        let identifier = removal.find(&record).ok_or_else(not_theirs)?;
        let primary = "That is their primary one. They must choose another as primary first.";
        refuse_if(identifier.is_primary, ErrorCode::NotEligible, primary)?;
        let second_factor = "That number is a second factor, which only they can remove.";
        refuse_if(
            identifier.is_second_factor,
            ErrorCode::NotEligible,
            second_factor,
        )?;
        Ok((tx, Checked::PASSED))
    };
    context.write_to_clerk(entry, user_id, write, check).await
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RemoveIdentifier {
    identifier: String,
}

impl RemoveIdentifier {
    fn find<'a>(&self, record: &'a UserWithIdentifiers) -> Option<&'a UserIdentifier> {
        let mut all = record.identifiers.iter();
        all.find(|one| {
            one.id == self.identifier || one.value.eq_ignore_ascii_case(&self.identifier)
        })
    }
}

#[async_trait]
impl ClerkWrite for RemoveIdentifier {
    type Record = UserWithIdentifiers;
    type FollowUp = Checked;

    async fn fetch(&self, call: Call<'_>) -> clerk::Result<Option<Self::Record>> {
        call.client
            .user_with_identifiers(call.priority, call.target)
            .await
    }

    async fn send(
        &self,
        call: Call<'_>,
        current: &Self::Record,
    ) -> clerk::Result<Option<Self::Record>> {
        let identifier = self.find(current).ok_or(clerk::Error::NotFound)?;
        call.client
            .remove_identifier(call.priority, identifier)
            .await?;
        // Clerk does not answer with the user. The removal stands even if they cannot be read now.
        if let Ok(after) = self.fetch(call).await {
            return Ok(after);
        }
        let mut after = current.clone();
        after
            .user
            .emails
            .retain(|own| own.value != identifier.value);
        after
            .user
            .phones
            .retain(|own| own.value != identifier.value);
        Ok(Some(after))
    }

    fn is_shown_by(&self, record: Option<&Self::Record>) -> bool {
        record.is_some_and(|record| self.find(record).is_none())
    }

    fn before(&self, record: &Self::Record) -> Value {
        json!({"identifier": self.find(record).map(|one| &one.value)})
    }

    fn after(&self) -> Value {
        json!({"removed": self.identifier})
    }

    fn missing(&self) -> AppError {
        AppError::no_such_user()
    }

    async fn store(
        &self,
        tx: &mut Tx,
        user_id: &str,
        record: Option<&Self::Record>,
        seen: Observation,
    ) -> db::Result<()> {
        mirror::store_or_remove(tx, user_id, record.map(|record| &record.user), seen).await
    }
}
