//! Collects the findings of the checks.

use staffroom_model::{Check, CheckResult};

/// The findings so far.
#[derive(Default)]
pub struct Report {
    checks: Vec<Check>,
    listener: Option<fn(&Check)>,
}

impl Report {
    /// A report that passes each finding to `listener` as it comes.
    pub fn telling(listener: fn(&Check)) -> Self {
        Self {
            checks: Vec::new(),
            listener: Some(listener),
        }
    }

    pub fn pass(&mut self, subject: &str, finding: &str) {
        self.add(check(CheckResult::Passed, subject, finding, None));
    }

    pub fn warn(&mut self, subject: &str, finding: &str, remedy: &str) {
        self.add(check(CheckResult::Warning, subject, finding, Some(remedy)));
    }

    pub(super) fn warn_of_user(&mut self, id: &str, subject: &str, finding: &str, remedy: &str) {
        self.add(Check {
            id: Some(id.to_owned()),
            ..check(CheckResult::Warning, subject, finding, Some(remedy))
        });
    }

    pub fn fail(&mut self, subject: &str, finding: &str, remedy: &str) {
        self.add(check(CheckResult::Failed, subject, finding, Some(remedy)));
    }

    pub fn failures(&self) -> usize {
        let has_failed = |check: &&Check| check.result == CheckResult::Failed;
        self.checks.iter().filter(has_failed).count()
    }

    pub(super) fn into_checks(self) -> Vec<Check> {
        self.checks
    }

    fn add(&mut self, check: Check) {
        if let Some(listener) = self.listener {
            listener(&check);
        }
        self.checks.push(check);
    }
}

fn check(result: CheckResult, subject: &str, finding: &str, remedy: Option<&str>) -> Check {
    Check {
        subject: subject.to_owned(),
        result,
        finding: finding.to_owned(),
        remedy: remedy.map(str::to_owned),
        id: None,
    }
}
