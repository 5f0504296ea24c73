//! The released server function `get_view`, which answers with part of a page as HTML.
//! The dashboard itself no longer calls it.

use leptos::prelude::*;

use super::hooks::{Clock, Params, Viewer};
use super::pages::{approvals, audit_log, bulk, overview, team, user};
use super::paths;
use crate::api::{self, StaffClient};
use staffroom_model::{AppError, AuditQuery, ServedView, parameter};

#[server(prefix = "/staff/api", endpoint = "get_view", client = StaffClient)]
async fn get_view(
    view: ServedView,
    #[server(default)] id: String,
    #[server(default)] query: String,
) -> Result<String, AppError> {
    let layout = api::load_viewer().await?.layout().await?;
    provide_context(Clock::stopped_at(layout.now_ms));
    provide_context(Viewer(Some(Memo::new(move |_| layout.clone()))));

    // Nothing has the number 0, so what is no number is not found.
    let number = id.parse().unwrap_or(0);
    let given = |name| parameter(&query, name);
    Ok(match view {
        ServedView::Overview => {
            let overview = api::get_overview().await?;
            view! { <overview::OverviewView overview /> }.to_html()
        }
        ServedView::Team => {
            let team = api::get_team().await?;
            view! { <team::TeamView team /> }.to_html()
        }
        ServedView::Sessions => {
            let sessions = api::list_sessions(id).await?;
            view! { <user::SessionsView sessions /> }.to_html()
        }
        ServedView::Timeline => {
            let page = api::get_timeline(id.clone(), given("after")).await?;
            view! { <user::TimelineView page user_id=id after=given("after") /> }.to_html()
        }
        ServedView::AuditLog => {
            let page = api::list_audit_log(AuditQuery::parse(&query)).await?;
            let params = Params::fixed(paths::AUDIT_LOG.to_owned(), &query);
            view! { <audit_log::AuditLogView page params /> }.to_html()
        }
        ServedView::AuditEntry => {
            let entry = api::get_audit_entry(number).await?;
            view! { <audit_log::AuditEntryView entry /> }.to_html()
        }
        ServedView::Integrity => {
            let integrity = api::load_integrity().await?;
            view! { <audit_log::IntegrityView integrity /> }.to_html()
        }
        ServedView::Approvals => {
            let inbox = api::list_requests().await?;
            let deletions = api::list_deletions(String::new()).await?;
            view! { <approvals::ApprovalsView inbox deletions /> }.to_html()
        }
        ServedView::BulkRuns => {
            let runs = api::list_bulk().await?;
            view! { <bulk::BulkRunsView runs /> }.to_html()
        }
        ServedView::BulkRun => {
            let report =
                api::get_bulk_report(number, given("show"), given("after"), given("before"))
                    .await?;
            let params = Params::fixed(paths::bulk_run(number), &query);
            view! { <bulk::BulkRunView report params /> }.to_html()
        }
    })
}
