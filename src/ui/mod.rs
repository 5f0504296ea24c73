//! Pages and components, rendered on the server and hydrated in the browser.

mod browser;
mod components;
mod format;
mod hooks;
mod json_diff;
mod layout;
mod pages;
mod paths;
mod served;

use leptos::prelude::*;
use leptos_router::components::{ParentRoute, Route, Router, Routes};
use leptos_router::{SsrMode, path};

use layout::StaffLayout;
use pages::{
    ApprovalsPage, AuditEntryPage, AuditLogPage, BulkRunPage, BulkRunsPage, NotFoundPage,
    OverviewPage, SettingsPage, TeamPage, UserPage, UsersPage,
};

#[component]
pub fn App() -> impl IntoView {
    leptos_meta::provide_meta_context();
    view! {
        <Router>
            <Routes fallback=|| ()>
                <ParentRoute path=path!("/staff") view=StaffLayout ssr=SsrMode::Async>
                    <Route path=path!("") view=OverviewPage ssr=SsrMode::Async />
                    <Route path=path!("users") view=UsersPage ssr=SsrMode::Async />
                    <Route path=path!("users/:id") view=UserPage ssr=SsrMode::Async />
                    <Route path=path!("bulk") view=BulkRunsPage ssr=SsrMode::Async />
                    <Route path=path!("bulk/:number") view=BulkRunPage ssr=SsrMode::Async />
                    <Route path=path!("approvals") view=ApprovalsPage ssr=SsrMode::Async />
                    <Route path=path!("team") view=TeamPage ssr=SsrMode::Async />
                    <Route path=path!("audit-logs") view=AuditLogPage ssr=SsrMode::Async />
                    <Route path=path!("audit-logs/:number") view=AuditEntryPage ssr=SsrMode::Async />
                    <Route path=path!("settings") view=SettingsPage ssr=SsrMode::Async />
                    <Route path=path!("*rest") view=NotFoundPage ssr=SsrMode::Async />
                </ParentRoute>
            </Routes>
        </Router>
    }
}
