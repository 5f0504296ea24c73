//! Reads users, their sessions and their organisations from Clerk's Backend API.

use serde::Deserialize;
use serde_json::Value;
use staffroom_model::text::is_user_id;
use staffroom_model::{Membership, Session, UserOrganization};

use super::field::{joined, moment, text};
use super::lists::items;
use super::{CallPriority, Client, Error, Result, User, wire};
use crate::clock::Zone;
use crate::pasted::address;

/// How many of a user's sessions or organisations their page shows.
pub(super) const SHOWN: usize = 100;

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

impl Client {
    /// Fetches a user. Returns `None` only when Clerk says that there is no such user.
    pub async fn user(&self, priority: CallPriority, id: &str) -> Result<Option<User>> {
        let body = self.find(priority, user_path(id, ""), &[]).await?;
        body.map(|body| the_user(id, &body)).transpose()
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
        let items = self
            .items_up_to(CallPriority::Staff, "/sessions", &query, most)
            .await?;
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
        let membership = |one: UserOrganization| Membership {
            organization: one.name,
            role: one.role.name,
        };
        let organizations = self.organizations_of(user_id, most).await?;
        Ok(organizations.map(|all| all.into_iter().map(membership).collect()))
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
    let actor = item["actor"]
        .as_object()
        .map(|_| text(&item["actor"]["sub"]));
    Some(Session {
        id: text(&item["id"])?,
        status: text(&item["status"]).unwrap_or_else(|| "unknown".to_owned()),
        device: joined(activity, &["browser_name", "device_type"], " on "),
        is_mobile: activity["is_mobile"] == true,
        place: joined(activity, &["city", "country"], ", "),
        ip: text(&activity["ip_address"]),
        impersonated_by: actor.map(|id| id.unwrap_or_else(|| "someone unnamed".to_owned())),
        started: moment(&item["created_at"], zone),
        last_active: moment(&item["last_active_at"], zone),
    })
}
