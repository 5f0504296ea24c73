use icondata_lu::{LuChevronLeft, LuChevronRight};
use leptos::prelude::*;

use super::{Icon, reactive};
use crate::model::Page;
use crate::ui::erase::Erase;
use crate::ui::state::Params;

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
        .erased()
    };
    let previous = move || {
        step(
            "before",
            cursors.get().0,
            view! {
                <Icon icon=LuChevronLeft />
                "Previous"
            }
            .erased(),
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
            .erased(),
        )
    };
    view! {
        <div class="pager">
            <p class="muted" role="status">
                {children()}
            </p>
            <nav class="actions" aria-label="Pages">
                {reactive(previous)}
                {reactive(next)}
            </nav>
        </div>
    }
    .erased()
}
