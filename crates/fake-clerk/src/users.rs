//! Changes to users, each announced by a webhook.

use serde_json::{Value, json};

use crate::clock::{DAY_MS, now_ms};
use crate::directory::Entry;
use crate::error::ApiError;
use crate::records::{blank_user, deleted, email_address, new_id};
use crate::sample::FIXED_PEOPLE;
use crate::{FakeClerk, PRIVATE_MARKER};

pub(crate) const LOCKOUT_SECONDS: u32 = 3600;
const SPAM_MAILBOXES: [&str; 3] = ["win.a.prize", "win.a.prize+1", "win.a.prize+2"];

/// The side effects of a change to a user.
#[derive(Clone, Copy)]
pub(crate) struct Traces {
    pub moves_updated_at: bool,
    pub sends_webhook: bool,
}

impl FakeClerk {
    pub fn user(&self, id: &str) -> Option<Value> {
        self.0.directory.read().get(id).map(Entry::record)
    }

    /// Every user, oldest first.
    pub fn users(&self) -> Vec<Value> {
        self.0
            .directory
            .read()
            .walk(false, None)
            .map(Entry::record)
            .collect()
    }

    pub fn user_count(&self) -> usize {
        self.0.directory.read().count()
    }

    /// The ids of up to `wanted` generated customers who are in good standing, have a name and an
    /// address, and signed up more than `days` before the history ends. The newest come first.
    pub fn settled_customers(&self, days: i64, wanted: usize) -> Vec<String> {
        let population = &self.0.population;
        let is_old = |index: &usize| population.created_at(*index) < population.now - days * DAY_MS;
        let is_fit = |user: &Value| {
            let is_blocked = user["banned"] == true || user["locked"] == true;
            !is_blocked && user["last_name"].is_string() && primary_email(user).is_some()
        };
        (FIXED_PEOPLE.len()..population.size.saturating_sub(SPAM_MAILBOXES.len()))
            .rev()
            .filter(is_old)
            .map(|index| population.id(index))
            .filter(|id| self.user(id).as_ref().is_some_and(is_fit))
            .take(wanted)
            .collect()
    }

    /// Lays `fields` over a blank user and returns its id. Besides Clerk's own fields it takes
    /// `email`, the only address, and `verified`, which defaults to true.
    pub fn create_user(&self, fields: Value) -> String {
        let id = fields["id"]
            .as_str()
            .map_or_else(|| new_id("user"), str::to_owned);
        let mut user = blank_user(&id, now_ms());
        lay_over(&mut user, fields);
        if let Some(private) = user["private_metadata"].as_object_mut() {
            private.entry("secret").or_insert(PRIVATE_MARKER.into());
        }
        let mut directory = self.0.directory.write();
        directory.put(&id, user.clone());
        self.announce("user.created", &user);
        id
    }

    /// Replaces top-level fields verbatim, with the shorthands of [`Self::create_user`].
    /// An unknown id changes nothing.
    pub fn update_user(&self, id: &str, fields: Value) {
        let traces = Traces {
            moves_updated_at: fields.get("updated_at").is_none(),
            sends_webhook: true,
        };
        let _ = self.change_user(id, traces, |user| {
            lay_over(user, fields);
            Ok(())
        });
    }

    /// Gives the three newest users one mailbox in three spellings, as a spammer would.
    pub fn plant_related_accounts(&self) {
        let newest = (FIXED_PEOPLE.len()..self.0.population.size).rev();
        for (index, mailbox) in newest.zip(SPAM_MAILBOXES) {
            let fields = json!({
                "first_name": "Sample",
                "last_name": "Spammer",
                "email": format!("{mailbox}@spam.example"),
                "external_accounts": [],
            });
            self.update_user(&self.0.population.id(index), fields);
        }
    }

    /// Deletes a user and revokes their sessions. An unknown id changes nothing.
    pub fn delete_user(&self, id: &str) {
        self.remove_user(id);
    }

    pub(crate) fn remove_user(&self, id: &str) -> Option<Value> {
        let mut directory = self.0.directory.write();
        directory.get(id)?;
        directory.remove(id);
        let deleted = deleted("user", id);
        self.announce("user.deleted", &deleted);
        drop(directory);
        self.revoke_sessions_of(id);
        Some(deleted)
    }

    pub(crate) fn change_user(
        &self,
        id: &str,
        traces: Traces,
        change: impl FnOnce(&mut Value) -> Result<(), ApiError>,
    ) -> Result<Value, ApiError> {
        let mut directory = self.0.directory.write();
        let mut user = directory.get(id).ok_or_else(ApiError::not_found)?.record();
        change(&mut user)?;
        if traces.moves_updated_at {
            let previous = user["updated_at"].as_i64().unwrap_or(0);
            user["updated_at"] = now_ms().max(previous.saturating_add(1)).into();
        }
        directory.put(id, user.clone());
        if traces.sends_webhook {
            self.announce("user.updated", &user);
        }
        Ok(user)
    }

    /// Updates a user's sign-in times, unless they are banned or locked. It sends no webhook, as
    /// Clerk does not promise one.
    pub(crate) fn record_sign_in(&self, id: &str) -> Result<Value, ApiError> {
        let traces = Traces {
            moves_updated_at: false,
            sends_webhook: false,
        };
        self.change_user(id, traces, |user| {
            if user["banned"] == true {
                return Err(ApiError::new(403, "user_banned", "This account is banned."));
            }
            if user["locked"] == true {
                return Err(ApiError::new(403, "user_locked", "This account is locked."));
            }
            user["last_sign_in_at"] = now_ms().into();
            user["last_active_at"] = now_ms().into();
            Ok(())
        })
    }
}

fn lay_over(user: &mut Value, fields: Value) {
    let Value::Object(mut fields) = fields else {
        return;
    };
    let verified = fields
        .remove("verified")
        .and_then(|verified| verified.as_bool());
    let address = match (fields.remove("email"), verified) {
        (None, Some(_)) => Some(primary_email(user).into()),
        (address, _) => address,
    };
    match address {
        Some(Value::String(address)) => {
            let id = new_id("idn");
            let verified = verified.unwrap_or(true);
            user["email_addresses"] = json!([email_address(&id, &address, verified, now_ms())]);
            user["primary_email_address_id"] = id.into();
        }
        Some(_) => {
            user["email_addresses"] = json!([]);
            user["primary_email_address_id"] = Value::Null;
        }
        None => {}
    }
    for (key, value) in fields {
        user[key] = value;
    }
}

pub(crate) fn primary_email(user: &Value) -> Option<&str> {
    let mut addresses = user["email_addresses"].as_array()?.iter();
    addresses.find(|address| address["id"] == user["primary_email_address_id"])?["email_address"]
        .as_str()
}
