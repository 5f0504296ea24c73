//! The waitlist at Clerk. An entry's nested invitation holds a link, so it is never read.

use reqwest::Method;
use serde_json::Value;
use staffroom_model::{CountedPage, WaitlistEntry, WaitlistStatus};

use super::field::{moment, text};
use super::lists::{ListRequest, PAGE, segment};
use super::{CallPriority, Client, Result};
use crate::clock::Zone;

const WAITLIST: &str = "/waitlist_entries";

impl Client {
    pub async fn waitlist(&self, request: &ListRequest<'_>) -> Result<CountedPage<WaitlistEntry>> {
        self.page(WAITLIST, request.filters("query"), request, entry)
            .await
    }

    /// Finds an entry by searching, as Clerk has no path for one.
    pub async fn waitlist_entry(
        &self,
        priority: CallPriority,
        id: &str,
    ) -> Result<Option<WaitlistEntry>> {
        let found = self
            .items_up_to(priority, WAITLIST, &[("query", id.to_owned())], PAGE)
            .await?;
        let item = found.iter().find(|item| item["id"] == id);
        Ok(item.and_then(|item| entry(item, &Zone::UTC)))
    }

    /// Invites whoever is waiting, or rejects them.
    pub async fn decide_waitlist_entry(
        &self,
        priority: CallPriority,
        id: &str,
        admit: bool,
    ) -> Result<WaitlistEntry> {
        let verb = if admit { "invite" } else { "reject" };
        let path = format!("{WAITLIST}/{}/{verb}", segment(id)?);
        self.mutate_and_read(priority, (Method::POST, &path), None, entry)
            .await
    }
}

fn entry(item: &Value, zone: &Zone) -> Option<WaitlistEntry> {
    Some(WaitlistEntry {
        id: text(&item["id"])?,
        email: text(&item["email_address"])?,
        status: item["status"].as_str().and_then(WaitlistStatus::from_name),
        created: moment(&item["created_at"], zone)?,
    })
}
