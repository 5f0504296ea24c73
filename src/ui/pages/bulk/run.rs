//! One bulk run: its heading, its controls, and why it is not running.

use icondata_lu::LuInfo;
use leptos::prelude::*;

use super::dialogs::{CancelDialog, StartDialog};
use super::items::{ItemTable, ItemTabs};
use super::labels::{run_progress, state_badge, title};
use crate::ui::components::{DialogButton, Tone, banner, link, reason_text, time, typed};
use crate::ui::hooks::{Params, use_page_title};
use crate::ui::paths;
use staffroom_model::{BulkReport, BulkRun, RunState, Topic};

#[component]
pub fn BulkRunView(#[prop(into)] report: Signal<BulkReport>, params: Params) -> impl IntoView {
    let run = Memo::new(move |_| report.read().detail.run.clone());
    let items = Memo::new(move |_| report.read().detail.items.clone());
    let standstill = Memo::new(move |_| (run.read().state, report.read().why_stopped.clone()));
    let title = Memo::new(move |_| run.with(title));
    use_page_title(title);
    let first = run.get_untracked();
    let reason = move || {
        let reason = run.get().reason?;
        Some(view! { " · " {reason_text(reason)} })
    };
    view! {
        <div class="page-heading">
            <div>
                <div class="name">
                    <h1><bdi>{title}</bdi></h1>
                    {move || run.with(state_badge)}
                </div>
                <p class="muted">"By " {typed(first.owner_email)} " " {time(first.created)} {reason}</p>
            </div>
            <div class="actions">
                {move || run.with(run_progress)}
                <Controls run report />
            </div>
        </div>
        {move || standstill.with(|(state, why_stopped)| notice(*state, why_stopped.as_deref()))}
        <ItemTabs run params />
        <ItemTable run items params />
    }
    .into_any()
}

fn notice(state: RunState, why_stopped: Option<&str>) -> Option<AnyView> {
    let notice = |tone, text: &str, aside: Option<AnyView>| {
        banner(tone, LuInfo, text.to_owned().into_any(), aside.into_any())
    };
    Some(match state {
        RunState::Preview => {
            let text = "Nothing has changed yet. Only the matched users below will be acted on.";
            notice(Tone::Neutral, text, None)
        }
        RunState::Waiting => {
            let text = "It starts when another admin approves it.";
            let approvals = link(paths::APPROVALS.to_owned(), "Approvals");
            notice(Tone::Accent, text, Some(approvals))
        }
        RunState::Stopped => {
            let why = why_stopped.unwrap_or("Its owner lost access.");
            notice(Tone::Warning, &format!("It was stopped. {why}"), None)
        }
        RunState::Running | RunState::Finished | RunState::Cancelled => return None,
    })
}

#[component]
fn Controls(run: Memo<BulkRun>, report: Signal<BulkReport>) -> impl IntoView {
    let state = move || run.read().state;
    let has_users_to_do = move || run.read().to_do() > 0;
    let is_retry = move || state() == RunState::Finished && has_users_to_do();
    let start_label = move || {
        if is_retry() {
            "Retry failures"
        } else {
            "Start"
        }
    };
    let start_blocked = move || {
        let nobody = (!has_users_to_do()).then(|| "There is nobody to act on.".to_owned());
        report.read().start_blocked.clone().or(nobody)
    };
    view! {
        <Show when=move || matches!(state(), RunState::Preview | RunState::Running)>
            <DialogButton
                label="Cancel"
                blocked=Signal::derive(move || report.read().cancel_blocked.clone())
                changes=Topic::Bulk
                dialog=move || view! { <CancelDialog run=run.get() /> }
                in_palette=true
            />
        </Show>
        <Show when=move || state() == RunState::Preview || is_retry()>
            <DialogButton
                label=Signal::derive(start_label)
                tone=Tone::Warning
                blocked=Signal::derive(start_blocked)
                changes=Topic::Bulk
                dialog=move || view! { <StartDialog run=run.get() /> }
                in_palette=true
            />
        </Show>
    }
}
