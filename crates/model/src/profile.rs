//! What a user's page shows beyond their record.

use serde::{Deserialize, Serialize};

use super::{Action, Moment, NoteRow, Page, UserDetail, UserRow};

/// All that a user's page shows from the mirror, in one read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UserProfile {
    /// Its own `notes` are left empty.
    pub detail: UserDetail,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    /// The newest page of notes.
    pub notes: Page<NoteRow>,
    /// `None` unless they are banned, and while a scheduled deletion accounts for the ban.
    pub ban: Option<BanOrigin>,
    /// Present with `detail.deletion_timer`.
    pub deletion: Option<DeletionApproval>,
    /// When this viewer's reveal of the user ends, if one is in force.
    pub revealed_until: Option<Moment>,
    /// The changes that this viewer may not make to this user, each with the reason.
    pub refusals: Vec<(Action, String)>,
}

impl UserProfile {
    pub fn why_not(&self, action: Action) -> Option<String> {
        let refusal = self.refusals.iter().find(|(refused, _)| *refused == action);
        refusal.map(|(_, why)| why.clone())
    }
}

/// Where the ban that is now in force came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BanOrigin {
    Staff(StaffBan),
    /// Clerk's dashboard or API, which tell nobody who or why.
    Outside,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StaffBan {
    pub by: String,
    /// `None` once erased from the audit log.
    pub reason: Option<String>,
    pub time: Moment,
    pub bulk_run: Option<i64>,
}

/// Who else stands behind a scheduled deletion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeletionApproval {
    /// The emails of the other admins who approved or confirmed it.
    pub approvers: Vec<String>,
    /// It will not run until an admin confirms it.
    pub is_held: bool,
}

/// The only fields of a user that staff can edit. One that is absent stays as it is, and a blank
/// one is cleared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProfileEdit {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub last_name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub username: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub external_id: Option<String>,
}

impl ProfileEdit {
    /// Whether it changes something by which the user signs in, or is known to the application.
    pub fn changes_identifiers(&self) -> bool {
        self.username.is_some() || self.external_id.is_some()
    }
}

/// Another account that probably belongs to the same person.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RelatedAccount {
    pub user: UserRow,
    /// The other account's addresses and numbers that tie it to this one.
    pub shared: Vec<String>,
    /// Whether both accounts have verified one of those. Anyone can add an address that is not theirs.
    pub is_proven: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RelatedAccounts {
    /// Newest first.
    pub accounts: Vec<RelatedAccount>,
    /// There are more than are listed.
    pub is_capped: bool,
}
