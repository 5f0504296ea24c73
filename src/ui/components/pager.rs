use icondata_lu::{LuChevronLeft, LuChevronRight};
use leptos::prelude::*;

use super::Icon;
use crate::ui::hooks::Params;
use staffroom_model::Page;

/// The cursors to the previous and the next page.
pub type Cursors = (Option<String>, Option<String>);

pub fn cursors<T>(page: &Page<T>) -> Cursors {
    (page.previous.clone(), page.next.clone())
}

/// Its children summarise the list.
#[component]
pub fn Pager(params: Params, cursors: Memo<Cursors>, children: Children) -> impl IntoView {
    let step = move |parameter: &str, cursor: Option<String>, content: AnyView| {
        let href = cursor.map(|cursor| params.link_with(parameter, &cursor));
        let is_last = href.is_none().then_some("true");
        view! {
            <a class="button" role="link" href=href aria-disabled=is_last>
                {content}
            </a>
        }
        .into_any()
    };
    let previous = move || {
        step(
            "before",
            cursors.get().0,
            view! {
                <Icon icon=LuChevronLeft />
                "Previous"
            }
            .into_any(),
        )
    };
    let next = move || {
        step(
            "after",
            cursors.get().1,
            view! {
                "Next"
                <Icon icon=LuChevronRight />
            }
            .into_any(),
        )
    };
    view! {
        <div class="pager">
            <p class="muted" role="status">
                {children()}
            </p>
            <nav class="actions" aria-label="Pages">
                {previous}
                {next}
            </nav>
        </div>
    }
    .into_any()
}
