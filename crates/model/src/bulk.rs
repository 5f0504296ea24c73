//! Bulk actions. A run applies one action to a list of users, and each user is an item.

use serde::{Deserialize, Serialize};

use super::{Moment, Page, Person};

super::choices! {
    BulkAction {
        Ban = "ban", "Ban";
        Unban = "unban", "Unban";
        Tag = "tag", "Tag";
    }
}

super::choices! {
    /// The state of a bulk run.
    RunState {
        Preview = "preview", "Not started";
        Waiting = "waiting", "Awaiting approval";
        Running = "running", "Running";
        Finished = "finished", "Finished";
        Cancelled = "cancelled", "Cancelled";
        Stopped = "stopped", "Stopped";
    }
}

super::choices! {
    /// The state of one item in a bulk run.
    ItemState {
        Matched = "matched", "Matched";
        Done = "done", "Done";
        Unchanged = "unchanged", "No change needed";
        Failed = "failed", "Failed";
        Unmatched = "unmatched", "Unmatched";
        Ambiguous = "ambiguous", "Ambiguous";
        Protected = "protected", "Protected";
    }
}

/// The response to a request for a preview: the id of the new bulk run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkPreview {
    pub bulk: i64,
}

/// One bulk action over a list of users, with a count of its items in each state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkRun {
    pub id: i64,
    pub state: RunState,
    pub action: BulkAction,
    pub tag: Option<String>,
    pub reason: Option<String>,
    pub owner_id: String,
    pub owner_email: String,
    pub created: Moment,
    pub counts: Vec<(ItemState, u64)>,
}

impl BulkRun {
    pub fn count(&self, states: &[ItemState]) -> u64 {
        let counted = self
            .counts
            .iter()
            .filter(|(state, _)| states.contains(state));
        counted.map(|(_, count)| count).sum()
    }

    /// How many users the run has tried.
    pub fn tried(&self) -> u64 {
        self.count(&[ItemState::Done, ItemState::Unchanged, ItemState::Failed])
    }

    /// How many users starting or retrying the run would act on.
    pub fn to_do(&self) -> u64 {
        self.count(&[ItemState::Matched, ItemState::Failed])
    }

    /// How many users the run covers, tried or not.
    pub fn size(&self) -> u64 {
        self.tried() + self.count(&[ItemState::Matched])
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkRuns {
    /// Newest first.
    pub runs: Vec<BulkRun>,
    /// How many more users this viewer may act on in bulk just now.
    pub allowance: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkDetail {
    pub run: BulkRun,
    pub items: Page<BulkItem>,
}

/// All that the page of one bulk run shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkReport {
    pub detail: BulkDetail,
    pub why_stopped: Option<String>,
    /// Why this viewer may not start the run.
    pub start_blocked: Option<String>,
    pub cancel_blocked: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BulkItem {
    pub state: ItemState,
    pub person: Option<Person>,
    /// The text from the pasted list, if it names no single user.
    pub given: Option<String>,
    pub note: Option<String>,
}
