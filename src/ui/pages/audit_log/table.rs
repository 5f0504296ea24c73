use icondata_lu::{LuChevronRight, LuSearchX};
use leptos::prelude::*;

use super::details::EntryDetails;
use crate::ui::components::{
    EmptyState, Icon, LinkButton, Pager, action_label, actor_label, cursors, entry_key, headings,
    keyed, muted, outcome_badge, reason_text, table, target_link, time, typed,
};
use crate::ui::hooks::{Params, Viewer, shared};
use staffroom_model::{Action, AuditRow, Page};

const COLUMNS: &[&str] = &["Action", "Actor", "Target", "Reason", "Outcome", "Time"];

/// One page of entries, with its pager.
#[component]
pub fn AuditLogView(#[prop(into)] page: Signal<Page<AuditRow>>, params: Params) -> impl IntoView {
    let viewer: Viewer = shared();
    let entries = move || {
        let rows = keyed(move || page.read().rows.clone(), entry_key, entry_rows);
        table("Audit log", "audit-table", headings(COLUMNS), rows)
    };
    view! {
        <Show when=move || !page.read().rows.is_empty() fallback=move || view! { <NoEntries params /> }>
            {entries()}
        </Show>
        <Pager params cursors=Memo::new(move |_| cursors(&page.read()))>
            {move || viewer.with(|layout| format!("Times and dates are in {}", layout.time_zone))}
        </Pager>
    }
    .into_any()
}

#[component]
fn NoEntries(params: Params) -> impl IntoView {
    let include_reads = move || {
        let hides_reads = !params.get("reads").is_empty();
        hides_reads.then(
            || view! { <LinkButton href=params.link_with("reads", "") label="Include reads" /> },
        )
    };
    view! {
        <EmptyState
            icon=LuSearchX
            title="No entries match"
            text="Actor and target take a whole email address or user ID."
        >
            {include_reads}
        </EmptyState>
    }
}

/// CSS shows the second row while the first one's `<details>` is open, so no script is needed.
fn entry_rows(entry: AuditRow) -> AnyView {
    let is_change =
        Action::from_name(&entry.action).is_some_and(|action| Action::CHANGES.contains(&action));
    let reason = if entry.erased {
        Some(muted("Erased"))
    } else {
        entry.reason.as_ref().map(reason_text)
    };
    let summary = view! {
        <tr data-key=entry_key(&entry)>
            <td>
                <details>
                    <summary>
                        <Icon icon=LuChevronRight />
                        <span>{action_label(&entry)}</span>
                    </summary>
                </details>
            </td>
            <td>{typed(actor_label(&entry))}</td>
            <td>{target_link(&entry)}</td>
            <td>{reason}</td>
            <td>{outcome_badge(entry.outcome)}</td>
            <td>{time(entry.time.clone())}</td>
        </tr>
    };
    view! {
        <tbody class:change=is_change>
            {summary}
            <tr class="entry-details">
                <td colspan=COLUMNS.len()><EntryDetails entry /></td>
            </tr>
        </tbody>
    }
    .into_any()
}
