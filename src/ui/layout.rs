//! The frame around every page.

mod palette;
mod popup;
mod rows;
mod scroll_restoration;
mod shortcuts;
mod title;

use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::components::Outlet;
use leptos_router::hooks::{use_location, use_navigate};

use super::browser;
use super::components::{
    DamageBanner, DialogOutlet, Dialogs, MirrorBanner, SessionBanner, StaffHeader, StaffSidebar,
    ToastList, Toasts,
};
use super::hooks::{
    Clock, Command, CommandTarget, Commands, Hydrated, LiveRead, PageTitle, Viewer, use_command,
};
use super::page_route::page_at;
use super::routes::PAGES;
use crate::api;
use palette::{CommandPalette, GO_TO};
use popup::PopupHandle;
use shortcuts::Shortcuts;
use staffroom_model::{Layout, Topic};
use title::{DocumentTitle, header_and_page};

/// Access layer 2: nothing is rendered, and no page's read is made, unless its data loads.
#[component]
pub fn StaffLayout() -> impl IntoView {
    let read = LiveRead::new(api::load_layout)
        .deciding_status()
        .following(&[Topic::Mirror, Topic::Frame], None);
    provide_context(read);
    read.once_answered(move || {
        let frame = read.latest().map(|layout| view! { <Frame layout /> });
        frame.into_any()
    })
}

#[component]
fn Frame(layout: Memo<Layout>) -> impl IntoView {
    let first = layout.get_untracked();
    let hydrated = Hydrated::default();
    let own_title = PageTitle::default();
    provide_context(hydrated);
    provide_context(own_title);
    provide_context(Commands::default());
    provide_context(Viewer(Some(layout)));
    provide_context(Clock::starting_at(first.now_ms));
    provide_context(Toasts::default());
    provide_context(Dialogs::default());

    Effect::new(move || {
        hydrated.0.set(true);
        browser::follow_changes(&first.viewer_id, first.last_change as f64);
        browser::set_root_attribute("data-hydrated", "true");
    });
    let theme = Memo::new(move |_| layout.read().preferences.theme);
    Effect::new(move || browser::set_root_attribute("data-theme", theme.get().name()));

    // Without a page load, nothing else tells a keyboard or screen reader that the page changed.
    let pathname = use_location().pathname;
    Effect::watch(
        move || pathname.track(),
        |(), _, _| browser::once_mounted(focus_new_page),
        false,
    );
    scroll_restoration::use_scroll_restoration();
    rows::use_row_clicks();
    use_page_commands(layout);

    let page = Signal::derive(move || page_at(&PAGES, &pathname.read()));
    let parent = Signal::derive(move || page.get()?.parent(&PAGES));
    let section = Signal::derive(move || parent.get().or(page.get()));
    let title = Memo::new(move |_| {
        let listed = || page.get().map(|page| page.title.to_owned());
        own_title.get().or_else(listed).unwrap_or_default()
    });
    let palette = PopupHandle::default();
    let run = use_command_runner();
    let header = move || {
        view! { <StaffHeader parent title on_commands=move |()| palette.open() /> }.into_any()
    };
    let main = view! {
        <main id="main" tabindex="-1">
            <p class="banner without-scripts">
                "JavaScript is off. You can read and search, but not make changes."
            </p>
            <SessionBanner />
            <DamageBanner entry=Memo::new(move |_| layout.read().damaged_entry) />
            <MirrorBanner mirror=Memo::new(move |_| layout.read().mirror.clone()) />
            <Outlet />
        </main>
    };

    view! {
        <DocumentTitle title />
        <a class="skip-link" href="#main" rel="external">
            "Skip to content"
        </a>
        <div class="frame" on:click=scroll_restoration::save_on_link_click>
            <StaffSidebar layout pages=&PAGES section />
            <div class="workspace">{header_and_page(header, main.into_any())}</div>
        </div>
        <CommandPalette handle=palette run />
        <Shortcuts palette run />
        <DialogOutlet />
        <ToastList />
    }
    .into_any()
}

/// Puts the sidebar's pages in the palette, each with its "g" shortcut.
fn use_page_commands(layout: Memo<Layout>) {
    for page in PAGES.iter() {
        let Some(item) = page.menu_item else { continue };
        let why_not = move || (!page.is_offered(&layout.read())).then(|| "Not in use.".to_owned());
        let command = Command::link(page.title, page.href)
            .group(GO_TO)
            .shortcut(format!("g {}", item.key))
            .blocked(Signal::derive(why_not));
        use_command(command);
    }
}

fn use_command_runner() -> Callback<CommandTarget> {
    let navigate = use_navigate();
    Callback::new(move |target| match target {
        CommandTarget::Handler(handler) => untrack(&*handler),
        CommandTarget::Link(href) => navigate(&href, NavigateOptions::default()),
    })
}

/// A page may have put the focus somewhere better already.
fn focus_new_page() {
    if browser::find("main :focus").is_none()
        && let Some(main) = browser::find("main")
    {
        browser::focus_without_scrolling(&main);
    }
}
