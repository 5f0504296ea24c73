//! The blocklist and the allowlist at Clerk.

use reqwest::Method;
use serde_json::{Value, json};
use staffroom_model::{Restriction, RestrictionList};

use super::field::{moment, text};
use super::lists::{items, segment};
use super::{CallPriority, Client, Result};
use crate::clock::Zone;

/// How much of the allowlist is read. Clerk cannot search either list, so they are read whole.
const MOST_ALLOWED: usize = 10_000;

fn path(list: RestrictionList) -> String {
    format!("/{}list_identifiers", list.name())
}

impl Client {
    pub async fn restrictions(
        &self,
        priority: CallPriority,
        list: RestrictionList,
        zone: &Zone,
    ) -> Result<Vec<Restriction>> {
        let all = match list {
            // The blocklist has no pages.
            RestrictionList::Block => items(&self.get(priority, &path(list), &[]).await?)?.clone(),
            RestrictionList::Allow => {
                let query = [("paginated", "true".to_owned())];
                self.items_up_to(priority, &path(list), &query, MOST_ALLOWED)
                    .await?
            }
        };
        Ok(all
            .iter()
            .filter_map(|item| restriction(item, zone))
            .collect())
    }

    pub async fn add_restriction(
        &self,
        priority: CallPriority,
        list: RestrictionList,
        identifier: &str,
    ) -> Result<Restriction> {
        let body = match list {
            RestrictionList::Block => json!({"identifier": identifier}),
            // To notify is to send an invitation.
            RestrictionList::Allow => json!({"identifier": identifier, "notify": false}),
        };
        self.mutate_and_read(
            priority,
            (Method::POST, &path(list)),
            Some(body),
            restriction,
        )
        .await
    }

    pub async fn remove_restriction(
        &self,
        priority: CallPriority,
        list: RestrictionList,
        id: &str,
    ) -> Result<()> {
        self.delete(priority, &format!("{}/{}", path(list), segment(id)?))
            .await
    }
}

fn restriction(item: &Value, zone: &Zone) -> Option<Restriction> {
    Some(Restriction {
        id: text(&item["id"])?,
        identifier: text(&item["identifier"])?,
        created: moment(&item["created_at"], zone),
    })
}
