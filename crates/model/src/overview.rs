//! The figures and lists on the overview page.

use serde::{Deserialize, Serialize};

use super::{ActiveWithin, AuditRow, JoinedWithin, Moment, Person, UserRow};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub total: u64,
    pub staff: u64,
    pub active: Vec<(ActiveWithin, u64)>,
    pub joined: Vec<(JoinedWithin, u64)>,
    /// Sign-ups for each of ninety days in the viewer's zone, oldest first, ending today.
    pub sign_ups: Vec<DayCount>,
    pub newest_users: Vec<UserRow>,
    pub staff_actions: Vec<AuditRow>,
    pub profile_updates: Vec<ProfileUpdate>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DayCount {
    /// `YYYY-MM-DD`.
    pub day: String,
    pub count: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProfileUpdate {
    pub person: Person,
    /// The fields that changed, such as "name" and "public metadata".
    pub fields: Vec<String>,
    pub time: Moment,
}
