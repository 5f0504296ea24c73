//! An entry before it is written.

use serde_json::{Map, Value};
use staffroom_model::text::{clipped, is_organization_id, is_user_id};
use staffroom_model::{Action, AppError, ErrorCode, ListQuery, Outcome};

use super::Record;

/// The most that an entry stores of any one input. Refused input is recorded too, at any length.
const MAX_TYPED_CHARS: usize = 2_000;

/// The detail that lists the ids of the users whom a read showed, apart from its target.
pub const SHOWN: &str = "shown";

/// Who acted, and from where.
#[derive(Clone, Debug, Default)]
pub struct Actor {
    pub id: Option<String>,
    pub email: Option<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub request_id: Option<String>,
}

impl Actor {
    /// Whoever runs the command line.
    pub fn operator() -> Self {
        Self::named("operator")
    }

    pub fn system() -> Self {
        Self::named("system")
    }

    fn named(id: &str) -> Self {
        Self {
            id: Some(id.to_owned()),
            ..Self::default()
        }
    }
}

/// An audit entry that is yet to be written. Once stored it is a [`Record`].
#[derive(Clone, Debug)]
pub struct Entry {
    pub action: Action,
    pub outcome: Outcome,
    pub code: Option<String>,
    pub actor: Actor,
    pub target_id: Option<String>,
    pub intent_seq: Option<i64>,
    pub reason: Option<String>,
    pub details: Map<String, Value>,
}

impl Entry {
    pub fn new(action: Action) -> Self {
        Self {
            action,
            outcome: Outcome::Success,
            code: None,
            actor: Actor::default(),
            target_id: None,
            intent_seq: None,
            reason: None,
            details: Map::new(),
        }
    }

    /// An entry for an error at a path that has no action of its own.
    pub fn request_error(path: &str) -> Self {
        Self::new(Action::RequestError).typed("request", path)
    }

    /// An entry for the outcome of a stored intent, with its actor, target, reason and details.
    pub fn following(intent: &Record) -> Self {
        Self {
            actor: Actor {
                id: intent.actor_id.clone(),
                email: intent.actor_email.clone(),
                ip: intent.ip.clone(),
                user_agent: intent.user_agent.clone(),
                request_id: intent.request_id.clone(),
            },
            target_id: intent.target_id.clone(),
            intent_seq: Some(intent.seq),
            reason: intent.reason().map(str::to_owned),
            details: intent.details(),
            ..Self::new(Action::from_name(&intent.action).unwrap_or(Action::RequestError))
        }
    }

    pub fn by(self, actor: Actor) -> Self {
        Self { actor, ..self }
    }

    /// Sets the target user. Anything but a user id may be a pasted email, so it goes in the
    /// details, which can be erased.
    pub fn target(mut self, user_id: &str) -> Self {
        if is_user_id(user_id) {
            self.target_id = Some(user_id.to_owned());
            self
        } else {
            self.typed("asked_for", user_id)
        }
    }

    /// Sets the target organisation, in the same way.
    pub fn organization(mut self, id: &str) -> Self {
        if is_organization_id(id) {
            self.target_id = Some(id.to_owned());
            self
        } else {
            self.typed("asked_for", id)
        }
    }

    /// Sets the target, which may be a user or an organisation.
    pub fn user_or_organization(self, id: &str) -> Self {
        if is_organization_id(id) {
            self.organization(id)
        } else {
            self.target(id)
        }
    }

    pub fn reason(mut self, typed: &str) -> Self {
        self.reason = Some(clipped(typed.trim(), MAX_TYPED_CHARS)).filter(|text| !text.is_empty());
        self
    }

    pub fn detail(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.details.insert(name.to_owned(), value.into());
        self
    }

    /// Adds a detail taken from the request, clipped. An empty one is left out.
    pub fn typed(self, name: &str, text: &str) -> Self {
        if text.is_empty() {
            return self;
        }
        self.detail(name, clipped(text, MAX_TYPED_CHARS))
    }

    /// Adds a list's filters as details, as they were typed.
    pub fn filtered_by(self, filters: &[(&str, &str)]) -> Self {
        filters
            .iter()
            .fold(self, |entry, (name, value)| entry.typed(name, value))
    }

    /// Adds a live list's filters and position.
    pub fn listing(self, query: &ListQuery) -> Self {
        let offset = if query.after.is_empty() {
            &query.before
        } else {
            &query.after
        };
        self.filtered_by(&query.filters()).typed("offset", offset)
    }

    pub fn outcome(self, outcome: Outcome) -> Self {
        Self { outcome, ..self }
    }

    pub fn denied(mut self, code: &str) -> Self {
        self.code = Some(code.to_owned());
        self.outcome(Outcome::Denied)
    }

    /// Sets the outcome from an error: `denied` if Staffroom refused, `failure` otherwise.
    pub fn ended_by(self, error: &AppError) -> Self {
        // Being asked for a factor is routine, and must not look like an overreach.
        let code = if error.needs_reverification() {
            "NEEDS_REVERIFICATION"
        } else {
            error.code.name()
        };
        let entry = self.denied(code).typed("error", &error.message);
        match error.code {
            ErrorCode::NotFound | ErrorCode::ClerkRefused => entry.outcome(Outcome::Failure),
            code if code.status() >= 500 => entry.outcome(Outcome::Failure),
            _ => entry,
        }
    }
}
