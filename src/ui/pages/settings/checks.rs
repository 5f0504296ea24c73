//! The checks of `staffroom doctor`, each with its remedy.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Panel, Tone, badge, code, list_item, list_or, nothing, typed};
use crate::ui::hooks::{ClerkRead, Params, Viewer, shared};
use staffroom_model::{Action, Check, CheckResult};

#[component]
pub fn ChecksPanel() -> impl IntoView {
    let viewer: Viewer = shared();
    let body = if viewer.why_not(Action::ListChecks).get_untracked().is_some() {
        nothing("Only admins can see the checks.")
    } else {
        ClerkRead::new(Params::of_this_page(), api::list_checks)
            .show(8, |checks| (move || list(checks.get())).into_any())
    };
    view! {
        <Panel title="Checks" hint="The same as “staffroom doctor”. Anything to mend comes first.">
            {body}
        </Panel>
    }
    .into_any()
}

fn list(mut checks: Vec<Check>) -> AnyView {
    checks.sort_by_key(|check| check.result as u8);
    list_or(checks.into_iter().map(item).collect(), "")
}

fn item(check: Check) -> AnyView {
    let tone = match check.result {
        CheckResult::Failed => Tone::Danger,
        CheckResult::Warning => Tone::Warning,
        CheckResult::Passed => Tone::Good,
    };
    let remedy = check
        .remedy
        .map(|remedy| view! { <p>{with_commands(&remedy)}</p> });
    let subject = view! {
        <p><strong>{format!("{}:", check.subject)}</strong> " " <span class="muted">{with_commands(&check.finding)}</span></p>
        {remedy}
    };
    list_item(subject.into_any(), badge(tone, check.result.label()))
}

/// Shows what is between backticks as code.
fn with_commands(text: &str) -> AnyView {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 {
            typed(part)
        } else {
            code(part)
        }
    };
    text.split('`')
        .enumerate()
        .map(part)
        .collect_view()
        .into_any()
}
