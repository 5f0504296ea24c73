//! How an audit entry's action, actor, target and outcome are written wherever it is shown.

use leptos::prelude::*;
use serde_json::Value;

use super::{Tone, badge, code, link, muted, typed};
use crate::ui::{format, paths};
use staffroom_model::text::is_organization_id;
use staffroom_model::{Action, AuditRow, Moment, Outcome};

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
        .map_or("Signed out", |actor| format::actor(actor))
}

pub fn outcome_badge(outcome: Outcome) -> AnyView {
    let tone = match outcome {
        Outcome::Success => Tone::Good,
        Outcome::Denied | Outcome::Failure => Tone::Warning,
        Outcome::Intent => Tone::Neutral,
    };
    badge(tone, outcome.label())
}

/// A user who has been deleted has no page, and nor has an address without an account.
pub fn target_link(entry: &AuditRow) -> Option<AnyView> {
    let Some(target) = &entry.target else {
        return address(entry).map(typed);
    };
    let is_unnamed = target.name.is_none() && target.email.is_none();
    Some(match &entry.target_was {
        Some(name) => view! { {typed(name)} {muted(" (deleted)")} }.into_any(),
        None if is_unnamed && !is_organization_id(&target.id) => code(&target.id),
        None => link(paths::user_or_organization(&target.id), target.label()),
    })
}

/// The address or pattern that a change to an invitation or a restriction was about.
fn address(entry: &AuditRow) -> Option<String> {
    let states = entry.before.iter().chain(&entry.after);
    states
        .filter_map(|json| serde_json::from_str::<Value>(json).ok())
        .find_map(|state| {
            state["email"]
                .as_str()
                .or(state["identifier"].as_str())
                .map(str::to_owned)
        })
}

/// Identifies an entry in a list. It is the intent's number, so a row stays put when its outcome
/// arrives.
pub fn entry_key(entry: &AuditRow) -> String {
    entry.intent_seq.unwrap_or(entry.seq).to_string()
}

/// What the answer to "who saw them" leaves out.
pub fn only_page_views_known(until: Moment) -> String {
    let until = format::to_the_minute(&until);
    format!("Up to {until}, only page views are known, not lists, searches or CSV exports.")
}
