//! The calls that clerk-js makes from the application's pages.

use std::convert::Infallible;

use axum::Json;
use axum::extract::{FromRequestParts, Path, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use super::browsers;
use crate::error::{ApiError, Reply};
use crate::loopback::loopback_url;
use crate::params::Params;
use crate::state::SignIn;
use crate::{FakeClerk, records};

/// The browser that is calling, and the origin of its page.
pub struct Browser {
    pub(super) clerk: FakeClerk,
    credential: String,
    origin: Option<String>,
}

impl FromRequestParts<FakeClerk> for Browser {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, clerk: &FakeClerk) -> Result<Self, Infallible> {
        let params = Params::from_request_parts(parts, clerk).await?;
        let origin = parts.headers.get(header::ORIGIN);
        Ok(Self {
            clerk: clerk.clone(),
            credential: browsers::credential(clerk, &params, &parts.headers),
            origin: origin.and_then(|origin| Some(origin.to_str().ok()?.to_owned())),
        })
    }
}

impl Browser {
    pub(super) fn sign_in_with(&self, session_id: &str) -> Result<SignIn, ApiError> {
        self.clerk
            .current_sign_in(&self.credential)
            .filter(|sign_in| sign_in.session_id == session_id)
            .ok_or_else(|| ApiError::new(401, "signed_out", "You are signed out"))
    }

    fn token(&self, sign_in: &SignIn) -> Value {
        let origin = self.origin.as_deref();
        let jwt = self
            .clerk
            .browser_token(&sign_in.user_id, &sign_in.session_id, origin);
        json!({"object": "token", "jwt": jwt})
    }

    pub(super) fn session(&self, sign_in: &SignIn) -> Value {
        let user_id = &sign_in.user_id;
        let mut session = records::session(&sign_in.session_id, user_id, "", sign_in.at * 1000);
        session["status"] = self.clerk.session_status(user_id).into();
        session["user"] = json!({"object": "user", "id": user_id});
        session["public_user_data"] = json!({"identifier": user_id});
        session["last_active_token"] = self.token(sign_in);
        session
    }

    fn client(&self) -> Value {
        let sign_in = self.clerk.current_sign_in(&self.credential);
        let sign_in = sign_in.as_ref();
        json!({
            "object": "client",
            "id": "client_browser",
            "sessions": Vec::from_iter(sign_in.map(|sign_in| self.session(sign_in))),
            "last_active_session_id": sign_in.map(|sign_in| &sign_in.session_id),
            "updated_at": sign_in.map(|sign_in| sign_in.at * 1000),
        })
    }

    /// Wraps a response about a session, which Clerk always sends with the whole client beside it.
    pub(super) fn reply(&self, response: Value) -> Json<Value> {
        Json(json!({"response": response, "client": self.client()}))
    }
}

/// The instance's settings for clerk-js. They name no bot check, so it has no other host to call.
pub async fn environment(State(clerk): State<FakeClerk>) -> Json<Value> {
    let kind = if clerk.is_production() {
        "production"
    } else {
        "development"
    };
    Json(json!({
        "auth_config": {"object": "auth_config", "single_session_mode": true},
        "display_config": {"object": "display_config", "instance_environment_type": kind},
    }))
}

pub async fn current(browser: Browser) -> Json<Value> {
    Json(json!({"response": browser.client(), "client": null}))
}

pub async fn remove_all(browser: Browser) -> Json<Value> {
    browser.clerk.sign_out(&browser.credential);
    current(browser).await
}

pub async fn token(browser: Browser, Path(id): Path<String>) -> Reply {
    Ok(Json(browser.token(&browser.sign_in_with(&id)?)))
}

pub async fn touch(browser: Browser, Path(id): Path<String>) -> Reply {
    Ok(browser.reply(browser.session(&browser.sign_in_with(&id)?)))
}

pub async fn remove(browser: Browser, Path(id): Path<String>) -> Reply {
    let mut session = browser.session(&browser.sign_in_with(&id)?);
    browser.clerk.sign_out(&browser.credential);
    session["status"] = "removed".into();
    session["last_active_token"] = Value::Null;
    Ok(browser.reply(session))
}

pub async fn check_subdomain(
    State(clerk): State<FakeClerk>,
    request: Request,
    next: Next,
) -> Response {
    if clerk.0.browsers.lock().refuses_subdomain {
        let message = "This subdomain is not on the instance's list";
        return ApiError::new(403, "subdomain_not_allowed", message).into_response();
    }
    next.run(request).await
}

pub async fn allow_loopback_origins(request: Request, next: Next) -> Response {
    let is_loopback = |origin: &HeaderValue| origin.to_str().ok().and_then(loopback_url).is_some();
    let origin = request
        .headers()
        .get(header::ORIGIN)
        .cloned()
        .filter(is_loopback);
    let mut response = next.run(request).await;
    let headers = response.headers_mut();
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    if let Some(origin) = origin {
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.insert(
            header::ACCESS_CONTROL_ALLOW_CREDENTIALS,
            HeaderValue::from_static("true"),
        );
    }
    response
}
