//! Reads users, their sessions and their organisations from Clerk's Backend API.

use std::collections::HashSet;

use serde::Deserialize;
use serde_json::Value;
use staffroom_model::text::is_user_id;
use staffroom_model::{Membership, Session};

use super::field::text;
use super::{CallPriority, Client, Error, Result, User, wire};
use crate::clock::Zone;
use crate::pasted::address;

/// How many of a user's sessions or organisations their page shows.
const SHOWN: usize = 100;
/// The most that Clerk lists in one call.
const PAGE: usize = 500;

/// One page of users.
#[derive(Default)]
pub struct Listing {
    pub users: Vec<User>,
    /// The ids of records that could not be read; an empty string where the id is unreadable too.
    pub unreadable: Vec<String>,
}

impl Listing {
    pub fn size(&self) -> usize {
        self.users.len() + self.unreadable.len()
    }
}

pub(super) fn user_path(id: &str, rest: &str) -> Result<String> {
    is_user_id(id)
        .then(|| format!("/users/{id}{rest}"))
        .ok_or(Error::NotFound)
}

pub(super) fn the_user(id: &str, body: &Value) -> Result<User> {
    wire::user(body)
        .filter(|user| user.id == id)
        .ok_or_else(Error::unreadable)
}

/// The items of a list response, which Clerk sends bare or wrapped in `data`.
fn items(body: &Value) -> Result<&Vec<Value>> {
    body.as_array()
        .or(body["data"].as_array())
        .ok_or_else(Error::unreadable)
}

