//! Reverification: a signed-in user proves again who they are.

use std::collections::HashMap;

use axum::Form;
use axum::extract::Path;
use serde_json::json;

use super::client::Browser;
use crate::VERIFICATION_CODE;
use crate::error::{ApiError, Reply};
use crate::state::SignIn;

pub async fn start(browser: Browser, Path(id): Path<String>) -> Reply {
    answer(&browser, &browser.sign_in_with(&id)?, false)
}

pub async fn advance(
    browser: Browser,
    Path((id, step)): Path<(String, String)>,
    Form(fields): Form<HashMap<String, String>>,
) -> Reply {
    let sign_in = browser.sign_in_with(&id)?;
    let has_second = browser.clerk.has_second_factor(&sign_in.user_id);
    let given = match (
        step.as_str(),
        has_second,
        fields.get("strategy").map(String::as_str),
    ) {
        ("prepare_first_factor", false, Some("email_code"))
            if fields.contains_key("email_address_id") =>
        {
            return answer(&browser, &sign_in, false);
        }
        ("attempt_first_factor", false, Some("password")) => fields.get("password"),
        ("attempt_first_factor", false, Some("email_code"))
        | ("attempt_second_factor", true, Some("totp" | "backup_code")) => fields.get("code"),
        _ => return Err(ApiError::invalid("strategy")),
    };
    if given.is_none_or(|given| given != VERIFICATION_CODE) {
        return Err(ApiError::new(422, "form_code_incorrect", "Incorrect code"));
    }
    browser.clerk.age_factors(&sign_in.user_id, 0);
    answer(&browser, &sign_in, true)
}

/// As at Clerk, someone without a second factor is asked for their first.
fn answer(browser: &Browser, sign_in: &SignIn, is_complete: bool) -> Reply {
    let user = browser
        .clerk
        .user(&sign_in.user_id)
        .ok_or_else(ApiError::not_found)?;
    let mut verification = json!({
        "object": "session_verification",
        "level": "second_factor",
        "status": "complete",
        "session": browser.session(sign_in),
    });
    if is_complete {
        return Ok(browser.reply(verification));
    }
    if browser.clerk.has_second_factor(&sign_in.user_id) {
        verification["status"] = "needs_second_factor".into();
        verification["supported_second_factors"] =
            json!([{"strategy": "totp"}, {"strategy": "backup_code"}]);
    } else {
        let email = &user["email_addresses"][0];
        let mut factors = vec![json!({
            "strategy": "email_code",
            "email_address_id": email["id"],
            "safe_identifier": email["email_address"],
        })];
        factors.extend((user["password_enabled"] == true).then(|| json!({"strategy": "password"})));
        verification["status"] = "needs_first_factor".into();
        verification["supported_first_factors"] = factors.into();
    }
    Ok(browser.reply(verification))
}
