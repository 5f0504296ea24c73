//! The HTTP response for a server function's error.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use staffroom_model::AppError;

/// Where the server functions are mounted.
pub const API_PREFIX: &str = "/staff/api/";

/// The error as JSON. It is also kept in the extensions, for the layer that records it.
pub fn error_response(error: &AppError) -> Response {
    let status = StatusCode::from_u16(error.code.status()).unwrap_or(StatusCode::BAD_REQUEST);
    (status, Extension(error.clone()), Json(error)).into_response()
}
