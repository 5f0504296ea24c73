//! The allowlist and the blocklist.

use axum::extract::{Path, State};
use axum::routing::{delete, get};
use axum::{Json, Router};
use serde_json::{Value, json};

use super::body;
use crate::FakeClerk;
use crate::clock::now_ms;
use crate::error::{ApiError, Reply, refuse_if};
use crate::params::Params;
use crate::records::{deleted, new_id, restriction};

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Allow,
    Block,
}

impl List {
    fn name(self) -> &'static str {
        match self {
            Self::Allow => "allowlist",
            Self::Block => "blocklist",
        }
    }

    fn object(self) -> String {
        format!("{}_identifier", self.name())
    }

    fn holds(self, entry: &Value) -> bool {
        entry["object"] == self.object()
    }

    pub fn routes(self) -> Router<FakeClerk> {
        let path = format!("/v1/{}_identifiers", self.name());
        let list = async move |State(clerk), params| self.list(&clerk, &params);
        let add = async move |State(clerk), Json(body)| self.add(&clerk, &body);
        let remove = async move |State(clerk), Path::<String>(id)| self.remove(&clerk, &id);
        Router::new()
            .route(&path, get(list).post(add))
            .route(&format!("{path}/{{id}}"), delete(remove))
    }

    /// The blocklist has no paging.
    fn list(self, clerk: &FakeClerk, params: &Params) -> Reply {
        let mut entries = clerk.0.sign_ups.lock().restrictions.clone();
        entries.retain(|entry| self.holds(entry));
        entries.reverse();
        match self {
            Self::Block => Ok(json!({"total_count": entries.len(), "data": entries})),
            Self::Allow => params.listing_if_asked(entries, !clerk.quirks().lists_as_bare_arrays),
        }
        .map(Json)
    }

    fn add(self, clerk: &FakeClerk, body: &Value) -> Reply {
        let (prefix, fields): (&str, &[&str]) = match self {
            Self::Allow => ("alid", &["identifier", "notify"]),
            Self::Block => ("blid", &["identifier"]),
        };
        body::only(body, fields)?;
        if clerk.quirks().restrictions_not_in_plan {
            return Err(ApiError::typical(402));
        }
        let identifier = body::required(body, "identifier")?;
        let entries = &mut clerk.0.sign_ups.lock().restrictions;
        let is_repeat = |entry: &Value| self.holds(entry) && entry["identifier"] == identifier;
        refuse_if(entries.iter().any(is_repeat), 400, "duplicate_record")?;
        let entry = restriction(self.name(), &new_id(prefix), identifier, now_ms());
        entries.push(entry.clone());
        Ok(Json(entry))
    }

    fn remove(self, clerk: &FakeClerk, id: &str) -> Reply {
        let entries = &mut clerk.0.sign_ups.lock().restrictions;
        let place = entries
            .iter()
            .position(|entry| self.holds(entry) && entry["id"] == id);
        entries.remove(place.ok_or_else(ApiError::not_found)?);
        Ok(Json(deleted(&self.object(), id)))
    }
}
