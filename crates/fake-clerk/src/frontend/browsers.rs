//! Signs browsers in and out. Clerk calls a browser a client.

use axum::http::HeaderMap;

use super::cookies;
use crate::FakeClerk;
use crate::clock::now_seconds;
use crate::error::ApiError;
use crate::params::Params;
use crate::records::new_id;
use crate::state::SignIn;

/// The credential by which a browser is known: the one it sent, or else a new one.
pub fn credential(clerk: &FakeClerk, params: &Params, headers: &HeaderMap) -> String {
    let dev_browser = params
        .get(cookies::DEV_BROWSER)
        .filter(|_| !clerk.is_production());
    let is_well_formed = |value: &&str| {
        (1..=64).contains(&value.len())
            && value.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let sent = dev_browser
        .filter(is_well_formed)
        .or(cookies::read(headers, cookies::CLIENT).filter(is_well_formed));
    sent.map_or_else(|| new_id("dvb"), str::to_owned)
}

impl FakeClerk {
    /// Gives a user a task, such as setting up a second factor, or clears it. While they have one,
    /// their sessions are pending.
    pub fn require_task(&self, user_id: &str, required: bool) {
        let with_task = &mut self.0.browsers.lock().with_task;
        if required {
            with_task.insert(user_id.to_owned());
        } else {
            with_task.remove(user_id);
        }
    }

    /// Answers clerk-js as Clerk does when the page's host is missing from Allowed Subdomains.
    pub fn refuse_subdomain(&self, refuse: bool) {
        self.0.browsers.lock().refuses_subdomain = refuse;
    }

    /// Makes tokens name another issuer than [`Self::url`], as an instance behind a proxy may.
    pub fn set_issuer(&self, issuer: &str) {
        self.0.browsers.lock().issuer = Some(issuer.to_owned());
    }

    pub(crate) fn issuer(&self) -> String {
        let issuer = self.0.browsers.lock().issuer.clone();
        issuer.unwrap_or_else(|| self.url())
    }

    pub(crate) fn session_status(&self, user_id: &str) -> &'static str {
        if self.0.browsers.lock().with_task.contains(user_id) {
            "pending"
        } else {
            "active"
        }
    }

    pub(super) fn sign_in(&self, browser: &str, user_id: &str) -> Result<SignIn, ApiError> {
        self.record_sign_in(user_id)?;
        self.sign_out(browser);
        self.age_factors(user_id, 0);
        let session_id = self.open_session(user_id, &new_id("client"));
        let sign_in = SignIn {
            user_id: user_id.to_owned(),
            session_id,
            at: now_seconds(),
        };
        self.0
            .browsers
            .lock()
            .signed_in
            .insert(browser.to_owned(), sign_in.clone());
        Ok(sign_in)
    }

    pub(super) fn sign_out(&self, browser: &str) {
        let previous = self.0.browsers.lock().signed_in.remove(browser);
        if let Some(previous) = previous {
            self.end_session(&previous.session_id, "removed");
        }
    }

    pub(super) fn current_sign_in(&self, browser: &str) -> Option<SignIn> {
        let sign_in = self.0.browsers.lock().signed_in.get(browser).cloned()?;
        self.session_is_active(&sign_in.user_id, &sign_in.session_id)
            .then_some(sign_in)
    }
}
