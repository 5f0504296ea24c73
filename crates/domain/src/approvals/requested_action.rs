//! The actions that an approval request can ask for.

use serde::{Deserialize, Serialize};
use staffroom_model::moment::to_the_minute;
use staffroom_model::text::counted;
use staffroom_model::{Action, BulkAction, Exportable, Facts, Role, SensitiveStep};
use staffroom_platform::clock::Zone;

/// The action to execute once a request is approved. Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RequestedAction {
    Delete {
        grace_days: Option<u32>,
    },
    /// With its name and size when the request was made.
    DeleteOrganization {
        name: String,
        members: Option<u64>,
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
    /// A CSV download. `zone` is the time zone of the dates in its filters.
    Export {
        list: Exportable,
        query: String,
        zone: String,
    },
}

/// The state of a request's subject when the request was made, so that approval covers nothing that
/// changed afterwards. Stored as JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Baseline {
    /// The member's role and end of access before the change.
    Member(Facts),
    /// The users of an export, stored under the id `snapshot`.
    Users { snapshot: i64, rows: u64 },
    /// The last entry and the row count of an audit log export.
    Entries { last_seq: i64, rows: u64 },
}

impl RequestedAction {
    /// The least role that the requester must still have when the action is executed.
    pub fn role(&self) -> Role {
        match self {
            Self::BulkBan { .. } | Self::ResumeBulk { .. } => Action::StartBulk.required_role(),
            _ => Role::Admin,
        }
    }

    pub fn step(&self) -> SensitiveStep {
        match self {
            Self::Delete { .. } | Self::DeleteOrganization { .. } => SensitiveStep::Delete,
            Self::Grant { .. } | Self::ChangeRole { .. } => SensitiveStep::Grant,
            Self::BulkBan { .. } | Self::ResumeBulk { .. } => SensitiveStep::BulkBan,
            Self::Export { .. } => SensitiveStep::Export,
        }
    }

    pub fn bulk_run(&self) -> Option<i64> {
        match self {
            Self::BulkBan { run, .. } | Self::ResumeBulk { run, .. } => Some(*run),
            _ => None,
        }
    }

    /// Describes the action without naming its target, which is shown beside it.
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
            Self::DeleteOrganization { members, .. } => {
                let members =
                    members.map(|members| format!(", which has {},", counted(members, "member")));
                format!(
                    "Delete this organisation{} for good",
                    members.unwrap_or_default()
                )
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
                if filters.is_empty() {
                    format!("Download all {} as CSV, once", list.label())
                } else {
                    format!(
                        "Download as CSV, once, the {} with {}",
                        list.label(),
                        filters.join(", ")
                    )
                }
            }
        }
    }
}
