//! A reason that someone gave, with its ticket numbers as links.

use leptos::prelude::*;

use crate::ui::hooks::{Viewer, shared};
use staffroom_model::ticket::{self, PLACEHOLDER};

/// For use within a line of text.
pub fn reason_text(text: impl Into<String>) -> AnyView {
    view! { <bdi>{with_links(&text.into())}</bdi> }.into_any()
}

/// For a cell: two lines at most, with the whole on hover.
pub fn reason_cell(text: String) -> AnyView {
    view! { <bdi class="clamped" title=text.clone()>{with_links(&text)}</bdi> }.into_any()
}

/// As a quotation of its own.
pub fn reason_block(text: String) -> AnyView {
    view! { <p class="prose well" dir="auto">{with_links(&text)}</p> }.into_any()
}

fn with_links(text: &str) -> AnyView {
    let viewer: Viewer = shared();
    let Some(url) = untrack(|| viewer.with(|layout| layout.ticket_url.clone())) else {
        return text.to_owned().into_any();
    };
    let piece = |(text, number): ticket::Piece| {
        let text = text.to_owned();
        let Some(href) = number.map(|number| url.replace(PLACEHOLDER, number)) else {
            return text.into_any();
        };
        view! { <a class="link ticket" href=href target="_blank" rel="external noreferrer">{text}</a> }.into_any()
    };
    ticket::pieces(text)
        .into_iter()
        .map(piece)
        .collect_view()
        .into_any()
}
