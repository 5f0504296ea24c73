//! The list of recent bulk runs.

use icondata_lu::LuLayers;
use leptos::prelude::*;

use super::labels::{run_progress, state_badge, title};
use crate::ui::components::{EmptyState, keyed_table, reason_cell, time, typed};
use crate::ui::{format, paths};
use staffroom_model::{BulkRun, BulkRuns};

const COLUMNS: &[&str] = &["Action", "State", "Progress", "Reason", "By", "Created"];

#[component]
pub fn BulkRunsView(#[prop(into)] runs: Signal<BulkRuns>) -> impl IntoView {
    let table = move || {
        let rows = move || runs.get().runs;
        let key = |run: &BulkRun| run.id.to_string();
        keyed_table("Bulk actions", "bulk-table", COLUMNS, rows, key, run_cells)
    };
    let empty = || {
        let text = "Start from a list, or tick or filter people on the Users page.";
        view! { <EmptyState icon=LuLayers title="No bulk actions yet" text /> }
    };
    let allowance = move || {
        let users = format::counted(runs.read().allowance, "more user");
        format!("Your daily cap leaves room for {users}.")
    };
    view! {
        <div>
            <div class="panel">
                <Show when=move || !runs.read().runs.is_empty() fallback=empty>{table()}</Show>
            </div>
            <p class="hint footnote">{allowance}</p>
        </div>
    }
    .into_any()
}

fn run_cells(run: Memo<BulkRun>) -> Vec<AnyView> {
    let first = run.get_untracked();
    let href = paths::bulk_run(first.id);
    vec![
        view! { <a class="link" href=href><bdi>{move || run.with(title)}</bdi></a> }.into_any(),
        (move || run.with(state_badge)).into_any(),
        (move || run.with(run_progress)).into_any(),
        (move || run.get().reason.map(reason_cell)).into_any(),
        typed(first.owner_email),
        time(first.created),
    ]
}
