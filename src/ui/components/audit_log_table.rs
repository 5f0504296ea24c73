use icondata_lu::LuChevronRight;
use leptos::html;
use leptos::prelude::*;

use super::{
    Fact, Icon, Tone, badge, cells, code, fact, fact_list, fact_rows, headings, json_block, keyed,
    link, muted, table, time, typed,
};
use crate::model::{Action, AuditRow, Outcome, Page, Person};
use crate::ui::erase::Erase;
use crate::ui::{browser, format, paths};

const COLUMNS: &[&str] = &["Action", "Actor", "Target", "Reason", "Outcome", "Time"];

#[component]
pub fn AuditLogTable(page: Memo<Page<AuditRow>>) -> impl IntoView {
    // Keyed by the intent, so an open row stays open when its outcome arrives.
    let key = |entry: &AuditRow| entry.intent_seq.unwrap_or(entry.seq).to_string();
    let entries = keyed(move || page.read().rows.clone(), key, entry);
    table("Audit log", "audit-table", headings(COLUMNS), entries)
}

pub fn action_label(entry: &AuditRow) -> String {
    Action::from_name(&entry.action)
        .map_or_else(|| entry.action.clone(), |action| action.label().to_owned())
}

pub fn actor_label(entry: &AuditRow) -> &str {
    let known = entry.actor_email.as_ref().or(entry.actor_id.as_ref());
    known.map_or("Signed out", |actor| format::actor(actor))
}

pub fn outcome_badge(outcome: Outcome) -> AnyView {
    let tone = match outcome {
        Outcome::Success => Tone::Good,
        Outcome::Denied | Outcome::Failure => Tone::Warning,
        Outcome::Intent => Tone::Neutral,
    };
    badge(tone, outcome.label())
}

/// A user who has been deleted is only an id, and has no page.
pub fn target_link(target: &Person) -> AnyView {
    if target.name.is_none() && target.email.is_none() {
        code(&target.id)
    } else {
        link(paths::user(&target.id), target.label())
    }
}

/// CSS shows the second row while the first one's `<details>` is open, so no script is needed.
fn entry(entry: AuditRow) -> AnyView {
    let is_change =
        Action::from_name(&entry.action).is_some_and(|action| Action::CHANGES.contains(&action));
    let details = NodeRef::<html::Details>::new();
    let toggle = move |event: leptos::ev::MouseEvent| {
        if let Some(details) = details
            .get_untracked()
            .filter(|_| browser::is_row_click(&event))
        {
            _ = details.toggle_attribute("open");
        }
    };
    let opener = view! {
        <details node_ref=details>
            <summary>
                <Icon icon=LuChevronRight />
                <span>{action_label(&entry)}</span>
            </summary>
        </details>
    };
    let summary = cells(vec![
        opener.erased(),
        typed(actor_label(&entry)),
        entry.target.as_ref().map(target_link).erased(),
        entry.reason.as_ref().map(typed).erased(),
        outcome_badge(entry.outcome),
        time(entry.time.clone()),
    ]);
    let states = [("Before", &entry.before), ("After", &entry.after)].map(|(label, json)| {
        json.clone().map(|json| {
            view! {
                <figure>
                    <figcaption>{label}</figcaption>
                    {json_block(json)}
                </figure>
            }
        })
    });
    view! {
        <tbody class:change=is_change>
            <tr on:click=toggle>{summary}</tr>
            <tr class="entry-details">
                <td colspan=COLUMNS.len()>
                    <div>
                        {fact_list(fact_rows(particulars(entry)))}
                        <div class="states">{states}</div>
                    </div>
                </td>
            </tr>
        </tbody>
    }
    .erased()
}

fn particulars(entry: AuditRow) -> Vec<Fact> {
    let filtered =
        |parameter, id: &str| link(paths::with_query(paths::AUDIT_LOG, &[(parameter, id)]), id);
    let number = match entry.intent_seq {
        Some(intent) => format!("{intent} (intent) and {} (outcome)", entry.seq),
        None => entry.seq.to_string(),
    };
    let known = [
        ("Time", Some(typed(entry.time.exact))),
        ("Reason", entry.reason.map(typed)),
        ("Code", entry.code.map(code)),
        ("Actor", entry.actor_id.map(|id| filtered("actor", &id))),
        (
            "Target",
            entry.target.map(|target| filtered("target", &target.id)),
        ),
        ("Address", entry.ip.map(code)),
        ("User agent", entry.user_agent.map(typed)),
        ("Request", entry.request_id.map(code)),
        ("Entry", Some(muted(number))),
    ];
    let details = entry
        .details
        .into_iter()
        .map(|(name, value)| (format::humanized(&name), typed(value)));
    let known = known
        .into_iter()
        .filter_map(|(label, value)| Some(fact(label, value?)));
    details.chain(known).collect()
}
