use icondata_lu::{LuChevronRight, LuCommand, LuSearch};
use leptos::html;
use leptos::prelude::*;
use leptos_router::hooks::{use_location, use_navigate};

use super::{Icon, reactive, section_of, when};
use crate::ui::{browser, paths};

#[component]
pub fn StaffHeader() -> impl IntoView {
    let pathname = use_location().pathname;
    let trail = move || {
        let pathname = pathname.get();
        match section_of(&pathname) {
            Some(section) if pathname.trim_end_matches('/') != section.path => view! {
                <a href=section.path>{section.label}</a>
                <Icon icon=LuChevronRight />
                <span>{section.item}</span>
            }
            .into_any(),
            section => {
                view! { <span>{section.map_or("Not found", |section| section.label)}</span> }
                    .into_any()
            }
        }
    };
    view! {
        <header class="header">
            <nav class="trail" aria-label="Breadcrumb">
                {reactive(trail)}
            </nav>
            // The user list has a search field of its own.
            {when(move || *pathname.read() != paths::USERS, || view! { <UserSearch /> }.into_any())}
            <button type="button" class="button commands" aria-keyshortcuts="Control+K Meta+K">
                <Icon icon=LuCommand />
                "Commands"
            </button>
            <Connection />
        </header>
    }
    .into_any()
}

#[component]
fn UserSearch() -> impl IntoView {
    let input = NodeRef::<html::Input>::new();
    let navigate = use_navigate();
    let search = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let typed = input
            .get_untracked()
            .map(|input| input.value())
            .unwrap_or_default();
        navigate(
            &paths::with_query(paths::USERS, &[("q", typed.trim())]),
            Default::default(),
        );
    };
    view! {
        <form
            class="search"
            role="search"
            aria-label="All users"
            method="get"
            action=paths::USERS
            on:submit=search
        >
            <Icon icon=LuSearch />
            <input
                type="search"
                name="q"
                aria-label="Find a user"
                aria-keyshortcuts="/"
                placeholder="Find a user"
                autocomplete="off"
                spellcheck="false"
                node_ref=input
            />
            <kbd aria-hidden="true">"/"</kbd>
        </form>
    }
}

#[component]
fn Connection() -> impl IntoView {
    let connected = RwSignal::new(None);
    browser::listen("staffroom:connection", move |event| {
        connected.set(browser::detail(&event).as_bool())
    });
    let state = move || match connected.get() {
        None => ("neutral", "Connecting"),
        Some(true) => ("good", "Live"),
        Some(false) => ("warning", "Reconnecting"),
    };
    view! {
        <span
            class="connection"
            role="status"
            aria-label="Live updates"
            data-tone=move || state().0
        >
            {move || state().1}
        </span>
    }
}
