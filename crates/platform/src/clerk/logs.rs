//! Looks up a user's sign-in events in Clerk's log. Clerk forbids copying the log, and an event's
//! payload may hold private metadata, so neither is ever asked for.

use serde_json::Value;
use staffroom_model::{Availability, SignInEvent, SignIns};

use super::field::{joined, moment, text};
use super::lists::{items, segment};
use super::{Client, Error, Result};
use crate::clock::Zone;

const LOGS_VERSION: &str = "2026-08-20";
const SHOWN: usize = 25;
/// An empty page need not be the last, so a look-up reads up to this many.
const MOST_PAGES: usize = 4;
const NO_LOG: &str = "Clerk offers no log of sign-ins for this instance or its plan. \
    The Sessions tab shows the sign-ins that succeeded.";

impl Client {
    pub async fn sign_ins(&self, user_id: &str, zone: &Zone) -> Result<Availability<SignIns>> {
        let lacks_log = |error: &Error| {
            matches!(
                error,
                Error::NotFound
                    | Error::Refused {
                        status: 400 | 402..=404 | 422,
                        ..
                    }
            ) || error.is_unknown_path()
        };
        // `segment` refuses a blank id, which would select everyone's events.
        match self.sign_in_pages(segment(user_id)?, zone).await {
            Err(error) if lacks_log(&error) => Ok(Availability::Unavailable(NO_LOG.to_owned())),
            result => result.map(Availability::Available),
        }
    }

    async fn sign_in_pages(&self, user_id: &str, zone: &Zone) -> Result<SignIns> {
        let mut found = SignIns::default();
        let mut cursor = None;
        for _ in 0..MOST_PAGES {
            let mut query = vec![
                ("view", "flat".to_owned()),
                ("user_id", user_id.to_owned()),
                ("type", "sign_in.*".to_owned()),
                ("limit", (SHOWN - found.events.len()).to_string()),
            ];
            query.extend(cursor.map(|cursor| ("starting_after", cursor)));
            let body = self.get_in_version(LOGS_VERSION, "/logs", &query).await?;
            found
                .events
                .extend(items(&body)?.iter().filter_map(|item| event(item, zone)));
            found.has_more = body["cursor"]["next_page_status"] != "false";
            cursor = text(&body["cursor"]["starting_after"]);
            if !found.has_more || cursor.is_none() || found.events.len() >= SHOWN {
                break;
            }
        }
        Ok(found)
    }
}

fn event(item: &Value, zone: &Zone) -> Option<SignInEvent> {
    let device = &item["event_context"]["device"];
    let location = &device["location"];
    Some(SignInEvent {
        time: moment(&item["event_time"], zone)?,
        kind: text(&item["type"])?,
        ip: text(&device["ip_address"]),
        place: text(location).or_else(|| joined(location, &["city", "country"], ", ")),
        is_impersonation: !item["impersonator"].is_null() && item["impersonator"] != "",
    })
}
