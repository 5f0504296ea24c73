//! Everything that one entry holds, as an expanded row and the entry's page show it.

use leptos::prelude::*;

use crate::ui::components::{
    Fact, code, fact, fact_list, fact_rows, json_block, link, muted, reason_text, typed,
};
use crate::ui::{format, paths};
use staffroom_model::AuditRow;

#[component]
pub fn EntryDetails(mut entry: AuditRow) -> impl IntoView {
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
    let erasure = "Its reason and details have been erased.";
    let known = [
        ("Details", entry.erased.then(|| muted(erasure))),
        ("Time", Some(typed(entry.time.exact))),
        ("Reason", entry.reason.map(reason_text)),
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
        ("Entry", Some(link(paths::audit_entry(entry.seq), number))),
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
