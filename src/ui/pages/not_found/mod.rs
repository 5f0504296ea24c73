//! The page for an address, or a thing, that does not exist.

use icondata_lu::LuFileQuestion;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Icon, LinkButton};
use crate::ui::hooks::use_page_title;
use crate::ui::paths;
use staffroom_model::ErrorCode;

#[component]
pub fn NotFoundPage() -> impl IntoView {
    api::set_page_status(ErrorCode::NotFound);
    view! {
        <Missing title="Page not found" text="There is nothing at this address.">
            <LinkButton href=paths::OVERVIEW label="Go to the overview" />
        </Missing>
    }
}

/// A whole page that says what was not found. Its children are the ways onward.
#[component]
pub fn Missing(title: &'static str, text: &'static str, children: Children) -> impl IntoView {
    use_page_title(title);
    view! {
        <div class="placeholder whole-page">
            <Icon icon=LuFileQuestion />
            <h1>{title}</h1>
            <p>{text}</p>
            <div class="actions">{children()}</div>
        </div>
    }
    .into_any()
}
