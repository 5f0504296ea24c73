//! The timeline tab: account changes, staff actions and who looked.

use icondata_lu::{LuEye, LuShield, LuUserPen};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Icon, LinkButton, Panel, keyed, link, nothing, reason_block, time, typed,
};
use crate::ui::hooks::{LiveRead, Params};
use crate::ui::{format, paths};
use staffroom_model::{Page, TimelineEvent, TimelineKind, Topic};

#[component]
pub fn TimelineTab(id: String, params: Params) -> impl IntoView {
    let after = Memo::new(move |previous: Option<&String>| match previous {
        // Leaving the tab drops the cursor; that must not cost a read.
        Some(previous) if params.get("tab") != "timeline" => previous.clone(),
        _ => params.get("after"),
    });
    let history = paths::with_query(paths::AUDIT_LOG, &[("target", &id)]);
    let id = StoredValue::new(id);
    let read = LiveRead::new(move || api::get_timeline(id.get_value(), after.get()))
        .following(&[Topic::Audit, Topic::Users], Some(&id.get_value()));
    let body = move |page| {
        view! {
            <div class="results" aria-busy=move || read.is_replacing().then_some("true")>
                <TimelineView page user_id=id.get_value() after />
            </div>
        }
        .into_any()
    };
    view! {
        <Panel
            title="Timeline"
            hint="Account changes, staff actions and who looked."
            action=link(history, "Open in the audit log")
        >
            {read.show(6, body)}
        </Panel>
    }
}

/// `after` is the cursor of this page; blank for the newest.
#[component]
pub fn TimelineView(
    #[prop(into)] page: Signal<Page<TimelineEvent>>,
    user_id: String,
    #[prop(into)] after: Signal<String>,
) -> impl IntoView {
    let path = StoredValue::new(paths::user(&user_id));
    let step = move |label, after: &str| {
        let href = paths::with_query(&path.read_value(), &[("tab", "timeline"), ("after", after)]);
        view! { <LinkButton href label /> }
    };
    let next = Memo::new(move |_| page.read().next.clone());
    let is_older = move || !after.read().is_empty();
    let events = keyed(
        move || page.get().rows,
        |event| event.time.unix_ms.to_string(),
        event,
    );
    view! {
        <ol class="timeline">{events}</ol>
        <Show when=move || page.read().rows.is_empty()>{nothing("Nothing has happened yet.")}</Show>
        <Show when=move || is_older() || next.read().is_some()>
            <div class="pager actions end">
                <Show when=is_older>{step("Newest", "")}</Show>
                {move || next.get().map(|next| step("Older", &next))}
            </div>
        </Show>
    }
    .into_any()
}

fn event(event: TimelineEvent) -> AnyView {
    let icon = match event.kind {
        TimelineKind::Account => LuUserPen,
        TimelineKind::Action => LuShield,
        TimelineKind::View => LuEye,
    };
    let key = event.time.unix_ms;
    let byline =
        |actor: String| view! { <span class="muted">" · " {typed(format::actor(&actor))}</span> };

    view! {
        <li data-key=key data-kind=event.kind.name()>
            <span class="marker" title=event.kind.label()>
                <Icon icon />
            </span>
            <div>
                <p>
                    <strong>{typed(event.summary)}</strong>
                    {event.actor.map(byline)}
                </p>
                {event.reason.map(reason_block)}
            </div>
            {time(event.time)}
        </li>
    }
    .into_any()
}
