//! Sign-in factors, and how long ago each user's were checked.

use serde_json::json;

use crate::FakeClerk;
use crate::clock::now_seconds;

/// The one right answer when a session is verified again, as a code or as a password.
pub const VERIFICATION_CODE: &str = "424242";

impl FakeClerk {
    /// Gives a user an authenticator app, which all their sessions count as having used.
    pub fn enrol_second_factor(&self, user_id: &str) {
        self.update_user(
            user_id,
            json!({"two_factor_enabled": true, "totp_enabled": true}),
        );
    }

    /// Makes it this many minutes since the user's factors were checked.
    pub fn age_factors(&self, user_id: &str, minutes: u32) {
        let time = now_seconds() - i64::from(minutes) * 60;
        self.0
            .browsers
            .lock()
            .verified_at
            .insert(user_id.to_owned(), time);
    }

    pub(crate) fn has_second_factor(&self, user_id: &str) -> bool {
        self.user(user_id)
            .is_some_and(|user| user["two_factor_enabled"] == true)
    }

    /// A token's `fva` claim: the minutes since each factor was checked, or -1 for never.
    pub(crate) fn factor_ages(&self, user_id: &str) -> [i64; 2] {
        let verified_at = self.0.browsers.lock().verified_at.get(user_id).copied();
        let age = verified_at.map_or(0, |time| (now_seconds() - time) / 60);
        [
            age,
            if self.has_second_factor(user_id) {
                age
            } else {
                -1
            },
        ]
    }
}
