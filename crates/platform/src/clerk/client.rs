//! HTTP to Clerk's Backend API, with time-outs and retries.

use std::time::{Duration, Instant};

use futures::future::BoxFuture;
use parking_lot::Mutex;
use reqwest::header::{DATE, HeaderMap, HeaderValue, RETRY_AFTER};
use reqwest::{Method, RequestBuilder};
use serde_json::Value;
use url::Url;

use super::key_cache::KeyCache;
use super::rate_budget::RateBudget;
use super::{API_VERSION, Error, Result, network};
use crate::clock::Zone;
use crate::config::{ClerkConfig, is_loopback};
use crate::metrics::METRICS;

const FIRST_BACKOFF: Duration = Duration::from_millis(100);
/// Clerk's longest limits are by the hour.
const LONGEST_RETRY_AFTER: u64 = 3_600;
const LONGEST_BACKGROUND_HOLD: Duration = Duration::from_secs(600);
const VERSION_HEADER: &str = "clerk-api-version";

/// On whose behalf a call is made, which decides its time-out, retries and share of the rate limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CallPriority {
    /// The access check of someone last known as staff.
    Access,
    /// Anything asked for by someone not known as staff.
    Outsider,
    Staff,
    Background,
}

impl CallPriority {
    fn name(self) -> &'static str {
        match self {
            Self::Access => "access",
            Self::Outsider => "outsider",
            Self::Staff => "staff",
            Self::Background => "background",
        }
    }

    /// The time-out, the number of attempts, and the longest `Retry-After` worth waiting for.
    fn retry_policy(self) -> (Duration, u32, u64) {
        let (seconds, attempts, retry_after) = match self {
            Self::Access => (2, 2, 1),
            Self::Outsider => (3, 1, 0),
            Self::Staff => (5, 3, 3),
            Self::Background => (30, 4, 60),
        };
        (Duration::from_secs(seconds), attempts, retry_after)
    }
}

/// The client of one Clerk instance, with its rate budget and cached signing keys.
pub struct Client {
    pub config: ClerkConfig,
    pub(super) keys: KeyCache,
    http: reqwest::Client,
    budget: RateBudget,
    /// Why the last attempt to connect failed.
    connect_failure: Mutex<String>,
}

impl Client {
    pub fn new(config: ClerkConfig, sync_share_percent: u32) -> anyhow::Result<Self> {
        let mut http = reqwest::Client::builder()
            .user_agent(concat!("staffroom/", env!("CARGO_PKG_VERSION")))
            .redirect(reqwest::redirect::Policy::none())
            .connect_timeout(Duration::from_millis(1_800));
        http = network::apply(http)?;
        if is_loopback(&Url::parse(&config.api_url)?) {
            http = http.no_proxy();
        }
        Ok(Self {
            http: http.build()?,
            keys: KeyCache::default(),
            budget: RateBudget::new(config.production, sync_share_percent),
            connect_failure: Mutex::default(),
            config,
        })
    }

    /// Describes an error for the operator, adding the cause of a failure to connect.
    pub fn explain(&self, error: &Error) -> String {
        match error {
            Error::Unreachable => format!("{error} ({})", self.connect_failure.lock()),
            _ => error.to_string(),
        }
    }

    fn note_failure(&self, error: reqwest::Error) -> Error {
        if error.is_connect() {
            *self.connect_failure.lock() = network::cause(&error);
        }
        error.into()
    }

