use icondata_lu::{LuMonitor, LuSmartphone};
use leptos::prelude::*;

use super::Shown;
use crate::api;
use crate::model::{Session, Topic};
use crate::ui::components::{
    EmptyState, Icon, Panel, Tone, badge, cells, code, headings, keyed, muted, table,
    time_or_never, two_lines, typed, when,
};
use crate::ui::erase::Erase;
use crate::ui::format;
use crate::ui::state::LiveRead;

#[component]
pub(super) fn SessionsTab(user: Shown) -> impl IntoView {
    let id = user.id();
    // A ban ends the user's sessions.
    let read = LiveRead::new(move || api::list_sessions(id.clone()))
        .following(&[Topic::Users], Some(&user.id()));
    view! {
        <Panel title="Sessions" hint="Straight from Clerk, and read-only.">
            {read.show(3, sessions)}
        </Panel>
    }
}

fn sessions(sessions: Memo<Vec<Session>>) -> AnyView {
    let is_empty = move || sessions.read().is_empty();
    let filled = move || {
        let rows = keyed(move || sessions.get(), |session| session.id.clone(), row);
        let columns = headings(&[
            "Device",
            "Place",
            "Address",
            "Status",
            "Started",
            "Last active",
        ]);
        table(
            "Sessions",
            "session-table",
            columns,
            view! { <tbody>{rows}</tbody> }.erased(),
        )
    };
    let empty = || {
        view! {
            <EmptyState
                icon=LuMonitor
                title="No sessions"
                text="Clerk has none on record for this user."
            />
        }
        .erased()
    };
    view! {
        {when(move || !is_empty(), filled)}
        {when(is_empty, empty)}
    }
    .erased()
}

fn row(session: Session) -> AnyView {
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
        .erased()
    });
    let device = two_lines(session.device.map_or_else(unknown, typed), impersonation);
    let tone = if session.status == "active" {
        Tone::Good
    } else {
        Tone::Neutral
    };
    let cells = cells(vec![
        view! { <span class="person"><Icon icon /> {device}</span> }.erased(),
        session.place.map_or_else(unknown, typed),
        session.ip.map_or_else(unknown, code),
        badge(tone, format::humanized(&session.status)),
        time_or_never(session.started),
        time_or_never(session.last_active),
    ]);
    view! { <tr>{cells}</tr> }.erased()
}
