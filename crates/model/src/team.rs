//! Staff roles, and the data for the team page.

use serde::{Deserialize, Serialize};

use super::{AppResult, ErrorCode, Moment, Person, refuse_if};

super::choices! {
    /// A staff member's role. Each may do all that the ones before it may.
    #[derive(PartialOrd, Ord)]
    Role {
        Viewer = "viewer", "Viewer";
        Support = "support", "Support";
        Admin = "admin", "Admin";
    }
}

impl Role {
    /// Fails with `Forbidden` if this role is below `needed`.
    pub fn covers(self, needed: Self) -> AppResult<()> {
        let message = match needed {
            Self::Admin => "Only an admin can do this.",
            _ => "Viewers can only read. Ask an admin for the support role.",
        };
        refuse_if(self < needed, ErrorCode::Forbidden, message)
    }

    /// Why a control that requires `needed` is disabled for this role, if it is.
    pub fn lacks(self, needed: Self) -> Option<String> {
        self.covers(needed).err().map(|error| error.message)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Team {
    /// Everyone who holds the staff flag.
    pub members: Vec<Member>,
    /// The latest flag changes that were not made through Staffroom.
    pub outside_changes: Vec<OutsideChange>,
    pub staff_domains: Vec<String>,
}

/// A holder of the staff flag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub person: Person,
    pub role: Role,
    pub access_ends: Option<Moment>,
    /// Why the gate refuses them despite the flag.
    pub problem: Option<String>,
    /// Who granted access, and why; `None` when the flag was set at Clerk.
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

/// A change to the staff flag that was not made through Staffroom.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutsideChange {
    pub person: Person,
    pub granted: bool,
    pub time: Moment,
}
