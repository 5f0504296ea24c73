//! Pages and components, rendered on the server and hydrated in the browser.

mod browser;
#[cfg(feature = "ssr")]
mod compat;
mod components;
mod factors;
mod files;
mod format;
mod hooks;
mod json_diff;
mod layout;
mod page_route;
mod pages;
mod paths;
mod routes;

use leptos::prelude::*;
use leptos_router::components::{ParentRoute, Router, Routes};
use leptos_router::{SsrMode, path};

use layout::StaffLayout;
use page_route::PageRoutes;

#[component]
pub fn App() -> impl IntoView {
    leptos_meta::provide_meta_context();
    view! {
        <Router>
            <Routes fallback=|| ()>
                <ParentRoute path=path!("/staff") view=StaffLayout ssr=SsrMode::Async>
                    <PageRoutes pages=&routes::PAGES />
                </ParentRoute>
            </Routes>
        </Router>
    }
}
