//! The "Seen by" tab: every read and export that showed this user.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Pager, Panel, cursors, keyed_table, link, muted, nothing, only_page_views_known, reason_cell,
    time, typed,
};
use crate::ui::hooks::{LiveRead, Params};
use crate::ui::{format, paths};
use staffroom_model::{Sighting, Sightings, Topic};

const COLUMNS: &[&str] = &["Who", "What", "Shown", "When"];

#[component]
pub fn SeenTab(id: String, params: Params) -> impl IntoView {
    let position = Memo::new(move |previous: Option<&(String, String)>| match previous {
        // Leaving the tab drops the cursor; that must not cost a read.
        Some(previous) if params.get("tab") != "seen" => previous.clone(),
        _ => (params.get("after"), params.get("before")),
    });
    let entries = paths::with_query(paths::AUDIT_LOG, &[("seen", &id)]);
    let user_id = id.clone();
    let read = LiveRead::new(move || {
        let (after, before) = position.get();
        api::list_seen(user_id.clone(), after, before)
    })
    .following(&[Topic::Audit], Some(&id));
    view! {
        <Panel
            title="Seen by"
            hint="Every page, list, search and export that showed this user."
            action=link(entries, "Open in the audit log")
        >
            {read.show(6, move |seen| sightings(seen, params))}
        </Panel>
    }
}

fn sightings(seen: Memo<Sightings>, params: Params) -> AnyView {
    let table = move || {
        let rows = move || seen.get().page.rows;
        keyed_table(
            "Seen by",
            "seen-table",
            COLUMNS,
            rows,
            |row| row.seq.to_string(),
            cells,
        )
    };
    view! {
        <div class="results">
            <Show when=move || !seen.read().page.rows.is_empty() fallback=|| nothing("Nobody has seen them.")>
                {table()}
            </Show>
            <Pager params cursors=Memo::new(move |_| cursors(&seen.read().page))>
                {move || seen.get().complete_after.map(only_page_views_known)}
            </Pager>
        </div>
    }
    .into_any()
}

/// An entry never changes, so its cells need not follow it.
fn cells(row: Memo<Sighting>) -> Vec<AnyView> {
    let row = row.get_untracked();
    let how = if row.is_direct {
        "Directly"
    } else {
        "In a list"
    };
    vec![
        typed(format::actor(&row.by)),
        link(paths::audit_entry(row.seq), row.place),
        row.reason.map_or_else(|| muted(how), reason_cell),
        time(row.time),
    ]
}
