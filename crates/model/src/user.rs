use serde::{Deserialize, Serialize};

use super::{Moment, Note, Page};

super::query! {
    /// The user list's search, filters and order.
    UserQuery {
        q,
        /// A [`Status`].
        status,
        tag,
        /// An [`ActiveWithin`].
        active,
        /// A [`JoinedWithin`].
        joined,
        /// Whole days in the viewer's zone, as `YYYY-MM-DD`, both included.
        joined_from,
        joined_to,
        /// Whole days in UTC, which is how Clerk reports activity.
        active_from,
        active_to,
        /// Of any of their addresses.
        domain,
        /// In public metadata, with dots between nested keys.
        meta_key,
        /// Blank takes any value.
        meta_value,
        /// A [`Sort`]; newest first when blank.
        sort,
    }
}

super::choices! {
    Status {
        Active = "active", "Active";
        Banned = "banned", "Banned";
        Locked = "locked", "Locked";
        Staff = "staff", "Staff";
        Unverified = "unverified", "Unverified";
    }
}

super::choices! {
    ActiveWithin {
        Day = "24h", "Active in 24 hours";
        Week = "7d", "Active in 7 days";
        Month = "30d", "Active in 30 days";
    }
}

super::choices! {
    /// Calendar periods in the viewer's zone; weeks start on Monday.
    JoinedWithin {
        Today = "today", "New today";
        Week = "week", "New this week";
        Month = "month", "New this month";
    }
}

super::choices! {
    Sort {
        Newest = "-created", "Newest first";
        Oldest = "created", "Oldest first";
        Name = "name", "Name, A to Z";
        NameReversed = "-name", "Name, Z to A";
        Email = "email", "Email, A to Z";
        EmailReversed = "-email", "Email, Z to A";
        RecentlyActive = "-active", "Most recently active";
        LeastActive = "active", "Least recently active";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UserList {
    pub page: Page<UserRow>,
    pub total: u64,
    /// Counting stopped at `total`; show it as "10,000+".
    pub total_is_capped: bool,
    /// When nobody matches, some who would but for one typo.
    pub near: Vec<Person>,
    /// The most used tags, for the filter.
    pub known_tags: Vec<String>,
}

/// Enough to name and link a user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Person {
    pub id: String,
    pub name: Option<String>,
    pub email: Option<String>,
    pub image_url: Option<String>,
}

impl Person {
    /// Someone who is not in the mirror.
    pub fn unknown(id: String) -> Self {
        Self {
            id,
            name: None,
            email: None,
            image_url: None,
        }
    }

    pub fn label(&self) -> &str {
        self.name
            .as_deref()
            .or(self.email.as_deref())
            .unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UserRow {
    pub person: Person,
    pub username: Option<String>,
    pub phone: Option<String>,
    pub banned: bool,
    pub locked: bool,
    /// Passes the whole admission rule.
    pub staff: bool,
    /// Has a primary email that is not verified.
    pub unverified: bool,
    pub tags: Vec<String>,
    pub created: Moment,
    /// Clerk reports this by the UTC day, given here as `YYYY-MM-DD`.
    pub last_active_day: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UserDetail {
    pub row: UserRow,
    /// Holds the staff flag, whether or not the rest of the rule is met.
    pub flagged: bool,
    pub emails: Vec<Identifier>,
    pub phones: Vec<Identifier>,
    pub external_id: Option<String>,
    pub connected_accounts: Vec<ConnectedAccount>,
    pub has_password: bool,
    pub two_factor: bool,
    pub locked_until: Option<Moment>,
    pub updated: Moment,
    pub last_sign_in: Option<Moment>,
    /// Indented JSON objects.
    pub public_metadata: String,
    pub unsafe_metadata: String,
    pub custom_data: String,
    /// The newest page, and one more note if there is one. `list_notes` has the rest.
    pub notes: Vec<Note>,
    pub known_tags: Vec<String>,
    pub blocked: Blocked,
    /// The end of a timed ban.
    pub ban_timer: Option<Countdown>,
    pub deletion_timer: Option<Countdown>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Countdown {
    pub ends: Moment,
    pub reason: String,
    pub author: String,
}

/// Why this viewer may not use each control on this user; `None` means they may.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Blocked {
    pub ban: Option<String>,
    pub delete: Option<String>,
    pub grant: Option<String>,
    pub revoke: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identifier {
    pub value: String,
    pub primary: bool,
    pub verified: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConnectedAccount {
    /// Such as `google`.
    pub provider: String,
    pub account: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub id: String,
    pub status: String,
    pub device: Option<String>,
    pub is_mobile: bool,
    pub place: Option<String>,
    pub ip: Option<String>,
    pub impersonated_by: Option<String>,
    pub started: Option<Moment>,
    pub last_active: Option<Moment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub organization: String,
    pub role: String,
}

super::choices! {
    MetadataField {
        Public = "public", "Public metadata";
        Unsafe = "unsafe", "Unsafe metadata";
    }
}

super::choices! {
    TimelineKind {
        Account = "account", "Account change";
        Action = "action", "Staff action";
        View = "view", "Viewed";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimelineEvent {
    pub kind: TimelineKind,
    pub time: Moment,
    /// Such as "Banned" or "Changed name, emails".
    pub summary: String,
    pub actor: Option<String>,
    pub reason: Option<String>,
}
