use icondata_lu::{LuEye, LuShield, LuUserPen};
use leptos::prelude::*;

use super::Shown;
use crate::api;
use crate::model::{Page, TimelineEvent, TimelineKind, Topic};
use crate::ui::components::{
    Icon, LinkButton, Panel, keyed, link, nothing, reactive, time, typed, when,
};
use crate::ui::erase::Erase;
use crate::ui::state::{LiveRead, Params};
use crate::ui::{format, paths};

#[component]
pub(super) fn TimelineTab(user: Shown, params: Params) -> impl IntoView {
    let id = user.id();
    let after = Memo::new(move |previous: Option<&String>| match previous {
        // Leaving the tab drops the cursor; that must not cost a read.
        Some(previous) if params.get("tab") != "timeline" => previous.clone(),
        _ => params.get("after"),
    });
    let read = LiveRead::new(move || api::get_timeline(id.clone(), after.get()))
        .following(&[Topic::Audit, Topic::Users], Some(&user.id()));
    let body = move |page: Memo<Page<TimelineEvent>>| {
        let key = |event: &TimelineEvent| format!("{}{}", event.time.unix_ms, event.summary);
        let paging = move || {
            let newest = (!after.read().is_empty()).then(
                || view! { <LinkButton href=params.link_with("after", "") label="Newest" /> },
            );
            let older = page.get().next.map(
                |next| view! { <LinkButton href=params.link_with("after", &next) label="Older" /> },
            );
            (newest.is_some() || older.is_some())
                .then(|| view! { <div class="pager actions end">{newest} {older}</div> })
                .erased()
        };
        view! {
            <ol class="timeline">{keyed(move || page.get().rows, key, event)}</ol>
            {when(move || page.read().rows.is_empty(), || nothing("Nothing has happened yet."))}
            {reactive(paging)}
        }
        .erased()
    };
    let in_log = link(
        paths::with_query(paths::AUDIT_LOG, &[("target", &user.id())]),
        "Open in the audit log",
    );
    view! {
        <Panel title="Timeline" hint="Account changes, staff actions and who looked." action=in_log>
            {read.show(6, body)}
        </Panel>
    }
}

fn event(event: TimelineEvent) -> AnyView {
    let icon = match event.kind {
        TimelineKind::Account => LuUserPen,
        TimelineKind::Action => LuShield,
        TimelineKind::View => LuEye,
    };
    let byline =
        |actor: String| view! { <span class="muted">" · " {typed(format::actor(&actor))}</span> };
    let quoted = |reason: String| {
        view! {
            <p class="prose well" dir="auto">
                {reason}
            </p>
        }
    };
    view! {
        <li data-kind=event.kind.name()>
            <span class="marker" title=event.kind.label()>
                <Icon icon />
            </span>
            <div>
                <p>
                    <strong>{typed(event.summary)}</strong>
                    {event.actor.map(byline)}
                </p>
                {event.reason.map(quoted)}
            </div>
            {time(event.time)}
        </li>
    }
    .erased()
}
