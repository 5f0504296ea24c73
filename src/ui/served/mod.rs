//! Parts of pages that only the server draws, so that their code is not in the bundle.
//!
//! They are ordinary views, without handlers: links work through the router, and buttons through
//! the confirmation dialog. The browser fetches their HTML to navigate or refresh.

#[cfg(feature = "ssr")]
mod views;

use futures::TryFutureExt;
use leptos::html;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::browser;
use super::hooks::LiveRead;
use crate::api::StaffClient;
use staffroom_model::{AppError, ServedView, Topic};

#[server(prefix = "/staff/api", endpoint = "get_view", client = StaffClient)]
async fn get_view(
    view: ServedView,
    #[server(default)] id: String,
    #[server(default)] query: String,
) -> Result<String, AppError> {
    let staff = crate::api::load_viewer().await?;
    views::draw(&staff, view, id, &query).await
}

/// The page already has the HTML, so hydration is not given a second copy.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Markup {
    #[serde(skip)]
    html: String,
}

#[component]
pub fn Served(
    view: ServedView,
    /// The user, entry or bulk action that it is about.
    #[prop(optional, into)]
    id: Signal<String>,
    #[prop(optional, into)] query: Signal<String>,
    follows: &'static [Topic],
    #[prop(default = "stack")] class: &'static str,
    /// How tall its skeleton is.
    #[prop(default = 8)]
    lines: usize,
) -> impl IntoView {
    let is_about_user = matches!(view, ServedView::Sessions | ServedView::Timeline);
    let read =
        LiveRead::new(move || get_view(view, id.get(), query.get()).map_ok(|html| Markup { html }))
            .following(
                follows,
                Some(&*id.get_untracked()).filter(|_| is_about_user),
            );
    // These are side panels, whose failure is not the page's.
    let read = match is_about_user || view == ServedView::Integrity {
        true => read,
        false => read.deciding_status(),
    };
    read.show(lines, move |markup| {
        let element = NodeRef::<html::Div>::new();
        let redraw = move |markup: &Markup, _: Option<&Markup>, _| {
            if let Some(element) = element.get_untracked() {
                browser::morph(&element, &markup.html);
            }
        };
        Effect::watch(move || markup.get(), redraw, false);
        view! {
            <div
                class=class
                node_ref=element
                aria-busy=move || read.is_replacing().then_some("true")
                inner_html=markup.get_untracked().html
            ></div>
        }
        .into_any()
    })
}
