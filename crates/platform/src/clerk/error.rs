//! How a call to Clerk can fail, and what staff are told.

use serde_json::Value;
use staffroom_model::text::clipped;
use staffroom_model::{AppError, ErrorCode};

use super::refusals;

/// Why a call to Clerk failed. Of a response's body only the error code is kept, as the rest may
/// hold private metadata.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// Clerk's own `resource_not_found`. Any other 404 may be a proxy's, and does not count.
    #[error("Clerk has no such record")]
    NotFound,
    #[error("Clerk refused the request ({status} {code})")]
    Refused { status: u16, code: String },
    #[error("Clerk's rate limit is used up")]
    RateLimited { seconds: u64 },
    /// No connection was made, so the request was never sent.
    #[error("Clerk cannot be reached")]
    Unreachable,
    #[error("Clerk did not answer in time")]
    TimedOut,
    /// The answer was broken or unexpected. The request may or may not have taken effect.
    #[error("Clerk gave no usable answer ({0})")]
    Garbled(String),
}

impl Error {
    pub(super) fn from_response(status: u16, retry_after: Option<u64>, body: &[u8]) -> Self {
        let envelope: Value = serde_json::from_slice(body).unwrap_or_default();
        let code = envelope.pointer("/errors/0/code").and_then(Value::as_str);
        match (status, code) {
            (429, _) => Self::RateLimited {
                seconds: retry_after.unwrap_or(1),
            },
            (404, Some("resource_not_found")) => Self::NotFound,
            (400..500, Some(code)) => Self::Refused {
                status,
                code: clipped(code, 80),
            },
            _ => Self::Garbled(format!("status {status}")),
        }
    }

    pub(super) fn unreadable() -> Self {
        Self::Garbled("an unexpected body".to_owned())
    }

    /// Clerk's code for a refusal.
    pub fn code(&self) -> Option<&str> {
        match self {
            Self::Refused { code, .. } => Some(code),
            _ => None,
        }
    }

    /// The error for staff, where what may be missing is not a user.
    pub fn or_missing(self, missing: AppError) -> AppError {
        match self {
            Self::NotFound => missing,
            other => other.into(),
        }
    }

    /// The error for staff from a call about one organisation.
    pub fn about_an_organization(self) -> AppError {
        self.or_missing(AppError::no_such_organization())
    }

    /// Whether something answered 404 without Clerk's envelope, as for a path that it lacks.
    pub(super) fn is_unknown_path(&self) -> bool {
        matches!(self, Self::Garbled(what) if what == "status 404")
    }

    /// Whether a write may have happened despite this error.
    pub fn leaves_doubt(&self) -> bool {
        matches!(self, Self::TimedOut | Self::Garbled(_))
    }
}

impl From<reqwest::Error> for Error {
    fn from(error: reqwest::Error) -> Self {
        // The URL can hold an email or a handshake nonce.
        let error = error.without_url();
        tracing::debug!(?error, "no answer from Clerk");
        if error.is_connect() {
            Self::Unreachable
        } else if error.is_timeout() {
            Self::TimedOut
        } else {
            Self::Garbled("the connection broke".to_owned())
        }
    }
}

impl From<Error> for AppError {
    fn from(error: Error) -> Self {
        let refused = |message: &str| Self::new(ErrorCode::ClerkRefused, message);
        let unavailable = |message: String| Self::new(ErrorCode::ClerkUnavailable, message);
        match &error {
            Error::NotFound => Self::no_such_user(),
            Error::Refused { status: 401, .. } => unavailable(
                "Clerk does not accept this server's secret key. An operator needs to check it."
                    .to_owned(),
            ),
            Error::Refused { status: 402, .. } => refused(
                "Clerk refused: this instance's plan does not include that feature. \
                 Whoever manages the Clerk account can upgrade it.",
            ),
            Error::Refused { code, .. } if code == "form_param_exceeds_allowed_size" => Self::new(
                ErrorCode::TooLarge,
                "Clerk refused: this user's metadata would be over its 8 KB limit.",
            ),
            Error::Refused { code, .. } => match refusals::advice(code) {
                Some(advice) => refused(&format!("Clerk refused: {advice}")),
                None => refused(&format!(
                    "{error}. Give that code to whoever manages the Clerk account."
                )),
            },
            Error::RateLimited { seconds } => unavailable(format!(
                "Clerk is limiting requests from this instance. Try again in {seconds} s."
            )),
            Error::Unreachable | Error::TimedOut | Error::Garbled(_) => {
                unavailable(format!("{error}. Try again shortly."))
            }
        }
    }
}
