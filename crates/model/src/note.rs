//! The notes that staff keep about a user.

use serde::{Deserialize, Serialize};

use super::Moment;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub id: i64,
    pub author_email: String,
    pub text: String,
    pub written: Moment,
}

/// A note as one staff member sees it in a list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoteRow {
    #[serde(flatten)]
    pub note: Note,
    pub struck: Option<NoteStrike>,
    /// Whether this staff member may strike it out.
    pub may_strike: bool,
}

/// Who struck a note out, when and why. The note's text stays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoteStrike {
    pub by: String,
    pub time: Moment,
    pub reason: String,
}
