//! Clerk's error envelope.

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

pub type Reply = Result<Json<Value>, ApiError>;

#[derive(Debug)]
pub struct ApiError {
    status: u16,
    code: &'static str,
    message: String,
    retry_after_seconds: u64,
}

impl ApiError {
    pub fn new(status: u16, code: &'static str, message: impl Into<String>) -> Self {
        Self {
            status,
            code,
            message: message.into(),
            retry_after_seconds: 1,
        }
    }

    /// The error Clerk most often gives with this status.
    pub fn typical(status: u16) -> Self {
        let (code, message) = match status {
            400 => ("bad_request", "Bad request"),
            401 => (
                "clerk_key_invalid",
                "The provided Clerk Secret Key is invalid",
            ),
            402 => (
                "unsupported_subscription_plan_features",
                "Unsupported plan features",
            ),
            403 => (
                "organization_not_enabled_in_instance",
                "Organizations are not enabled",
            ),
            404 => ("resource_not_found", "Resource not found"),
            409 => (
                "user_managed_by_scim",
                "This user is managed by a directory",
            ),
            422 => ("form_param_value_invalid", "A parameter is invalid"),
            429 => ("too_many_requests", "Too many requests"),
            _ => ("internal_clerk_error", "Something went wrong"),
        };
        Self::new(status, code, message)
    }

    /// A refusal whose message is only its code, as Staffroom reads no more.
    pub fn coded(status: u16, code: &'static str) -> Self {
        Self::new(status, code, code.replace('_', " "))
    }

    pub fn not_found() -> Self {
        Self::typical(404)
    }

    pub fn invalid(parameter: &str) -> Self {
        Self::new(
            422,
            "form_param_value_invalid",
            format!("{parameter} is invalid"),
        )
    }

    pub fn unknown(parameter: &str) -> Self {
        let message = format!("{parameter} is not a valid parameter for this request");
        Self::new(422, "form_param_unknown", message)
    }

    pub fn rate_limited(retry_after_seconds: u64) -> Self {
        Self {
            retry_after_seconds,
            ..Self::typical(429)
        }
    }
}

pub fn status_code(status: u16) -> StatusCode {
    StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let body = json!({
            "errors": [{"code": self.code, "message": self.message, "long_message": self.message}],
            "clerk_trace_id": format!("{:032x}", fastrand::u128(..)),
        });
        let mut response = (status_code(self.status), Json(body)).into_response();
        if self.status == 429 {
            let seconds = HeaderValue::from(self.retry_after_seconds);
            response.headers_mut().insert(header::RETRY_AFTER, seconds);
        }
        response
    }
}

pub fn refuse_if(condition: bool, status: u16, code: &'static str) -> Result<(), ApiError> {
    if condition {
        return Err(ApiError::coded(status, code));
    }
    Ok(())
}
