use icondata_lu::{LuEye, LuShield, LuUserPen};
use leptos::prelude::*;

use crate::ui::components::{Icon, LinkButton, nothing, time, typed};
use crate::ui::paths;
use staffroom_model::{Page, TimelineEvent, TimelineKind};

pub fn view(page: Page<TimelineEvent>, user_id: &str, after: &str) -> AnyView {
    let step = |label, after: &str| {
        let href = paths::with_query(
            &paths::user(user_id),
            &[("tab", "timeline"), ("after", after)],
        );
        view! { <LinkButton href label /> }
    };
    let newest = (!after.is_empty()).then(|| step("Newest", ""));
    let older = page.next.map(|next| step("Older", &next));
    let paging = (newest.is_some() || older.is_some())
        .then(|| view! { <div class="pager actions end">{newest} {older}</div> });
    let none = page
        .rows
        .is_empty()
        .then(|| nothing("Nothing has happened yet."));
    view! {
        <ol class="timeline">{page.rows.into_iter().map(event).collect_view()}</ol>
        {none}
        {paging}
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
        |actor: String| view! { <span class="muted">" · " {typed(super::actor(&actor))}</span> };
    let quoted = |reason: String| {
        view! {
            <p class="prose well" dir="auto">
                {reason}
            </p>
        }
    };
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
                {event.reason.map(quoted)}
            </div>
            {time(event.time)}
        </li>
    }
    .into_any()
}
