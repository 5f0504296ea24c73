//! The sessions tab, straight from Clerk.

use icondata_lu::{LuMonitor, LuSmartphone};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    EmptyState, Icon, Panel, Tone, badge, code, keyed_table, muted, time_or_never, two_lines, typed,
};
use crate::ui::format;
use crate::ui::hooks::{ClerkRead, Params};
use staffroom_model::{Session, Topic};

const COLUMNS: &[&str] = &[
    "Device",
    "Place",
    "Address",
    "Status",
    "Started",
    "Last active",
];

#[component]
pub fn SessionsTab(id: String, params: Params) -> impl IntoView {
    let user_id = id.clone();
    // A ban ends the user's sessions.
    let read = ClerkRead::new(params, move || api::list_sessions(user_id.clone()))
        .following(&[Topic::Users], &id);
    let body = |sessions| view! { <div class="results"><SessionsView sessions /></div> }.into_any();
    view! {
        <Panel title="Sessions" hint="Straight from Clerk, and read-only.">{read.show(3, body)}</Panel>
    }
}

#[component]
pub fn SessionsView(#[prop(into)] sessions: Signal<Vec<Session>>) -> impl IntoView {
    let table = move || {
        let rows = move || sessions.get();
        let key = |session: &Session| session.id.clone();
        keyed_table(
            "Sessions",
            "session-table",
            COLUMNS,
            rows,
            key,
            session_cells,
        )
    };
    let empty = || {
        let text = "Clerk has none on record for this user.";
        view! { <EmptyState icon=LuMonitor title="No sessions" text /> }
    };
    view! { <Show when=move || !sessions.read().is_empty() fallback=empty>{table()}</Show> }
        .into_any()
}

fn session_cells(session: Memo<Session>) -> Vec<AnyView> {
    let cells: [fn(Session) -> AnyView; 6] = [
        device,
        |session| session.place.map_or_else(unknown, typed),
        |session| session.ip.map_or_else(unknown, code),
        status,
        |session| time_or_never(session.started),
        |session| time_or_never(session.last_active),
    ];
    let live = |cell: fn(Session) -> AnyView| (move || cell(session.get())).into_any();
    cells.map(live).into()
}

fn unknown() -> AnyView {
    muted("Unknown")
}

fn device(session: Session) -> AnyView {
    let icon = if session.is_mobile {
        LuSmartphone
    } else {
        LuMonitor
    };
    let impersonation = session.impersonated_by.map(|actor| {
        view! { {badge(Tone::Warning, "Impersonated")} " by " {typed(actor)} }.into_any()
    });
    let name = two_lines(session.device.map_or_else(unknown, typed), impersonation);
    view! { <span class="person"><Icon icon /> {name}</span> }.into_any()
}

fn status(session: Session) -> AnyView {
    let tone = if session.status == "active" {
        Tone::Good
    } else {
        Tone::Neutral
    };
    badge(tone, format::humanized(&session.status))
}
