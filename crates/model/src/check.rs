//! The findings of the set-up checks, which `staffroom doctor` and the settings page both show.

use serde::{Deserialize, Serialize};

super::choices! {
    /// How a check came out, worst first.
    CheckResult {
        Failed = "failed", "Failed";
        Warning = "warning", "Warning";
        Passed = "passed", "Passed";
    }
}

/// One finding about the set-up. Its texts put commands between backticks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub subject: String,
    pub result: CheckResult,
    pub finding: String,
    /// What to do about it. `None` if the check passed.
    pub remedy: Option<String>,
    /// The user whom the finding names, so that showing it is recorded.
    pub id: Option<String>,
}
