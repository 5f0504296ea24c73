//! Opens, finds and ends sessions.

use serde_json::Value;

use crate::FakeClerk;
use crate::clock::now_ms;
use crate::records::new_id;

impl FakeClerk {
    /// A user's sessions, newest first.
    pub fn sessions(&self, user_id: &str) -> Vec<Value> {
        self.0
            .sessions
            .lock()
            .of(&self.0.population, user_id)
            .iter()
            .rev()
            .cloned()
            .collect()
    }

    pub(crate) fn find_sessions(&self, field: &str, value: &str) -> Vec<Value> {
        let sessions = self.0.sessions.lock();
        let all = sessions.by_user.values().flatten();
        all.filter(|session| session[field] == value)
            .cloned()
            .collect()
    }

    pub(crate) fn open_session(&self, user_id: &str, client_id: &str) -> String {
        self.0
            .sessions
            .lock()
            .open(&self.0.population, user_id, client_id)
    }

    pub(crate) fn session_is_active(&self, user_id: &str, session_id: &str) -> bool {
        is_active(
            self.0.sessions.lock().of(&self.0.population, user_id),
            session_id,
        )
    }

    pub(crate) fn standing_session(&self, user_id: &str) -> String {
        let population = &self.0.population;
        let mut sessions = self.0.sessions.lock();
        if let Some(id) = sessions.standing.get(user_id).cloned()
            && is_active(sessions.of(population, user_id), &id)
        {
            return id;
        }
        let id = sessions.open(population, user_id, &new_id("client"));
        sessions.standing.insert(user_id.to_owned(), id.clone());
        id
    }

    pub(crate) fn end_session(&self, id: &str, status: &str) -> Option<Value> {
        let mut sessions = self.0.sessions.lock();
        let session = sessions
            .by_user
            .values_mut()
            .flatten()
            .find(|session| session["id"] == id)?;
        end(session, status);
        Some(session.clone())
    }

    /// Ends all of a user's sessions, as a ban does. Tokens already issued still verify.
    pub fn revoke_sessions_of(&self, user_id: &str) {
        for session in self.0.sessions.lock().of(&self.0.population, user_id) {
            end(session, "revoked");
        }
    }
}

fn is_active(sessions: &[Value], id: &str) -> bool {
    sessions
        .iter()
        .any(|session| session["id"] == id && session["status"] == "active")
}

fn end(session: &mut Value, status: &str) {
    if session["status"] == "active" {
        session["status"] = status.into();
        session["updated_at"] = now_ms().into();
    }
}