impl Client {
    /// Fetches a user. Returns `None` only when Clerk says that there is no such user.
    pub async fn user(&self, priority: CallPriority, id: &str) -> Result<Option<User>> {
        let fetch = async { self.get(priority, &user_path(id, "")?, &[]).await };
        match fetch.await {
            Ok(body) => the_user(id, &body).map(Some),
            Err(Error::NotFound) => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub async fn users(&self, priority: CallPriority, query: &[(&str, String)]) -> Result<Listing> {
        let mut listing = Listing::default();
        for record in items(&self.get(priority, "/users", query).await?)? {
            match wire::user(record) {
                Some(user) => listing.users.push(user),
                None => {
                    let id = text(&record["id"]).filter(|id| is_user_id(id));
                    listing.unreadable.push(id.unwrap_or_default());
                }
            }
        }
        Ok(listing)
    }

    /// Fetches users by id, a hundred to a call. Unknown ids are left out.
    pub async fn users_with_ids(
        &self,
        priority: CallPriority,
        ids: &[String],
    ) -> Result<Vec<User>> {
        let mut users = Vec::new();
        for ids in ids.chunks(100) {
            let mut query: Vec<_> = ids.iter().map(|id| ("user_id", id.clone())).collect();
            query.push(("limit", "100".to_owned()));
            users.extend(self.users(priority, &query).await?.users);
        }
        Ok(users)
    }

    /// Everyone who has exactly this address, primary or not.
    pub async fn users_with_email(&self, email: &str) -> Result<Vec<User>> {
        let mut spellings = address::spellings(&address::canonical(email));
        if !spellings.contains(&email.to_lowercase()) {
            spellings.push(email.to_lowercase());
        }
        let filter = |spelling| ("email_address", spelling);
        let mut query: Vec<_> = spellings.into_iter().map(filter).collect();
        query.push(("limit", "500".to_owned()));
        let mut users = self.users(CallPriority::Staff, &query).await?.users;
        // Clerk's filter may match parts of addresses.
        users.retain(|user| {
            user.emails
                .iter()
                .any(|own| address::is_exactly(&own.value, email))
        });
        Ok(users)
    }

    pub async fn count_users(
        &self,
        priority: CallPriority,
        query: &[(&str, String)],
    ) -> Result<u64> {
        let body = self.get(priority, "/users/count", query).await?;
        body["total_count"].as_u64().ok_or_else(Error::unreadable)
    }

    /// Fetches a user's newest hundred sessions.
    pub async fn sessions(&self, user_id: &str, zone: &Zone) -> Result<Vec<Session>> {
        self.sessions_up_to(user_id, zone, SHOWN).await
    }

    pub async fn sessions_up_to(
        &self,
        user_id: &str,
        zone: &Zone,
        most: usize,
    ) -> Result<Vec<Session>> {
        let query = [("user_id", user_id.to_owned())];
        let items = self.items_up_to("/sessions", &query, most).await?;
        Ok(items
            .iter()
            .filter_map(|item| session(item, zone))
            .collect())
    }

    /// Fetches up to a hundred of a user's memberships; `None` if organisations are switched off.
    pub async fn memberships(&self, user_id: &str) -> Result<Option<Vec<Membership>>> {
        self.memberships_up_to(user_id, SHOWN).await
    }

    pub async fn memberships_up_to(
        &self,
        user_id: &str,
        most: usize,
    ) -> Result<Option<Vec<Membership>>> {
        let path = user_path(user_id, "/organization_memberships")?;
        let membership = |item: &Value| {
            let organization = &item["organization"];
            Some(Membership {
                organization: text(&organization["name"]).or_else(|| text(&organization["id"]))?,
                role: text(&item["role_name"])
                    .or_else(|| text(&item["role"]))
                    .unwrap_or_default(),
            })
        };
        match self.items_up_to(&path, &[], most).await {
            Ok(items) => Ok(Some(items.iter().filter_map(membership).collect())),
            Err(Error::Refused { code, .. }) if code == "organization_not_enabled_in_instance" => {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Reads a list page by page, dropping the repeats that occur when the list grows meanwhile.
    async fn items_up_to(
        &self,
        path: &str,
        query: &[(&str, String)],
        most: usize,
    ) -> Result<Vec<Value>> {
        let mut all = Vec::new();
        let mut ids = HashSet::new();
        let mut offset = 0;
        while offset < most {
            let limit = PAGE.min(most - offset);
            let mut query = query.to_vec();
            query.push(("limit", limit.to_string()));
            query.extend((offset > 0).then(|| ("offset", offset.to_string())));
            let body = self.get(CallPriority::Staff, path, &query).await?;
            let page = items(&body)?;
            let known = ids.len();
            for item in page {
                if text(&item["id"]).is_none_or(|id| ids.insert(id)) {
                    all.push(item.clone());
                }
            }
            if page.len() < limit || ids.len() == known {
                break;
            }
            offset += page.len();
        }
        Ok(all)
    }

    /// The `Set-Cookie` values that a handshake nonce stands for.
    pub(super) async fn redeem_nonce(&self, nonce: &str) -> Result<Vec<String>> {
        let query = [("nonce", nonce.to_owned())];
        let body = self
            .get(CallPriority::Outsider, "/clients/handshake_payload", &query)
            .await?;
        Vec::deserialize(&body["directives"]).map_err(|_| Error::unreadable())
    }
}

fn session(item: &Value, zone: &Zone) -> Option<Session> {
    let activity = &item["latest_activity"];
    let joined = |fields: &[&str], separator: &str| {
        let parts: Vec<String> = fields
            .iter()
            .filter_map(|field| text(&activity[field]))
            .collect();
        (!parts.is_empty()).then(|| parts.join(separator))
    };
    let moment = |field: &str| item[field].as_i64().map(|time| zone.moment(time));
    let actor = item["actor"]
        .as_object()
        .map(|_| text(&item["actor"]["sub"]));
    Some(Session {
        id: text(&item["id"])?,
        status: text(&item["status"]).unwrap_or_else(|| "unknown".to_owned()),
        device: joined(&["browser_name", "device_type"], " on "),
        is_mobile: activity["is_mobile"] == true,
        place: joined(&["city", "country"], ", "),
        ip: text(&activity["ip_address"]),
        impersonated_by: actor.map(|id| id.unwrap_or_else(|| "someone unnamed".to_owned())),
        started: moment("created_at"),
        last_active: moment("last_active_at"),
    })
}
