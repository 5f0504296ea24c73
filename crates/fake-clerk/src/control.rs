//! The methods of [`FakeClerk`] over HTTP, for tests in other languages:
//! `POST /__control/METHOD` with a JSON object of the arguments by name.

use axum::extract::{Path, State};
use axum::routing::post;
use axum::{Json, Router};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::FakeClerk;
use crate::error::{ApiError, Reply};

pub fn routes() -> Router<FakeClerk> {
    Router::new().route("/{method}", post(call))
}

struct Arguments(Value);

impl Arguments {
    fn get<T: DeserializeOwned>(&self, name: &str) -> Result<T, ApiError> {
        T::deserialize(&self.0[name])
            .map_err(|error| ApiError::invalid(&format!("{name} ({error})")))
    }

    fn text(&self, name: &str) -> Result<&str, ApiError> {
        self.0[name].as_str().ok_or_else(|| ApiError::invalid(name))
    }
}

/// Runs one control method. Requiring JSON keeps other sites' pages out, as they would need a CORS
/// preflight.
async fn call(
    State(clerk): State<FakeClerk>,
    Path(method): Path<String>,
    Json(body): Json<Value>,
) -> Reply {
    let args = Arguments(body);
    Ok(Json(match method.as_str() {
        "settings" => Map::from_iter(
            clerk
                .settings()
                .into_iter()
                .map(|(name, value)| (name, value.into())),
        )
        .into(),
        "private_marker" => crate::PRIVATE_MARKER.into(),
        "ticket_marker" => crate::TICKET_MARKER.into(),
        "user" => clerk.user(args.text("id")?).into(),
        "users" => clerk.users().into(),
        "sessions" => clerk.sessions(args.text("user_id")?).into(),
        "create_user" => clerk.create_user(args.get("fields")?).into(),
        "token" | "token_with" => clerk
            .token_with(
                args.text("user_id")?,
                args.get("claims")?,
                args.get("header")?,
            )
            .into(),
        "forged_token" => clerk.forged_token(args.text("user_id")?).into(),
        "sign_webhook" => clerk
            .sign_webhook(
                args.text("id")?,
                args.get("timestamp_seconds")?,
                args.text("body")?,
            )
            .into(),
        "take_webhooks" => json!(clerk.take_webhooks()),
        "calls" => clerk.calls().into(),
        command => run(&clerk, command, &args).map(|()| Value::Null)?,
    }))
}

fn run(clerk: &FakeClerk, command: &str, args: &Arguments) -> Result<(), ApiError> {
    match command {
        "update_user" => clerk.update_user(args.text("id")?, args.get("fields")?),
        "delete_user" => clerk.delete_user(args.text("id")?),
        "revoke_sessions_of" => clerk.revoke_sessions_of(args.text("user_id")?),
        "require_task" => clerk.require_task(args.text("user_id")?, args.get("required")?),
        "age_factors" => clerk.age_factors(args.text("user_id")?, args.get("minutes")?),
        "refuse_subdomain" => clerk.refuse_subdomain(args.get("refuse")?),
        "set_issuer" => clerk.set_issuer(args.text("issuer")?),
        "rotate_key" => clerk.rotate_key(),
        "send_webhooks_to" => clerk.send_webhooks_to(args.get("url")?),
        "hold_webhooks" => clerk.hold_webhooks(args.get("hold")?),
        "add_fault" => clerk.add_fault(args.get("fault")?),
        "clear_faults" => clerk.clear_faults(),
        "set_quirks" => clerk.set_quirks(args.get("quirks")?),
        "fail_sign_in" => clerk.fail_sign_in(args.text("user_id")?),
        "reset_limits" => clerk.reset_limits(),
        "clear_calls" => clerk.clear_calls(),
        _ => return Err(ApiError::not_found()),
    }
    Ok(())
}
