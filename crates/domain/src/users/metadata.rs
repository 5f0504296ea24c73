//! Edits of a user's metadata at Clerk.

use serde_json::{Map, Value};
use staffroom_model::{Action, AppError, AppResult, ErrorCode, MetadataField, input, refuse_if};
use staffroom_platform::audit::Entry;
use staffroom_platform::clerk::{User, UserWrite};

use crate::access::Staff;

/// Replaces one of a user's metadata objects at Clerk. `base` is the JSON that the edit started
/// from, which must still be current. The reason is optional.
pub async fn update_metadata(
    staff: &Staff,
    user_id: &str,
    field: MetadataField,
    base: &str,
    json: &str,
    reason: &str,
) -> AppResult<()> {
    let entry = Entry::new(Action::UpdateMetadata).reason(reason);
    let edit = (|| {
        if !reason.trim().is_empty() {
            input::reason(reason)?;
        }
        Edit::read(base, json)
    })();
    let write = edit
        .clone()
        .map(|edit| UserWrite::Metadata(field, edit.wanted));
    let allows = |user: &User| {
        let partial =
            "Part of this metadata cannot be read here, so saving would lose it. Edit it at Clerk.";
        refuse_if(
            user.metadata_is_partial(field),
            ErrorCode::Conflict,
            partial,
        )?;
        edit?.applies_to(user.metadata(field))
    };
    staff
        .context()
        .write_user(entry, user_id, write, allows)
        .await
}

/// An edit of a JSON object, which must not overwrite somebody else's.
#[derive(Clone)]
pub(super) struct Edit {
    base: Map<String, Value>,
    pub wanted: Map<String, Value>,
}

impl Edit {
    pub fn read(base: &str, json: &str) -> AppResult<Self> {
        let wanted = input::json_object(json)?;
        // What is stored may be beyond our limits, and must stay editable.
        let base = serde_json::from_str(base).map_err(|_| {
            AppError::invalid("“base” must be the JSON object that the edit started from.")
        })?;
        Ok(Self { base, wanted })
    }

    pub fn applies_to(&self, current: &Map<String, Value>) -> AppResult<()> {
        refuse_if(
            *current == self.wanted,
            ErrorCode::NoChange,
            "That is already the saved value.",
        )?;
        let conflict = "This was changed while you were editing, so nothing was saved. Review the new value first.";
        refuse_if(*current != self.base, ErrorCode::Conflict, conflict)
    }
}
