use icondata_lu::{LuDoorClosed, LuLogOut, LuX};
use leptos::html;
use leptos::prelude::*;
use leptos_router::hooks::use_location;

use super::saved_views::SavedViews;
use super::{Icon, Toasts, person_summary};
use crate::ui::hooks::{Submission, shared};
use crate::ui::page_route::{MenuItem, PageRoute};
use crate::ui::{browser, paths};
use staffroom_model::{Layout, Person};

pub const SIDEBAR_ID: &str = "sidebar";

/// The navigation. On a narrow screen it is a drawer: a popover, which the browser opens, and
/// closes on Escape, without any script. On a wide one, CSS shows it although it is closed.
#[component]
pub fn StaffSidebar(
    layout: Memo<Layout>,
    pages: &'static [PageRoute],
    /// The page to mark as current.
    section: Signal<Option<&'static PageRoute>>,
) -> impl IntoView {
    let element = NodeRef::<html::Aside>::new();
    let close = move || _ = element.get_untracked().map(|aside| aside.hide_popover());
    let pathname = use_location().pathname;
    Effect::watch(move || pathname.track(), move |(), _, _| close(), false);
    // A link to the open page changes no path.
    let close_on_link = move |click: leptos::ev::MouseEvent| {
        if browser::happened_in(&click, "a") {
            close();
        }
    };
    // The drawer would cover whatever Tab moves on to.
    browser::listen("focusin", move |event| {
        if !browser::happened_in(&event, ".sidebar, [popovertarget]") {
            close();
        }
    });

    let links = pages.iter().filter_map(|page| {
        let item = page.menu_item?;
        Some(view! {
            <Show when=move || page.is_offered(&layout.read())>
                <MenuLink page item layout section />
            </Show>
        })
    });
    let links = links.collect_view();
    let viewer = Memo::new(move |_| {
        let layout = layout.read();
        Person {
            id: layout.viewer_id.clone(),
            name: Some(layout.viewer_name.clone()).filter(|name| *name != layout.viewer_email),
            email: Some(layout.viewer_email.clone()),
            image_url: None,
        }
    });
    view! {
        <aside
            id=SIDEBAR_ID
            class="sidebar"
            popover="auto"
            aria-label="Staffroom"
            node_ref=element
            on:click=close_on_link
        >
            <div class="sidebar-top">
                <a class="brand" href=paths::OVERVIEW>
                    <span class="logo">
                        <Icon icon=LuDoorClosed />
                    </span>
                    "Staffroom"
                </a>
                <button type="button" class="icon-button narrow-only" aria-label="Close menu" popovertarget=SIDEBAR_ID>
                    <Icon icon=LuX />
                </button>
            </div>
            <nav aria-label="Main">{links}</nav>
            <SavedViews layout />
            <div class="viewer">{move || person_summary(&viewer.read())} <SignOut /></div>
        </aside>
    }
    .into_any()
}

#[component]
fn MenuLink(
    page: &'static PageRoute,
    item: MenuItem,
    layout: Memo<Layout>,
    section: Signal<Option<&'static PageRoute>>,
) -> impl IntoView {
    let is_current = move || section.get().is_some_and(|open| open.path == page.path);
    let waiting = move || page.waiting(&layout.read()).filter(|count| *count > 0);
    view! {
        <a
            href=page.href
            aria-current=move || is_current().then_some("page")
            aria-description=move || waiting().map(|count| format!("{count} waiting"))
            data-count=move || waiting().map(|count| count.to_string())
        >
            <Icon icon=item.icon />
            <span>{page.title}</span>
        </a>
    }
}

/// A real form, so that it works without JavaScript and before the WASM arrives.
#[component]
fn SignOut() -> impl IntoView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let sign_out = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        write.run(async move {
            match browser::end_clerk_session().await {
                Ok(warning) => {
                    if let Some(warning) = warning.as_string() {
                        mount_to_body(|| view! { <UnconfirmedSignOut warning /> });
                    }
                }
                Err(why) => toasts.failure(&why.as_string().unwrap_or_default()),
            }
            Ok(())
        });
    };
    view! {
        <form id="sign-out" method="post" action=paths::SIGN_OUT_FORM on:submit=sign_out>
            <button class="icon-button" aria-label="Sign out" title="Sign out">
                <Icon icon=LuLogOut />
            </button>
        </form>
    }
}

/// All that is shown after a sign-out that Clerk did not confirm. The page has been cleared.
#[component]
fn UnconfirmedSignOut(warning: String) -> impl IntoView {
    view! {
        <main class="unconfirmed-sign-out">
            <h1>"Not confirmed yet"</h1>
            <p role="alert">{warning}</p>
            <a class="button" href="/" rel="external">"Continue"</a>
        </main>
    }
}
