//! Hides email addresses, phone numbers and IP addresses from the roles in `STAFFROOM_MASK`.
//!
//! `text` finds them in any text, and `data` applies that to every field of a view, so a new field
//! is masked unless it is listed as safe. `access` calls it on all that a read returns.

mod data;
mod text;

use staffroom_model::text::MASK;
use staffroom_model::{AppError, AppResult, ErrorCode, refuse_if};
use staffroom_platform::config::Config;
use staffroom_platform::fold::fold;
use staffroom_platform::pasted::EmailOrId;
use staffroom_platform::pasted::address::canonical;

pub(crate) use data::FREE_FORM;

/// The masking rules. Addresses at a staff domain stay readable, as they say who did what.
#[derive(Clone)]
pub struct Mask {
    staff_domains: Vec<String>,
}

impl Mask {
    pub fn new(config: &Config) -> Self {
        Self {
            staff_domains: config.staff_domains.clone(),
        }
    }

    pub fn error(&self, error: AppError) -> AppError {
        AppError::new(error.code, self.text(&error.message))
    }

    /// Whether a search may report `own` as a match: `sought` is in what the mask leaves of it, or
    /// is the whole address.
    pub(crate) fn lets_find(&self, own: &str, sought: &str) -> bool {
        EmailOrId::email(sought).is_ok_and(|email| email == canonical(own))
            || fold(&self.text(own)).contains(&fold(sought))
    }
}

/// Refuses a change that would store masked text in place of the real value. Prose may quote it.
pub fn refuse_masked_field(name: &str, value: &str) -> AppResult<()> {
    let is_prose = matches!(name, "reason" | "text") || name.starts_with("if_");
    let message = "That holds a masked value, so nothing was changed. \
        Reveal the user first, or type the whole value.";
    refuse_if(
        !is_prose && value.contains(MASK),
        ErrorCode::Invalid,
        message,
    )
}
