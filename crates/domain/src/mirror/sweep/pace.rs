//! Decides how long a large backfill keeps a SQLite transaction open.
//!
//! A user changes a page of each index, and SQLite writes out every changed page with each commit.
//! So the fewer the commits the better, as long as one is short enough for others to wait for.

use std::time::Duration;

const FIRST_LENGTH: Duration = Duration::from_secs(2);
const SHORTEST_LENGTH: Duration = Duration::from_millis(500);
/// Progress shows, and survives a crash, only once it is committed.
const LONGEST_LENGTH: Duration = Duration::from_secs(10);
/// Well within the time that another process waits for the lock.
const WANTED_COMMIT: Duration = Duration::from_secs(1);

/// How long the next transaction may stay open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pace(pub Duration);

impl Default for Pace {
    fn default() -> Self {
        Self(FIRST_LENGTH)
    }
}

impl Pace {
    /// The pace after a transaction of full length whose commit took so long.
    pub fn after(self, commit: Duration) -> Self {
        let factor = WANTED_COMMIT.div_duration_f64(commit).min(2.0);
        Self(
            self.0
                .mul_f64(factor)
                .clamp(SHORTEST_LENGTH, LONGEST_LENGTH),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transactions_grow_while_commits_are_quick_and_shrink_on_a_slow_disk() {
        let after = |commits: &[u64]| {
            let commits = commits.iter().copied().map(Duration::from_millis);
            commits.fold(Pace::default(), Pace::after).0.as_millis()
        };
        assert_eq!(after(&[0]), 4_000);
        assert_eq!(after(&[100, 100, 100, 100]), 10_000);
        assert_eq!(after(&[100, 100, 4_000]), 2_000);
        assert_eq!(after(&[60_000]), 500);
    }
}
