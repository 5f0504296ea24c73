//! Acts as the sample team in the past: real requests through the real router, on a clock that is
//! set back. Nothing is written to the database directly, so the audit chain verifies.

use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::{Context, ensure};
use axum::Router;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{ConnectInfo, Request};
use axum::http::header::{AUTHORIZATION, CONTENT_TYPE, ORIGIN, USER_AGENT};
use axum::http::{Method, request};
use fake_clerk::FakeClerk;
use serde_json::Value;
use staffroom_domain::app::AppState;
use staffroom_model::moment::MINUTE_MS;
use staffroom_platform::audit::{self, KeyFiles};
use staffroom_platform::clock::{self, DAY_MS};
use tower::ServiceExt;

use super::cast::Member;
use crate::http;

/// How long before the present time of day each day's shift begins.
const SHIFT_MS: i64 = 7 * 60 * MINUTE_MS;
const BROWSER: &str = "Mozilla/5.0 (sample history of the Staffroom demo)";

/// The past, from its creation until it is dropped.
pub struct Stage<'a> {
    pub app: &'a Arc<AppState>,
    pub clerk: &'a FakeClerk,
    router: Router,
    behind_ms: i64,
}

impl<'a> Stage<'a> {
    pub fn new(app: &'a Arc<AppState>, clerk: &'a FakeClerk, days_ago: i64) -> Self {
        let mut stage = Self {
            app,
            clerk,
            router: http::router(app),
            behind_ms: 0,
        };
        stage.set_clocks_back(days_ago * DAY_MS + SHIFT_MS);
        stage
    }

    /// Signs the log, as the server would have, and moves on to a later day's shift.
    pub async fn begin_shift(&mut self, days_ago: i64) -> anyhow::Result<()> {
        self.sign().await?;
        // The router holds the limit on writes, which follows the real clock.
        self.router = http::router(self.app);
        self.set_clocks_back(days_ago * DAY_MS + SHIFT_MS);
        Ok(())
    }

    pub async fn sign(&self) -> anyhow::Result<()> {
        let files = KeyFiles::at(&self.app.config.signing_key_file);
        Ok(audit::sign_routinely(&self.app.db, &files).await?)
    }

    /// Lets time pass, but never beyond the present.
    pub fn wait(&mut self, minutes: i64) {
        self.set_clocks_back((self.behind_ms - minutes * MINUTE_MS).max(0));
    }

    fn set_clocks_back(&mut self, ms: i64) {
        self.behind_ms = ms;
        clock::set_back(ms);
        fake_clerk::set_clock_back(ms);
    }

    /// Calls a server function, a minute after the last.
    pub async fn call(
        &mut self,
        member: Member,
        function: &str,
        fields: &[(&str, &str)],
    ) -> anyhow::Result<Value> {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fields)
            .finish();
        let request = Request::post(format!("/staff/api/{function}"))
            .header(CONTENT_TYPE, "application/x-www-form-urlencoded");
        let answer = self.send(member, request, form.into()).await;
        Ok(serde_json::from_slice(
            &answer.context(function.to_owned())?,
        )?)
    }

    pub async fn download(&mut self, member: Member, path: &str) -> anyhow::Result<()> {
        let request = Request::builder().method(Method::GET).uri(path);
        self.send(member, request, Body::empty()).await.map(drop)
    }

    async fn send(
        &mut self,
        member: Member,
        request: request::Builder,
        body: Body,
    ) -> anyhow::Result<Bytes> {
        self.wait(1);
        // An address that is reserved for examples, and differs for each member.
        let host = member.name.bytes().next().unwrap_or_default();
        let request = request
            .header(
                AUTHORIZATION,
                format!("Bearer {}", self.clerk.token(member.id)),
            )
            .header(ORIGIN, &self.app.config.origin)
            .header(USER_AGENT, BROWSER)
            .extension(ConnectInfo(SocketAddr::from(([203, 0, 113, host], 0))))
            .body(body)?;
        let response = self.router.clone().oneshot(request).await?;
        let status = response.status();
        let body = to_bytes(response.into_body(), usize::MAX).await?;
        ensure!(
            status.is_success(),
            "{status}: {}",
            String::from_utf8_lossy(&body)
        );
        Ok(body)
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        self.set_clocks_back(0);
    }
}
