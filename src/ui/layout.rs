//! The frame around every page.

use leptos::prelude::*;
use leptos_router::components::Outlet;
use leptos_router::hooks::use_location;

use super::browser;
use super::components::{
    ConfirmationDialog, Confirmations, DamageBanner, MirrorBanner, SessionBanner, StaffHeader,
    StaffSidebar, ToastList, Toasts,
};
use super::hooks::{Clock, Hydrated, LiveRead, Viewer};
use crate::api;
use staffroom_model::{Shell, Topic};

/// Access layer 2: nothing is rendered, and no page's read is made, unless the shell loads.
#[component]
pub fn StaffLayout() -> impl IntoView {
    let read = LiveRead::new(api::load_shell)
        .deciding_status()
        .following(&[Topic::Mirror, Topic::Frame], None);
    provide_context(read);
    read.once_answered(move || {
        let frame = read.latest().map(|shell| view! { <Frame shell /> });
        frame.into_any()
    })
}

#[component]
fn Frame(shell: Memo<Shell>) -> impl IntoView {
    let first = shell.get_untracked();
    let hydrated = Hydrated::default();
    provide_context(hydrated);
    provide_context(Viewer(Some(shell)));
    provide_context(Clock::starting_at(first.now_ms));
    provide_context(Toasts::default());
    provide_context(Confirmations::default());

    Effect::new(move || {
        hydrated.0.set(true);
        browser::follow_changes(&first.viewer_id, first.last_change as f64);
        browser::set_root_attribute("data-hydrated", "true");
    });
    let theme = Memo::new(move |_| shell.read().preferences.theme);
    Effect::new(move || browser::set_root_attribute("data-theme", theme.get().name()));

    // Without a page load, nothing else tells a keyboard or screen reader that the page changed.
    let pathname = use_location().pathname;
    Effect::watch(
        move || pathname.track(),
        |(), _, _| browser::once_mounted(focus_new_page),
        false,
    );

    view! {
        <a class="skip-link" href="#main" rel="external">
            "Skip to content"
        </a>
        <div class="frame">
            <StaffSidebar shell />
            <div class="workspace">
                <StaffHeader />
                <main id="main" tabindex="-1">
                    <p class="banner without-scripts">
                        "JavaScript is off. You can read and search, but not make changes."
                    </p>
                    <SessionBanner />
                    <DamageBanner entry=Memo::new(move |_| shell.read().damaged_entry) />
                    <MirrorBanner mirror=Memo::new(move |_| shell.read().mirror.clone()) />
                    <Outlet />
                </main>
            </div>
        </div>
        <ConfirmationDialog />
        <ToastList />
    }
    .into_any()
}

/// A page may have put the focus somewhere better already.
fn focus_new_page() {
    if !matches!(document().query_selector("main :focus"), Ok(Some(_))) {
        browser::focus("main");
    }
}
