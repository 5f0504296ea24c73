//! A user's recent attempts to sign in, from Clerk's log.

use serde::{Deserialize, Serialize};

use super::Moment;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SignIns {
    /// Newest first.
    pub events: Vec<SignInEvent>,
    /// Whether Clerk may have older ones.
    pub has_more: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SignInEvent {
    pub time: Moment,
    /// Clerk's name for it, such as `sign_in.password.failed`.
    pub kind: String,
    pub ip: Option<String>,
    pub place: Option<String>,
    pub is_impersonation: bool,
}
