use serde::{Deserialize, Serialize};

use super::{Moment, Person};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Team {
    /// Everyone who holds the flag.
    pub members: Vec<Member>,
    /// The latest flag changes that were not made through Staffroom.
    pub outside_changes: Vec<OutsideChange>,
    pub staff_domains: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub person: Person,
    /// Why the gate refuses them despite the flag.
    pub problem: Option<String>,
    /// `None` when the flag was set at Clerk.
    pub grant: Option<Grant>,
    pub last_seen: Option<Moment>,
    /// Why this viewer may not revoke them.
    pub revoke_blocked: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grant {
    pub by: String,
    pub time: Moment,
    pub reason: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutsideChange {
    pub person: Person,
    pub granted: bool,
    pub time: Moment,
}
