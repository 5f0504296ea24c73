//! What a request asks for.

use serde::{Deserialize, Serialize};
use staffroom_model::moment::to_the_minute;
use staffroom_model::text::counted;
use staffroom_model::{BulkAction, Exportable, Facts, Role};
use staffroom_platform::clock::Zone;

/// Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RequestedAction {
    Delete {
        grace_days: Option<u32>,
    },
    Grant {
        role: Role,
        until: Option<i64>,
    },
    ChangeRole {
        role: Role,
        until: Option<i64>,
    },
    BulkBan {
        run: i64,
        users: u64,
    },
    /// The rest of a bulk action that was running when a restored backup was made.
    ResumeBulk {
        run: i64,
        action: BulkAction,
        users: u64,
    },
    /// `zone` is the one in which the filters' days are meant.
    Export {
        list: Exportable,
        query: String,
        zone: String,
    },
}

/// What a request was about when it was made, where that could change unseen. Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Baseline {
    /// The role and end from which a raise starts.
    Member(Facts),
    /// The users of an export, which `snapshot` keeps.
    Users { snapshot: i64, rows: u64 },
    /// An export of the log ends at this entry.
    Entries { last_seq: i64, rows: u64 },
}

impl RequestedAction {
    /// What the requester must still be when it is carried out.
    pub fn role(&self) -> Role {
        match self {
            Self::BulkBan { .. } | Self::ResumeBulk { .. } => Role::Support,
            _ => Role::Admin,
        }
    }

    pub fn bulk_run(&self) -> Option<i64> {
        match self {
            Self::BulkBan { run, .. } | Self::ResumeBulk { run, .. } => Some(*run),
            _ => None,
        }
    }

    /// The target is shown beside this.
    pub fn describe(&self, zone: &Zone) -> String {
        let end = |until: &Option<i64>| match until {
            Some(until) => format!("until {}", to_the_minute(&zone.moment(*until))),
            None => "with no end".to_owned(),
        };
        match self {
            Self::Delete { grace_days: None } => "Delete this user at once, for good".to_owned(),
            Self::Delete {
                grace_days: Some(days),
            } => {
                let days = counted(u64::from(*days), "day");
                format!("Ban this user at once, and delete them after {days}")
            }
            Self::Grant { role, until } => {
                format!("Grant staff access as {}, {}", role.name(), end(until))
            }
            Self::ChangeRole { role, until } => {
                format!("Change their role to {}, {}", role.name(), end(until))
            }
            Self::BulkBan { users, .. } => format!("Ban {}", counted(*users, "user")),
            Self::ResumeBulk { action, users, .. } => {
                format!("{} {}", action.label(), counted(*users, "more user"))
            }
            Self::Export { list, query, .. } => {
                let pairs = form_urlencoded::parse(query.as_bytes());
                let filters: Vec<String> = pairs
                    .map(|(name, value)| format!("{name} “{value}”"))
                    .collect();
                match filters.is_empty() {
                    true => format!("Download all {} as CSV, once", list.label()),
                    false => format!(
                        "Download as CSV, once, the {} with {}",
                        list.label(),
                        filters.join(", ")
                    ),
                }
            }
        }
    }
}
