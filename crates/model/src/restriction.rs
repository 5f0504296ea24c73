//! The blocklist and the allowlist, which decide who may sign up.

use serde::{Deserialize, Serialize};

use super::{CountedPage, Moment};

/// The subject under which changes to either list are announced.
pub const RESTRICTIONS_SUBJECT: &str = "restrictions";

super::choices! {
    RestrictionList {
        Block = "block", "Blocklist";
        Allow = "allow", "Allowlist";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Restriction {
    pub id: String,
    /// An address, a pattern such as `*@example.com`, a phone number or a wallet.
    pub identifier: String,
    pub created: Option<Moment>,
}

/// What the restrictions page shows of one list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Restrictions {
    /// With a search, the entries that contain its text or that cover it.
    pub entries: CountedPage<Restriction>,
    /// Present when the search could be added to the list.
    pub preview: Option<RestrictionPreview>,
    /// Why the search could not be added.
    pub not_a_pattern: Option<String>,
}

/// What adding a pattern to a list would cover.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RestrictionPreview {
    /// The pattern as Clerk would be given it.
    pub identifier: String,
    /// How many existing users it matches.
    pub users: u64,
    /// Counting stopped at `users`.
    pub users_is_capped: bool,
    /// The user list's query string for them, if one selects exactly them.
    pub users_query: Option<String>,
    /// Why this viewer may not add it.
    pub blocked: Option<String>,
}
