use serde::{Deserialize, Serialize};

/// An instant, already written out in the viewer's zone so that both renders agree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Moment {
    pub unix_ms: i64,
    /// Such as `2026-03-09 14:03:11 CET`.
    pub exact: String,
}
