use icondata_lu::{LuChevronRight, LuCommand, LuMenu, LuSearch};
use leptos::html;
use leptos::prelude::*;
use leptos_router::hooks::{use_location, use_navigate};

use super::{Icon, SIDEBAR_ID};
use crate::ui::page_route::PageRoute;
use crate::ui::{browser, paths};

#[component]
pub fn StaffHeader(
    /// The page that the open one is part of.
    parent: Signal<Option<&'static PageRoute>>,
    title: Memo<String>,
    #[prop(into)] on_commands: Callback<()>,
) -> impl IntoView {
    let pathname = use_location().pathname;
    let parent_link = |parent: &'static PageRoute| {
        view! {
            <a href=parent.href>{parent.title}</a>
            <Icon icon=LuChevronRight />
        }
    };
    view! {
        <header class="header">
            <button type="button" class="icon-button narrow-only" aria-label="Menu" popovertarget=SIDEBAR_ID>
                <Icon icon=LuMenu />
            </button>
            <nav class="trail" aria-label="Breadcrumb">
                {move || parent.get().map(parent_link)}
                <bdi aria-current="page">{title}</bdi>
            </nav>
            // The user list has a search field of its own.
            <Show when=move || *pathname.read() != paths::USERS>
                <UserSearch />
                <a class="icon-button narrow-only" aria-label="Find a user" href=paths::USERS>
                    <Icon icon=LuSearch />
                </a>
            </Show>
            <button
                type="button"
                class="button commands"
                aria-keyshortcuts="Control+K Meta+K"
                on:click=move |_| on_commands.run(())
            >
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
