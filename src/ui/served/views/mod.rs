//! Each view is one read through `api`, and its HTML.

mod audit_log;
mod audit_log_table;
mod overview;
mod sign_up_chart;
mod stat_card;

use leptos::prelude::*;

use crate::access::Staff;
use crate::api;
use crate::clock::now_ms;
use crate::ui::format::actor;
use crate::ui::hooks::{Clock, Params};
use crate::ui::pages::{
    ApprovalsView, BulkRunView, BulkRunsView, SessionsView, TeamView, TimelineView,
};
use crate::ui::paths;
use staffroom_model::{AppResult, AuditQuery, ServedView, parameter};

pub async fn draw(staff: &Staff, view: ServedView, id: String, query: &str) -> AppResult<String> {
    // Nothing has the number 0, so what is no number is not found.
    let number = id.parse().unwrap_or_default();
    let given = |name| parameter(query, name);
    Ok(match view {
        ServedView::Overview => html(api::get_overview().await?, overview::view),
        ServedView::Team => html(api::get_team().await?, |team| {
            view! { <TeamView team /> }.into_any()
        }),
        ServedView::Sessions => html(api::list_sessions(id).await?, |sessions| {
            view! { <SessionsView sessions /> }.into_any()
        }),
        ServedView::Timeline => {
            let page = api::get_timeline(id.clone(), given("after")).await?;
            html(page, |page| {
                view! { <TimelineView page user_id=id after=given("after") /> }.into_any()
            })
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
            html(inbox, |inbox| {
                view! { <ApprovalsView inbox deletions /> }.into_any()
            })
        }
        ServedView::BulkRuns => html(api::list_bulk().await?, |runs| {
            view! { <BulkRunsView runs /> }.into_any()
        }),
        ServedView::BulkRun => {
            let report =
                api::get_bulk_report(number, given("show"), given("after"), given("before"))
                    .await?;
            let params = || Params::fixed(paths::bulk_run(number), query);
            html(report, |report| {
                view! { <BulkRunView report params=params() /> }.into_any()
            })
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
