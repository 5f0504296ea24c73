//! Has clerk-js check a sign-in factor again, so that the session's next token shows it as fresh.

use js_sys::{JSON, Reflect};
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use staffroom_model::{AppError, AppResult, ErrorCode};

/// The strategies that can be answered by typing, with the name of what is typed. Those that need
/// no message to be sent come first.
const STRATEGIES: [(&str, &str); 5] = [
    ("totp", "Code from your authenticator app"),
    ("password", "Your password"),
    ("phone_code", "Code sent to your phone"),
    ("email_code", "Code sent to your email"),
    ("backup_code", "Backup code"),
];

const OTHER_WAY: &str = "You can also sign out and in again, and then repeat this.";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["Clerk", "session"], js_name = startVerification, catch)]
    async fn start_verification(arguments: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_namespace = ["Clerk", "session"], js_name = prepareFirstFactorVerification, catch)]
    async fn prepare_first(arguments: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_namespace = ["Clerk", "session"], js_name = prepareSecondFactorVerification, catch)]
    async fn prepare_second(arguments: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_namespace = ["Clerk", "session"], js_name = attemptFirstFactorVerification, catch)]
    async fn attempt_first(arguments: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_namespace = ["Clerk", "session"], js_name = attemptSecondFactorVerification, catch)]
    async fn attempt_second(arguments: JsValue) -> Result<JsValue, JsValue>;
    /// Defined in `public/staff-clerk.js`.
    #[wasm_bindgen(js_namespace = staffroom, js_name = adoptVerification, catch)]
    async fn adopt_verification() -> Result<JsValue, JsValue>;
}

/// One way for the staff member to prove who they are.
#[derive(Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Factor {
    strategy: String,
    email_address_id: Option<String>,
    phone_number_id: Option<String>,
    #[serde(skip)]
    is_second: bool,
    #[serde(skip)]
    pub label: &'static str,
}

/// Begins a check. Returns the factors to choose from, or none if Clerk asks for nothing.
pub async fn start() -> AppResult<Vec<Factor>> {
    next_step(start_verification(to_js(&json!({"level": "second_factor"}))).await).await
}

impl Factor {
    pub fn is_password(&self) -> bool {
        self.strategy == "password"
    }

    pub fn is_sent(&self) -> bool {
        self.email_address_id.is_some() || self.phone_number_id.is_some()
    }

    /// Has Clerk send the code, for a factor that takes one by message.
    pub async fn prepare(&self) -> AppResult<()> {
        let strategy = &self.strategy;
        let arguments = match (&self.email_address_id, &self.phone_number_id) {
            (Some(id), _) => to_js(&json!({"strategy": strategy, "emailAddressId": id})),
            (_, Some(id)) => to_js(&json!({"strategy": strategy, "phoneNumberId": id})),
            _ => return Ok(()),
        };
        let sent = if self.is_second {
            prepare_second(arguments).await
        } else {
            prepare_first(arguments).await
        };
        sent.map(drop).map_err(refusal)
    }

    /// Returns the factors of the next step, or none once the check is complete.
    pub async fn attempt(&self, answer: &str) -> AppResult<Vec<Factor>> {
        let arguments = to_js(&if self.is_password() {
            json!({"strategy": self.strategy, "password": answer})
        } else {
            json!({"strategy": self.strategy, "code": answer.replace(char::is_whitespace, "")})
        });
        next_step(if self.is_second {
            attempt_second(arguments).await
        } else {
            attempt_first(arguments).await
        })
        .await
    }
}

async fn next_step(verification: Result<JsValue, JsValue>) -> AppResult<Vec<Factor>> {
    let verification = verification.map_err(refusal)?;
    let (list, is_second) = match property(&verification, "status").as_string().as_deref() {
        Some("complete") => {
            return adopt_verification()
                .await
                .map(|_| Vec::new())
                .map_err(refusal);
        }
        Some("needs_second_factor") => ("supportedSecondFactors", true),
        _ => ("supportedFirstFactors", false),
    };
    let json = JSON::stringify(&property(&verification, list))
        .ok()
        .and_then(|json| json.as_string());
    let offered: Vec<Factor> = serde_json::from_str(&json.unwrap_or_default()).unwrap_or_default();
    let usable = |&(strategy, label): &(&str, &'static str)| {
        let factor = offered.iter().find(|factor| factor.strategy == strategy)?;
        Some(Factor {
            is_second,
            label,
            ..factor.clone()
        })
    };
    let factors: Vec<Factor> = STRATEGIES.iter().filter_map(usable).collect();
    if factors.is_empty() {
        let message = "This needs you to confirm who you are, and your account has no password or \
            code to do it with. Sign out and in again, and then repeat this.";
        return Err(AppError::new(ErrorCode::Forbidden, message));
    }
    Ok(factors)
}

fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_string()).unwrap_or_default()
}

fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Clerk's own words, such as "Incorrect code", where it gave any.
fn refusal(error: JsValue) -> AppError {
    let first = property(&property(&error, "errors"), "0");
    let why = property(&first, "message").as_string();
    let why = why
        .as_deref()
        .unwrap_or("Clerk could not check who you are");
    AppError::new(
        ErrorCode::ClerkRefused,
        format!("{}. {OTHER_WAY}", why.trim_end_matches('.')),
    )
}
