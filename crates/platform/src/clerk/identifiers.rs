//! A user's addresses and numbers with the details that removing one depends on.

use serde_json::Value;

use super::api::{the_user, user_path};
use super::field::text;
use super::lists::segment;
use super::{CallPriority, Client, Result, User};

/// Each kind's list in a user record, which is also its path, and its field in an item.
const KINDS: [(&str, &str); 2] = [
    ("email_addresses", "email_address"),
    ("phone_numbers", "phone_number"),
];

#[derive(Clone, Debug)]
pub struct UserIdentifier {
    pub id: String,
    pub value: String,
    pub is_primary: bool,
    pub is_second_factor: bool,
    list: &'static str,
}

#[derive(Clone, Debug)]
pub struct UserWithIdentifiers {
    pub user: User,
    pub identifiers: Vec<UserIdentifier>,
}

impl Client {
    pub async fn user_with_identifiers(
        &self,
        priority: CallPriority,
        id: &str,
    ) -> Result<Option<UserWithIdentifiers>> {
        let read = |record: Value| {
            Ok(UserWithIdentifiers {
                user: the_user(id, &record)?,
                identifiers: identifiers(&record),
            })
        };
        self.find(priority, user_path(id, ""), &[])
            .await?
            .map(read)
            .transpose()
    }

    /// Clerk's path names no user, so this takes only what was read from one.
    pub async fn remove_identifier(
        &self,
        priority: CallPriority,
        identifier: &UserIdentifier,
    ) -> Result<()> {
        let path = format!("/{}/{}", identifier.list, segment(&identifier.id)?);
        self.delete(priority, &path).await
    }
}

fn identifiers(record: &Value) -> Vec<UserIdentifier> {
    let of_kind = |(list, field): (&'static str, &'static str)| {
        record[list]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(move |item| {
                Some(UserIdentifier {
                    id: text(&item["id"])?,
                    value: text(&item[field])?,
                    is_primary: item["id"] == record[format!("primary_{field}_id")],
                    is_second_factor: item["reserved_for_second_factor"] == true
                        || item["default_second_factor"] == true,
                    list,
                })
            })
    };
    KINDS.into_iter().flat_map(of_kind).collect()
}