    pub(super) fn get<'a>(
        &'a self,
        priority: CallPriority,
        path: &'a str,
        query: &'a [(&'a str, String)],
    ) -> BoxFuture<'a, Result<Value>> {
        Box::pin(async move {
            self.send(priority, true, || {
                self.request(Method::GET, path).query(query)
            })
            .await
        })
    }

    /// Sends a GET to an endpoint that only a later version of the API has.
    pub(super) async fn get_in_version(
        &self,
        version: &'static str,
        path: &str,
        query: &[(&str, String)],
    ) -> Result<Value> {
        let mut headers = HeaderMap::new();
        headers.insert(VERSION_HEADER, HeaderValue::from_static(version));
        let request = || {
            self.request(Method::GET, path)
                .headers(headers.clone())
                .query(query)
        };
        self.send(CallPriority::Staff, true, request).await
    }

    /// Sends a GET with a size limit. Returns `None` when the body is longer than `max_bytes`.
    pub(super) async fn get_within<T>(
        &self,
        priority: CallPriority,
        path: &str,
        query: &[(&str, String)],
        max_bytes: usize,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        let request = || self.request(Method::GET, path).query(query);
        self.send_within(priority, true, request, max_bytes, parse)
            .await
    }

    /// Sends a write. It is retried only when it certainly did not take effect.
    pub(super) fn mutate<'a>(
        &'a self,
        priority: CallPriority,
        method: Method,
        path: &'a str,
        body: Option<&'a Value>,
    ) -> BoxFuture<'a, Result<Value>> {
        Box::pin(async move {
            let request = || match body {
                Some(body) => self.request(method.clone(), path).json(body),
                None => self
                    .request(method.clone(), path)
                    .header("content-length", "0"),
            };
            self.send(priority, false, request).await
        })
    }

    /// Sends a write, and reads the record that it answers with.
    pub(super) async fn mutate_and_read<T>(
        &self,
        priority: CallPriority,
        (method, path): (Method, &str),
        body: Option<Value>,
        read: fn(&Value, &Zone) -> Option<T>,
    ) -> Result<T> {
        let reply = self.mutate(priority, method, path, body.as_ref()).await?;
        read(&reply, &Zone::UTC).ok_or_else(Error::unreadable)
    }

    /// Deletes a record. Succeeds only if Clerk says that it is gone.
    pub(super) async fn delete(&self, priority: CallPriority, path: &str) -> Result<()> {
        let is_gone = |reply: &Value, _: &Zone| (reply["deleted"] == true).then_some(());
        self.mutate_and_read(priority, (Method::DELETE, path), None, is_gone)
            .await
    }

    /// The signing keys that the Frontend API publishes. The secret key is not sent.
    pub(super) async fn get_public_keys(&self) -> Result<Value> {
        let url = format!("{}/.well-known/jwks.json", self.config.frontend_url);
        self.send(CallPriority::Access, true, || self.http.get(&url))
            .await
    }

    /// Clerk's clock in Unix ms, to the second.
    pub async fn clock(&self) -> Result<i64> {
        let request = self
            .request(Method::GET, "/jwks")
            .timeout(Duration::from_secs(5));
        let response = request
            .send()
            .await
            .map_err(|error| self.note_failure(error))?;
        let date = response
            .headers()
            .get(DATE)
            .and_then(|date| date.to_str().ok());
        let date = date.and_then(|date| jiff::fmt::rfc2822::parse(date).ok());
        Ok(date
            .ok_or_else(Error::unreadable)?
            .timestamp()
            .as_millisecond())
    }

    fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.http
            .request(method, format!("{}/v1{path}", self.config.api_url))
            .bearer_auth(&self.config.secret_key)
            .header(VERSION_HEADER, API_VERSION)
    }

    async fn send(
        &self,
        priority: CallPriority,
        repeatable: bool,
        request: impl Fn() -> RequestBuilder,
    ) -> Result<Value> {
        self.send_within(
            priority,
            repeatable,
            request,
            usize::MAX,
            super::wire::parse,
        )
        .await?
        .ok_or_else(Error::unreadable)
    }

    async fn send_within<T>(
        &self,
        priority: CallPriority,
        repeatable: bool,
        request: impl Fn() -> RequestBuilder,
        max_bytes: usize,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        let (timeout, attempts, longest_wait) = priority.retry_policy();
        let mut attempt = 1;
        loop {
            let error = match self
                .attempt(priority, request().timeout(timeout), max_bytes, parse)
                .await
            {
                Ok(body) => return Ok(body),
                Err(error) => error,
            };
            let asked_wait = match error {
                Error::RateLimited { seconds } if seconds <= longest_wait => Some(seconds),
                Error::Unreachable => Some(0),
                Error::Garbled(_) if repeatable => Some(0),
                Error::TimedOut if repeatable && priority != CallPriority::Staff => Some(0),
                _ => None,
            };
            let Some(seconds) = asked_wait.filter(|_| attempt < attempts) else {
                if !matches!(error, Error::NotFound) && priority != CallPriority::Outsider {
                    let error = self.explain(&error);
                    tracing::warn!(%error, ?priority, attempt, "a call to Clerk failed");
                }
                return Err(error);
            };
            let backoff = (FIRST_BACKOFF * 2_u32.pow(attempt - 1)).mul_f64(0.5 + fastrand::f64());
            tokio::time::sleep(Duration::from_secs(seconds) + backoff).await;
            attempt += 1;
        }
    }

    async fn attempt<T>(
        &self,
        priority: CallPriority,
        request: RequestBuilder,
        max_bytes: usize,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        let _in_flight = match priority {
            CallPriority::Access | CallPriority::Staff => Some(self.budget.staff_call().await),
            CallPriority::Outsider if self.budget.spend_on_outsider() => None,
            CallPriority::Outsider => return Err(Error::RateLimited { seconds: 1 }),
            CallPriority::Background => {
                self.budget.background_turn().await;
                None
            }
        };
        let started = Instant::now();
        let response = request.send().await;
        let status = response.as_ref().map(reqwest::Response::status);
        let result = status.as_ref().map_or("none", |status| status.as_str());
        METRICS
            .clerk_calls
            .count_by(&[("lane", priority.name()), ("status", result)]);
        METRICS
            .clerk_call_seconds
            .observe(started.elapsed().as_secs_f64());
        let mut response = response.map_err(|error| self.note_failure(error))?;
        let status = response.status();
        let retry_after = response
            .headers()
            .get(RETRY_AFTER)
            .and_then(|value| value.to_str().ok()?.trim().parse::<u64>().ok())
            .map(|seconds| seconds.min(LONGEST_RETRY_AFTER));
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await? {
            if status.is_success() && body.len() + chunk.len() > max_bytes {
                return Ok(None);
            }
            body.extend_from_slice(&chunk);
        }
        if status.is_success() {
            return parse(&body).map(Some).ok_or_else(Error::unreadable);
        }
        let error = Error::from_response(status.as_u16(), retry_after, &body);
        // Invitations have hourly limits of their own, which say nothing about the mirror's calls.
        let path = response.url().path();
        let is_invitation = path.ends_with("/invitations") || path.ends_with("/invite");
        if let Error::RateLimited { seconds } = error
            && !is_invitation
        {
            let pause = Duration::from_secs(seconds).min(LONGEST_BACKGROUND_HOLD);
            self.budget.hold_background(pause);
        }
        Err(error)
    }
}
