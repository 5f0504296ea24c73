use icondata_lu::{LuInfo, LuLayers};
use leptos::prelude::*;

use super::{ask_button, clamped, keyed_table};
use crate::access::Staff;
use crate::access::policy::Target;
use crate::ui::components::{
    EmptyState, Pager, Subject, Tone, badge, banner, code, cursors, email_line, link, muted,
    nothing, person_link, progress, prompts, time, typed,
};
use crate::ui::hooks::Params;
use crate::ui::{format, paths};
use staffroom_model::{
    Action, BulkAction, BulkDetail, BulkItem, BulkRun, BulkRuns, Facts, ItemState, RunState,
};

pub fn runs(BulkRuns { runs, allowance }: BulkRuns) -> AnyView {
    let row = |run: BulkRun| {
        let cells = vec![
            link(paths::bulk_run(run.id), effect(&run, run.size())),
            state_badge(run.state),
            run_progress(&run).into_any(),
            run.reason.map(clamped).into_any(),
            typed(run.owner_email),
            time(run.created),
        ];
        (run.id.to_string(), cells)
    };
    let runs = if runs.is_empty() {
        let text = "Start from a list, or tick or filter people on the Users page.";
        view! { <EmptyState icon=LuLayers title="No bulk actions yet" text /> }.into_any()
    } else {
        let columns = &["Action", "State", "Progress", "Reason", "By", "Created"];
        keyed_table(
            "Bulk actions",
            "bulk-table",
            columns,
            runs.into_iter().map(row),
        )
    };
    let allowance = format!(
        "Your daily cap leaves room for {}.",
        format::counted(allowance, "more user")
    );
    view! {
        <div>
            <div class="panel">{runs}</div>
            <p class="hint footnote">{allowance}</p>
        </div>
    }
    .into_any()
}

pub fn run(
    BulkDetail { run, items }: BulkDetail,
    why_stopped: Option<String>,
    params: Params,
    staff: &Staff,
) -> AnyView {
    let (cursors, shown) = (cursors(&items), untrack(|| params.get("show")));
    let lines = |states| format::count(run.count(states));
    let tab = |name: &str, label: &str, count: String| {
        let href = untrack(|| params.link_with("show", name));
        view! {
            <a href=href aria-current=(shown == name).then_some("page")>
                {format!("{label} ")}<span class="muted">{count}</span>
            </a>
        }
    };
    let mut tabs = vec![tab("", "All", lines(ItemState::ALL))];
    for state in ItemState::ALL
        .iter()
        .filter(|state| run.count(&[**state]) > 0)
    {
        tabs.push(tab(
            state.name(),
            item_label(&run, *state),
            lines(std::slice::from_ref(state)),
        ));
    }
    let table = match items.rows.is_empty() {
        true => nothing("Nobody is in this state."),
        false => {
            let rows = items.rows.into_iter().map(|one| item(&run, one));
            keyed_table(
                "Users in this action",
                "item-table",
                &["User", "Result", "Note"],
                rows,
            )
        }
    };
    let reason = run
        .reason
        .clone()
        .map(|reason| view! { " · " {typed(reason)} });
    view! {
        <div class="page-heading">
            <div>
                <div class="name"><h1>{typed(effect(&run, run.size()))}</h1>{state_badge(run.state)}</div>
                <p class="muted">"By " {typed(&run.owner_email)} " " {time(run.created.clone())} {reason}</p>
            </div>
            <div class="actions">{run_progress(&run)} {controls(&run, staff)}</div>
        </div>
        {notice(&run, why_stopped)}
        <nav class="tabs" data-key="tabs" aria-label="Results">{tabs}</nav>
        <div class="panel" data-key="items">
            {table}
            <Pager params cursors=Memo::new(move |_| cursors.clone())>"In the order given"</Pager>
        </div>
    }
    .into_any()
}

fn effect(run: &BulkRun, users: u64) -> String {
    let tag = run
        .tag
        .as_ref()
        .map(|tag| format!(" “{tag}”"))
        .unwrap_or_default();
    format!(
        "{} {}{tag}",
        run.action.label(),
        format::counted(users, "user")
    )
}

