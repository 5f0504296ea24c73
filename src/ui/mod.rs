//! Pages and components, rendered on the server and hydrated in the browser.

use leptos::prelude::*;
use leptos_router::components::{Route, Router, Routes};
use leptos_router::path;

#[component]
pub fn App() -> impl IntoView {
    leptos_meta::provide_meta_context();
    view! { <Router><Routes fallback=|| ()><Route path=path!("/staff") view=|| () /></Routes></Router> }
}
