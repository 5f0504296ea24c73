//! The users in a bulk run, with a tab for each result.

use leptos::prelude::*;

use crate::ui::components::{
    Pager, PersonLink, Tone, badge, clamped, code, cursors, keyed_table, muted, nothing,
};
use crate::ui::format;
use crate::ui::hooks::Params;
use staffroom_model::{BulkItem, BulkRun, ItemState, Page, RunState};

const COLUMNS: &[&str] = &["User", "Result", "Note"];

#[component]
pub fn ItemTabs(run: Memo<BulkRun>, params: Params) -> impl IntoView {
    let present = move || {
        let states = ItemState::ALL.iter().copied();
        let present = states.filter(|state| run.read().count(&[*state]) > 0);
        present.collect::<Vec<_>>()
    };
    // `None` is the tab for all states.
    let tab = move |state: Option<ItemState>| {
        let name = state.map_or("", ItemState::name);
        let label = move || state.map_or("All", |state| item_label(run.read().state, state));
        let count = move || {
            let states = state.as_ref().map_or(ItemState::ALL, std::slice::from_ref);
            format::count(run.read().count(states))
        };
        view! {
            <a
                href=move || params.link_with("show", name)
                aria-current=move || (params.get("show") == name).then_some("page")
            >
                {label} " " <span class="muted">{count}</span>
            </a>
        }
    };
    view! {
        <nav class="tabs" aria-label="Results">
            {tab(None)}
            <For each=present key=|state| state.name() children=move |state| tab(Some(state)) />
        </nav>
    }
}

#[component]
pub fn ItemTable(run: Memo<BulkRun>, items: Memo<Page<BulkItem>>, params: Params) -> impl IntoView {
    let run_state = Memo::new(move |_| run.read().state);
    let table = move || {
        keyed_table(
            "Users in this action",
            "item-table",
            COLUMNS,
            move || items.get().rows,
            item_key,
            move |item| item_cells(item, run_state),
        )
    };
    view! {
        <div class="panel">
            <Show
                when=move || !items.read().rows.is_empty()
                fallback=|| nothing("Nobody is in this state.")
            >
                {table()}
            </Show>
            <Pager params cursors=Memo::new(move |_| items.with(cursors))>"In the order given"</Pager>
        </div>
    }
}

fn item_key(item: &BulkItem) -> String {
    let id = item.person.as_ref().map(|person| &person.id);
    id.or(item.given.as_ref()).cloned().unwrap_or_default()
}

fn item_cells(item: Memo<BulkItem>, run_state: Memo<RunState>) -> Vec<AnyView> {
    let first = item.get_untracked();
    let who = match (first.person, first.given) {
        (Some(_), _) => view! { <PersonLink person=move || item.get().person /> }.into_any(),
        (None, Some(given)) => code(given),
        (None, None) => muted("Erased"),
    };
    let result = move || {
        let state = item.read().state;
        badge(item_tone(state), item_label(run_state.get(), state))
    };
    let note = move || item.get().note.map(clamped);
    vec![who, result.into_any(), note.into_any()]
}

fn item_tone(state: ItemState) -> Tone {
    match state {
        ItemState::Done => Tone::Good,
        ItemState::Matched => Tone::Accent,
        ItemState::Unchanged | ItemState::Unmatched => Tone::Neutral,
        ItemState::Failed | ItemState::Ambiguous | ItemState::Protected => Tone::Warning,
    }
}

/// Once a run has started, a matched user is waiting their turn, or was never reached.
fn item_label(run_state: RunState, state: ItemState) -> &'static str {
    match (state, run_state) {
        (ItemState::Matched, RunState::Running) => "To do",
        (ItemState::Matched, RunState::Cancelled | RunState::Stopped) => "Left alone",
        _ => state.label(),
    }
}
