use icondata_lu::{LuMonitor, LuSmartphone};
use leptos::prelude::*;

use super::keyed_table;
use crate::ui::components::{
    EmptyState, Icon, Tone, badge, code, muted, time_or_never, two_lines, typed,
};
use crate::ui::format;
use staffroom_model::Session;

const COLUMNS: &[&str] = &[
    "Device",
    "Place",
    "Address",
    "Status",
    "Started",
    "Last active",
];

pub fn view(sessions: Vec<Session>) -> AnyView {
    if sessions.is_empty() {
        let text = "Clerk has none on record for this user.";
        return view! { <EmptyState icon=LuMonitor title="No sessions" text /> }.into_any();
    }
    keyed_table(
        "Sessions",
        "session-table",
        COLUMNS,
        sessions.into_iter().map(row),
    )
}

fn row(session: Session) -> (String, Vec<AnyView>) {
    let unknown = || muted("Unknown");
    let icon = if session.is_mobile {
        LuSmartphone
    } else {
        LuMonitor
    };
    let impersonation = session.impersonated_by.map(|actor| {
        view! {
            {badge(Tone::Warning, "Impersonated")}
            " by "
            {typed(actor)}
        }
        .into_any()
    });
    let device = two_lines(session.device.map_or_else(unknown, typed), impersonation);
    let tone = if session.status == "active" {
        Tone::Good
    } else {
        Tone::Neutral
    };
    let cells = vec![
        view! { <span class="person"><Icon icon /> {device}</span> }.into_any(),
        session.place.map_or_else(unknown, typed),
        session.ip.map_or_else(unknown, code),
        badge(tone, format::humanized(&session.status)),
        time_or_never(session.started),
        time_or_never(session.last_active),
    ];
    (session.id, cells)
}
