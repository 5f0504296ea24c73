//! Splits Clerk's users by sign-up time, as a single cursor is bound by the latency of its calls.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use staffroom_platform::clerk::{self, CallPriority};
use staffroom_platform::clock::now_ms;

use crate::app::AppState;
use crate::mirror::health::Progress;

const MOST_RANGES: u64 = 6;
/// With fewer users than this, finding a range takes about as many calls as walking it.
pub(super) const FEWEST_USERS: u64 = 3_000;
/// The most calls spent on one boundary. Imported users may share a time, which cannot be split.
const MOST_PROBES: usize = 12;

/// The id and sign-up time of the last user fetched.
pub(in crate::mirror) type Cursor = (String, i64);

/// The users who signed up from `start` until just before `end`, to be walked newest first. The
/// outermost ranges are open.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::mirror) struct Range {
    pub start: Option<i64>,
    pub end: Option<i64>,
    pub cursor: Option<Cursor>,
    /// How many unreadable records it has met.
    pub unreadable: u64,
}

impl Range {
    /// Clerk's filters for the users of this range who signed up before `end`. They lose nobody,
    /// whether or not Clerk includes the bounds.
    pub fn filters(&self, end: Option<i64>) -> Vec<(&'static str, String)> {
        let after = self.start.map(|start| ("created_at_after", start - 1));
        let before = end.map(|end| ("created_at_before", end));
        let bounds = after.into_iter().chain(before);
        bounds
            .map(|(name, time)| (name, time.to_string()))
            .collect()
    }

    /// The sign-up time that the walk has reached.
    pub fn reached(&self) -> Option<i64> {
        self.cursor.as_ref().map(|(_, time)| *time).or(self.end)
    }
}

/// Gives a sweep its total and its ranges. One that has read nobody yet is planned again, as its
/// total may be out of date.
pub(super) async fn plan(app: &AppState, mut progress: Progress) -> clerk::Result<Progress> {
    if let Some(cursor) = progress.cursor.take() {
        progress.ranges = vec![Range {
            cursor: Some(cursor),
            unreadable: progress.unreadable,
            ..Range::default()
        }];
    } else if progress.done == 0 && progress.ranges.iter().all(|one| one.cursor.is_none())
        || progress.ranges.is_empty()
    {
        progress.total = app.clerk.count_users(CallPriority::Background, &[]).await?;
        let inner = boundaries(app, progress.total).await?.into_iter().map(Some);
        let starts = [None].into_iter().chain(inner.clone());
        let range = |(start, end)| Range {
            start,
            end,
            ..Range::default()
        };
        progress.ranges = starts.zip(inner.chain([None])).map(range).collect();
    }
    Ok(progress)
}

/// Rising times that split the users into about equal parts, found by bisection.
async fn boundaries(app: &AppState, total: u64) -> clerk::Result<Vec<i64>> {
    let parts = (total / FEWEST_USERS).clamp(1, MOST_RANGES);
    let share = total / parts;
    // How many users signed up before each time that has been tried.
    let mut probes = BTreeMap::from([(0, 0), (now_ms(), total)]);
    let mut found = Vec::new();
    for wanted in (1..parts).map(|part| part * share) {
        for _ in 0..MOST_PROBES {
            let below = probes.iter().rfind(|(_, count)| **count < wanted);
            let above = probes.iter().find(|(_, count)| **count >= wanted);
            let (Some((&low, _)), Some((&high, _))) = (below, above) else {
                break;
            };
            let time = low.midpoint(high);
            let filter = [("created_at_before", time.to_string())];
            let count = app
                .clerk
                .count_users(CallPriority::Background, &filter)
                .await?;
            probes.insert(time, count);
            if count.abs_diff(wanted) <= share / 8 {
                break;
            }
        }
        let inner = probes
            .iter()
            .filter(|(_, count)| (1..total).contains(count));
        found.extend(
            inner
                .min_by_key(|(_, count)| count.abs_diff(wanted))
                .map(|(time, _)| *time),
        );
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}
