//! The alerts page.

use icondata_lu::{LuBell, LuCheckCheck};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, EmptyState, PageHeading, Pager, Toasts, Tone, badge, cursors, keyed_table, link, muted,
    time, two_lines, typed,
};
use crate::ui::hooks::{LiveRead, Params, Submission, shared};
use crate::ui::{browser, format, paths};
use staffroom_model::text::{is_organization_id, is_user_id};
use staffroom_model::{AlertRow, Page, Person, Topic};

const COLUMNS: &[&str] = &["Alert", "By", "About", "Time"];

#[component]
pub fn AlertsPage() -> impl IntoView {
    let params = Params::of_this_page();
    let read = LiveRead::new(move || api::list_alerts(params.get("after"), params.get("before")))
        .deciding_status()
        .following(&[Topic::Frame], None);
    read.once_answered(move || {
        view! {
            <PageHeading title="Alerts" lead="Grants, exports, unusual activity and faults, newest first.">
                <DismissButton read />
            </PageHeading>
            <div class="panel results">{read.show(8, move |page| alerts(page, params))}</div>
        }
        .into_any()
    })
}

#[component]
fn DismissButton(read: LiveRead<Page<AlertRow>>) -> impl IntoView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let newest = move || {
        read.with(|page| Some(page.rows.iter().find(|alert| alert.is_new)?.id))
            .flatten()
    };
    let dismiss = move |()| {
        let Some(id) = untrack(newest) else { return };
        write.run(async move {
            api::dismiss_alerts(id)
                .await
                .inspect_err(|error| toasts.failure(&error.message))?;
            browser::announce_change(Topic::Frame.name());
            Ok(())
        });
    };
    let blocked = Signal::derive(move || {
        newest()
            .is_none()
            .then(|| "Nothing here is new.".to_owned())
    });
    view! { <Button label="Mark as read" icon=LuCheckCheck blocked busy=write.pending on_press=dismiss in_palette=true /> }
}

fn alerts(page: Memo<Page<AlertRow>>, params: Params) -> AnyView {
    let table = move || {
        let rows = move || page.get().rows;
        keyed_table(
            "Alerts",
            "alert-table",
            COLUMNS,
            rows,
            |alert| alert.id.to_string(),
            cells,
        )
    };
    let empty = || view! { <EmptyState icon=LuBell title="No alerts" text="Nothing has needed your attention." /> };
    view! {
        <Show when=move || !page.read().rows.is_empty() fallback=empty>
            {table()}
            <Pager params cursors=Memo::new(move |_| cursors(&page.read()))>
                "Each admin marks alerts as read for themselves."
            </Pager>
        </Show>
    }
    .into_any()
}

fn cells(alert: Memo<AlertRow>) -> Vec<AnyView> {
    let first = alert.get_untracked();
    let what = view! {
        {link(first.link, first.kind.label())} " "
        {move || alert.read().is_new.then(|| badge(Tone::Accent, "New"))}
    };
    let unsent = move || {
        alert
            .get()
            .undelivered
            .map(|why| typed(format!("Not sent yet: {why}")))
    };
    vec![
        two_lines(what.into_any(), Some(unsent.into_any())),
        first.actor.map(who).into_any(),
        first.target.map(who).into_any(),
        time(first.time),
    ]
}

fn who(person: Person) -> AnyView {
    if is_user_id(&person.id) || is_organization_id(&person.id) {
        link(paths::user_or_organization(&person.id), person.label())
    } else {
        muted(format::actor(&person.id))
    }
}