fn state_badge(state: RunState) -> AnyView {
    let tone = match state {
        RunState::Running | RunState::Waiting => Tone::Accent,
        RunState::Finished => Tone::Good,
        RunState::Stopped => Tone::Warning,
        RunState::Preview | RunState::Cancelled => Tone::Neutral,
    };
    badge(tone, state.label())
}

fn run_progress(run: &BulkRun) -> Option<AnyView> {
    let has_begun = run.state == RunState::Running || run.tried() > 0;
    has_begun.then(|| progress("Users tried", run.tried(), run.size()))
}

fn notice(run: &BulkRun, why_stopped: Option<String>) -> Option<AnyView> {
    let why_stopped = why_stopped.as_deref().unwrap_or("Its owner lost access.");
    let stopped = format!("It was stopped. {why_stopped}");
    let inbox = || link(paths::APPROVALS.to_owned(), "Approvals");
    let (tone, text, aside) = match run.state {
        RunState::Preview => (
            Tone::Neutral,
            "Nothing has changed yet. Only the matched users below will be acted on.",
            ().into_any(),
        ),
        RunState::Waiting => (
            Tone::Accent,
            "It starts when another admin approves it.",
            inbox(),
        ),
        RunState::Stopped => (Tone::Warning, stopped.as_str(), ().into_any()),
        _ => return None,
    };
    Some(banner(tone, LuInfo, text.to_owned().into_any(), aside))
}

fn controls(run: &BulkRun, staff: &Staff) -> Vec<AnyView> {
    let why_not = |action| staff.caller().why_not(action, Target::BulkRun(run));
    let to_do = run.count(&[ItemState::Matched, ItemState::Failed]);
    let subject = || {
        Subject::with(&[("id", &run.id.to_string())])
            .summarised(effect(run, to_do))
            .only_if(&Facts::of_bulk_run(run))
    };
    let start = |label| {
        let prompt = match run.action {
            BulkAction::Ban => &prompts::START_BULK_BAN,
            BulkAction::Unban | BulkAction::Tag => &prompts::START_BULK,
        };
        let nobody = (to_do == 0).then(|| "There is nobody to act on.".to_owned());
        let blocked = why_not(Action::StartBulk).or(nobody);
        ask_button(label, prompt, subject(), blocked)
    };
    let cancel = || {
        ask_button(
            "Cancel",
            &prompts::CANCEL_BULK,
            subject(),
            why_not(Action::CancelBulk),
        )
    };
    match run.state {
        RunState::Preview => vec![cancel(), start("Start")],
        RunState::Running => vec![cancel()],
        RunState::Finished if to_do > 0 => vec![start("Retry failures")],
        _ => Vec::new(),
    }
}

/// Someone who was matched is waiting their turn, or was never reached.
fn item_label(run: &BulkRun, state: ItemState) -> &'static str {
    match (state, run.state) {
        (ItemState::Matched, RunState::Running) => "To do",
        (ItemState::Matched, RunState::Cancelled | RunState::Stopped) => "Left alone",
        _ => state.label(),
    }
}

fn item(run: &BulkRun, item: BulkItem) -> (String, Vec<AnyView>) {
    let tone = match item.state {
        ItemState::Done => Tone::Good,
        ItemState::Matched => Tone::Accent,
        ItemState::Unchanged | ItemState::Unmatched => Tone::Neutral,
        ItemState::Failed | ItemState::Ambiguous | ItemState::Protected => Tone::Warning,
    };
    let (key, who) = match (item.person, item.given) {
        (Some(person), _) => (person.id.clone(), person_link(&person, email_line(&person))),
        (None, Some(given)) => (given.clone(), code(given)),
        (None, None) => (String::new(), muted("Erased")),
    };
    (
        key,
        vec![
            who,
            badge(tone, item_label(run, item.state)),
            item.note.map(clamped).into_any(),
        ],
    )
}
