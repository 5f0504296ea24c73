//! The error type that the server and the browser share.

use std::fmt;

use serde::{Deserialize, Serialize};
use server_fn::codec::JsonEncoding;
use server_fn::error::{FromServerFnError, ServerFnErrorErr};

pub type AppResult<T> = Result<T, AppError>;

/// An error as staff see it. The message is safe to show and names no user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AppError {
    pub code: ErrorCode,
    pub message: String,
}

super::choices! {
    /// The kind of an [`AppError`], which decides its HTTP status.
    ErrorCode {
        // Never sent: outsiders get the plain 404, which the browser code decodes as this.
        NotStaff = "NOT_STAFF", "Your session has ended";
        Invalid = "INVALID_INPUT", "That cannot be used";
        TooLarge = "TOO_LARGE", "That is too large";
        NotFound = "NOT_FOUND", "Not found";
        ForeignOrigin = "FOREIGN_ORIGIN", "Not allowed";
        Forbidden = "FORBIDDEN", "Not allowed";
        ApprovalRequired = "APPROVAL_REQUIRED", "This needs approval";
        SelfAction = "SELF_ACTION", "Not allowed";
        TargetIsStaff = "TARGET_IS_STAFF", "Not allowed";
        NotEligible = "NOT_ELIGIBLE", "Not allowed";
        NoChange = "NO_CHANGE", "Nothing to change";
        Conflict = "CONFLICT", "Changed meanwhile";
        RateLimited = "RATE_LIMITED", "Too many requests";
        OverCap = "OVER_CAP", "Over the daily cap";
        ClerkRefused = "CLERK_REFUSED", "Clerk refused";
        ClerkUnavailable = "CLERK_UNAVAILABLE", "Clerk is not answering";
        Unconfirmed = "UNCONFIRMED", "Not confirmed yet";
        DatabaseUnavailable = "DATABASE_UNAVAILABLE", "The database cannot be used";
        Network = "NETWORK", "The server is not answering";
    }
}

impl ErrorCode {
    pub fn status(self) -> u16 {
        match self {
            Self::Invalid => 400,
            Self::ForeignOrigin
            | Self::Forbidden
            | Self::ApprovalRequired
            | Self::SelfAction
            | Self::TargetIsStaff
            | Self::NotEligible => 403,
            Self::NotStaff | Self::NotFound => 404,
            Self::NoChange | Self::Conflict => 409,
            Self::TooLarge => 413,
            Self::ClerkRefused => 422,
            Self::RateLimited | Self::OverCap => 429,
            Self::ClerkUnavailable
            | Self::Unconfirmed
            | Self::DatabaseUnavailable
            | Self::Network => 503,
        }
    }
}

impl AppError {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
        }
    }

    /// Whether a job that failed with this error should be tried again later.
    pub fn is_retryable(&self) -> bool {
        self.code.status() >= 500 || self.code == ErrorCode::Conflict
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Invalid, message)
    }

    pub fn no_such_user() -> Self {
        Self::new(
            ErrorCode::NotFound,
            "There is no such user. They may have been deleted.",
        )
    }

    pub fn no_such_organization() -> Self {
        Self::new(
            ErrorCode::NotFound,
            "There is no such organisation. It may have been deleted.",
        )
    }

    pub fn not_staff() -> Self {
        Self::new(ErrorCode::NotStaff, "Your session has ended.")
    }
}

pub fn refuse_if(condition: bool, code: ErrorCode, message: &str) -> AppResult<()> {
    if condition {
        Err(AppError::new(code, message))
    } else {
        Ok(())
    }
}

impl fmt::Display for AppError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for AppError {}

impl FromServerFnError for AppError {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        match error {
            ServerFnErrorErr::Args(_) | ServerFnErrorErr::MissingArg(_) => {
                Self::invalid("The request's fields are missing, repeated or malformed.")
            }
            _ => Self::new(
                ErrorCode::Network,
                "The server could not be reached. Check your connection and try again.",
            ),
        }
    }
}
