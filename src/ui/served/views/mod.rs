//! Each view is one read through `api`, and its HTML.

mod approvals;
mod audit_log;
mod audit_log_table;
mod bulk;
mod deletions;
mod overview;
mod sessions;
mod sign_up_chart;
mod stat_card;
mod team;
mod timeline;

use leptos::prelude::*;

use crate::access::Staff;
use crate::api;
use crate::clock::now_ms;
use crate::ui::components::prompts::Prompt;
use crate::ui::components::{Subject, Tone, cells, headings, table};
use crate::ui::hooks::{Clock, Params};
use crate::ui::paths;
use staffroom_model::{AppResult, AuditQuery, ServedView, parameter};

pub async fn draw(staff: &Staff, view: ServedView, id: String, query: &str) -> AppResult<String> {
    // Nothing has the number 0, so what is no number is not found.
    let number = id.parse().unwrap_or_default();
    let given = |name| parameter(query, name);
    Ok(match view {
        ServedView::Overview => html(api::get_overview().await?, overview::view),
        ServedView::Team => html(api::get_team().await?, team::view),
        ServedView::Sessions => html(api::list_sessions(id).await?, sessions::view),
        ServedView::Timeline => {
            let page = api::get_timeline(id.clone(), given("after")).await?;
            html(page, |page| timeline::view(page, &id, &given("after")))
        }
        ServedView::AuditLog => {
            let page = api::list_audit_log(AuditQuery::parse(query)).await?;
            let params = || Params::fixed(paths::AUDIT_LOG.to_owned(), query);
            html(page, |page| {
                audit_log::entries(page, params(), staff.viewer().zone.name())
            })
        }
        ServedView::AuditEntry => html(api::get_audit_entry(number).await?, audit_log::entry),
        ServedView::Integrity => html(api::load_integrity().await?, |found| {
            audit_log::integrity(found, staff.role())
        }),
        ServedView::Approvals => {
            let inbox = api::list_requests().await?;
            let deletions = api::list_deletions(String::new()).await?;
            html(inbox, |inbox| approvals::view(inbox, deletions))
        }
        ServedView::BulkRuns => html(api::list_bulk().await?, bulk::runs),
        ServedView::BulkRun => {
            let run = api::get_bulk(number, given("show"), given("after"), given("before")).await?;
            let params = || Params::fixed(paths::bulk_run(number), query);
            let why_stopped = crate::bulk::why_stopped(staff, number).await?;
            html(run, |run| bulk::run(run, why_stopped, params(), staff))
        }
    })
}

/// Draws under an owner of its own. The request's owner disposes of its signals when the browser
/// hangs up, which can be while another thread is still drawing.
fn html<T>(data: T, view: impl FnOnce(T) -> AnyView) -> String {
    let of_request = Owner::current();
    let html = Owner::new_root(None).with(|| {
        provide_context(Clock::stopped_at(now_ms()));
        view(data).to_html()
    });
    if let Some(owner) = of_request {
        owner.set();
    }
    html
}

/// Opens the confirmation dialog, unless `blocked` says why not.
fn ask_button(label: &str, prompt: &Prompt, subject: Subject, blocked: Option<String>) -> AnyView {
    let tone = if prompt.tone == Tone::Accent {
        Tone::Neutral
    } else {
        prompt.tone
    };
    let tooltip = |why| view! { <span class="tooltip" aria-hidden="true">{why}</span> };
    view! {
        <button
            type="button"
            class="button"
            data-tone=tone.name()
            data-ask=prompt.name
            data-subject=serde_json::to_string(&subject).ok()
            aria-disabled=blocked.is_some().then_some("true")
            aria-description=blocked.clone()
        >
            {label.to_owned()}
            {blocked.clone().map(tooltip)}
        </button>
    }
    .into_any()
}

/// Each row has a key, by which a refresh knows it again, and its cells.
fn keyed_table(
    label: &'static str,
    class: &'static str,
    columns: &[&'static str],
    rows: impl IntoIterator<Item = (String, Vec<AnyView>)>,
) -> AnyView {
    let row = |(key, contents)| view! { <tr data-key=key>{cells(contents)}</tr> };
    let rows = rows.into_iter().map(row).collect_view();
    table(
        label,
        class,
        headings(columns),
        view! { <tbody>{rows}</tbody> }.into_any(),
    )
}

/// Two lines at most, with the whole on hover.
fn clamped(text: String) -> AnyView {
    view! { <bdi class="clamped" title=text.clone()>{text.clone()}</bdi> }.into_any()
}

/// Names the two actors that are not people.
fn actor(email_or_id: &str) -> &str {
    match email_or_id {
        "operator" => "Command line",
        "system" => "System",
        person => person,
    }
}
