use icondata_lu::LuChevronRight;
use leptos::prelude::*;

use crate::ui::components::{
    Fact, Icon, Tone, badge, cells, code, fact, fact_list, fact_rows, headings, json_block, link,
    muted, table, time, typed,
};
use crate::ui::{format, paths};
use staffroom_model::{Action, AuditRow, Outcome};

const COLUMNS: &[&str] = &["Action", "Actor", "Target", "Reason", "Outcome", "Time"];

#[component]
pub fn AuditLogTable(entries: Vec<AuditRow>) -> impl IntoView {
    let entries = entries.into_iter().map(entry).collect_view().into_any();
    table("Audit log", "audit-table", headings(COLUMNS), entries)
}

pub fn action_label(entry: &AuditRow) -> String {
    Action::from_name(&entry.action)
        .map_or_else(|| entry.action.clone(), |action| action.label().to_owned())
}

/// The email that the entry itself holds comes first, as anyone can change their name.
pub fn actor_label(entry: &AuditRow) -> &str {
    let known = [&entry.actor_email, &entry.actor_name, &entry.actor_id];
    known
        .into_iter()
        .flatten()
        .next()
        .map_or("Signed out", |actor| super::actor(actor))
}

pub fn outcome_badge(outcome: Outcome) -> AnyView {
    let tone = match outcome {
        Outcome::Success => Tone::Good,
        Outcome::Denied | Outcome::Failure => Tone::Warning,
        Outcome::Intent => Tone::Neutral,
    };
    badge(tone, outcome.label())
}

/// A user who has been deleted has no page.
pub fn target_link(entry: &AuditRow) -> Option<AnyView> {
    let target = entry.target.as_ref()?;
    Some(match &entry.target_was {
        Some(name) => view! { {typed(name)} {muted(" (deleted)")} }.into_any(),
        None if target.name.is_none() && target.email.is_none() => code(&target.id),
        None => link(paths::user(&target.id), target.label()),
    })
}

/// CSS shows the second row while the first one's `<details>` is open, so no script is needed.
fn entry(entry: AuditRow) -> AnyView {
    let is_change =
        Action::from_name(&entry.action).is_some_and(|action| Action::CHANGES.contains(&action));
    let opener = view! {
        <details>
            <summary>
                <Icon icon=LuChevronRight />
                <span>{action_label(&entry)}</span>
            </summary>
        </details>
    };
    let reason = match entry.erased {
        true => Some(muted("Erased")),
        false => entry.reason.as_ref().map(typed),
    };
    let summary = cells(vec![
        opener.into_any(),
        typed(actor_label(&entry)),
        target_link(&entry).into_any(),
        reason.into_any(),
        outcome_badge(entry.outcome),
        time(entry.time.clone()),
    ]);
    // Keyed by the intent, so an open row stays open when its outcome arrives.
    let key = entry.intent_seq.unwrap_or(entry.seq);
    view! {
        <tbody data-key=key class:change=is_change>
            <tr>{summary}</tr>
            <tr class="entry-details">
                <td colspan=COLUMNS.len()>{particulars(entry)}</td>
            </tr>
        </tbody>
    }
    .into_any()
}

pub fn particulars(mut entry: AuditRow) -> AnyView {
    let states = [
        ("Before", entry.before.take()),
        ("After", entry.after.take()),
    ];
    let states = states.map(|(label, json)| {
        json.map(|json| {
            view! {
                <figure>
                    <figcaption>{label}</figcaption>
                    {json_block(json)}
                </figure>
            }
        })
    });
    view! {
        <div class="particulars">
            {fact_list(fact_rows(facts(entry)))}
            <div class="states">{states}</div>
        </div>
    }
    .into_any()
}

fn facts(entry: AuditRow) -> Vec<Fact> {
    let filtered = |parameter, id: String, name: Option<String>| {
        let entries = link(paths::with_query(paths::AUDIT_LOG, &[(parameter, &id)]), id);
        view! { {name.map(|name| view! { {typed(name)} " · " })} {entries} }.into_any()
    };
    let number = match entry.intent_seq {
        Some(intent) => format!("{intent} (intent) and {} (outcome)", entry.seq),
        None => entry.seq.to_string(),
    };
    let erasure = "An operator has erased its reason and details.";
    let known = [
        ("Details", entry.erased.then(|| muted(erasure))),
        ("Time", Some(typed(entry.time.exact))),
        ("Reason", entry.reason.map(typed)),
        ("Code", entry.code.map(code)),
        (
            "Actor",
            entry
                .actor_id
                .map(|id| filtered("actor", id, entry.actor_name)),
        ),
        (
            "Target",
            entry
                .target
                .map(|target| filtered("target", target.id, target.name.or(entry.target_was))),
        ),
        ("Address", entry.ip.map(code)),
        ("User agent", entry.user_agent.map(typed)),
        ("Request ID", entry.request_id.map(code)),
        (
            "Entry",
            Some(link(format!("{}/{}", paths::AUDIT_LOG, entry.seq), number)),
        ),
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
