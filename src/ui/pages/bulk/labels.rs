//! How a bulk run is named, and how its state and progress are shown.

use leptos::prelude::*;

use crate::ui::components::{Tone, badge, progress};
use crate::ui::format;
use staffroom_model::{BulkRun, RunState};

/// Such as "Tag 2 users “vip”".
pub fn effect(run: &BulkRun, users: u64) -> String {
    let effect = format!("{} {}", run.action.label(), format::counted(users, "user"));
    match &run.tag {
        Some(tag) => format!("{effect} “{tag}”"),
        None => effect,
    }
}

pub fn title(run: &BulkRun) -> String {
    effect(run, run.size())
}

pub fn state_badge(run: &BulkRun) -> AnyView {
    let tone = match run.state {
        RunState::Running | RunState::Waiting => Tone::Accent,
        RunState::Finished => Tone::Good,
        RunState::Stopped => Tone::Warning,
        RunState::Preview | RunState::Cancelled => Tone::Neutral,
    };
    badge(tone, run.state.label())
}

/// Nothing for a run that has not begun.
pub fn run_progress(run: &BulkRun) -> Option<AnyView> {
    let has_begun = run.state == RunState::Running || run.tried() > 0;
    has_begun.then(|| progress("Users tried", run.tried(), run.size()))
}
