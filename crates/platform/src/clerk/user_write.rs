//! The changes that Staffroom can make to a user at Clerk.

use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use staffroom_model::{MetadataField, ProfileEdit};

use super::api::{the_user, user_path};
use super::user::STAFF_FLAG;
use super::{CallPriority, Client, Error, Result, User};
use crate::clock::timestamp;

/// A change to one user. Open intents store it as JSON, so no variant may be renamed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UserWrite {
    Banned(bool),
    Flagged(bool),
    Metadata(MetadataField, Map<String, Value>),
    Deleted,
    Unlocked,
    Profile(ProfileEdit),
    PictureRemoved,
}

impl UserWrite {
    /// Whether Clerk's record shows this change. `None` is a user who does not exist.
    pub fn is_shown_by(&self, user: Option<&User>) -> bool {
        user.map_or(*self == Self::Deleted, |user| {
            self.before(user) == self.after()
        })
    }

    /// The part of a user that this change concerns, for the audit log.
    pub fn before(&self, user: &User) -> Value {
        match self {
            Self::Banned(_) => Self::Banned(user.banned).after(),
            Self::Flagged(_) => Self::Flagged(user.flagged).after(),
            Self::Metadata(field, _) => {
                Self::Metadata(*field, user.metadata(*field).clone()).after()
            }
            Self::Deleted => identifiers(user),
            Self::Unlocked => json!({"locked": user.locked}),
            Self::Profile(edit) => {
                let own = |edited: &Option<String>, own: &Option<String>| {
                    edited.as_ref().map(|_| own.clone().unwrap_or_default())
                };
                json!(ProfileEdit {
                    first_name: own(&edit.first_name, &user.first_name),
                    last_name: own(&edit.last_name, &user.last_name),
                    username: own(&edit.username, &user.username),
                    external_id: own(&edit.external_id, &user.external_id),
                })
            }
            Self::PictureRemoved => json!({"has_picture": user.image_url.is_some()}),
        }
    }

    /// The same part once the change is made.
    pub fn after(&self) -> Value {
        match self {
            Self::Banned(banned) => json!({"banned": banned}),
            Self::Flagged(flagged) => json!({"staff_access": flagged}),
            Self::Metadata(field, value) => json!({format!("{}_metadata", field.name()): value}),
            Self::Deleted => json!({"deleted": true}),
            Self::Unlocked => json!({"locked": false}),
            Self::Profile(edit) => json!(edit),
            Self::PictureRemoved => json!({"has_picture": false}),
        }
    }

    /// The method, the path after `/users/{id}`, and the body.
    fn request(&self) -> (Method, &'static str, Option<Value>) {
        match self {
            Self::Banned(true) => (Method::POST, "/ban", None),
            Self::Banned(false) => (Method::POST, "/unban", None),
            // PATCH merges, so the rest of the private metadata is untouched. A null removes.
            Self::Flagged(flagged) => {
                let body = json!({"private_metadata": {STAFF_FLAG: flagged.then_some(true)}});
                (Method::PATCH, "/metadata", Some(body))
            }
            // PUT replaces this one field, so removed keys go.
            Self::Metadata(..) => (Method::PUT, "/metadata", Some(self.after())),
            Self::Deleted => (Method::DELETE, "", None),
            Self::Unlocked => (Method::POST, "/unlock", None),
            // This path also takes a password and a second factor, for which the edit has no field.
            Self::Profile(_) => {
                let mut body = self.after();
                let fields = body.as_object_mut().into_iter().flat_map(Map::values_mut);
                fields
                    .filter(|value| *value == "")
                    .for_each(|blank| *blank = Value::Null);
                (Method::PATCH, "", Some(body))
            }
            Self::PictureRemoved => (Method::DELETE, "/profile_image", None),
        }
    }
}

/// What a deleted user was known by. With these, a later erasure can find the searches for them.
fn identifiers(user: &User) -> Value {
    let contacts = user.emails.iter().skip(1).chain(&user.phones);
    let accounts = user.connected_accounts.iter();
    json!({
        "name": user.name(),
        "email": user.email(),
        "username": user.username,
        "external_id": user.external_id,
        "other_contacts": contacts.map(|own| &own.value).collect::<Vec<_>>(),
        "connected_accounts": accounts.filter_map(|one| one.account.as_ref()).collect::<Vec<_>>(),
        "signed_up": timestamp(user.created_at).to_string(),
    })
}

impl Client {
    /// Sends a change, and returns the user as they are afterwards: `None` once deleted.
    pub async fn write_user(
        &self,
        priority: CallPriority,
        id: &str,
        write: &UserWrite,
    ) -> Result<Option<User>> {
        let (method, rest, body) = write.request();
        let reply = self
            .mutate(priority, method, &user_path(id, rest)?, body.as_ref())
            .await?;
        match write {
            UserWrite::Deleted if reply["deleted"] == true => Ok(None),
            UserWrite::Deleted => Err(Error::unreadable()),
            _ => the_user(id, &reply).map(Some),
        }
    }
}
