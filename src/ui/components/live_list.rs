//! The parts of a list that is read live from Clerk.

use icondata_lu::{LuSearchX, LuToggleLeft};
use leptos::prelude::*;

use super::{Cursors, EmptyState, Icon, Pager, cells, cursors, headings, table};
use crate::ui::format;
use crate::ui::hooks::{Data, LiveRead, Params};
use staffroom_model::{Availability, CountedPage, ListQuery};

/// How one list looks.
pub struct LiveList {
    pub label: &'static str,
    /// What one row is, for the count.
    pub noun: &'static str,
    pub columns: &'static [&'static str],
    pub icon: icondata_core::Icon,
    /// The title and text of the empty state, when there is no search.
    pub empty: (&'static str, &'static str),
}

impl LiveList {
    /// The table and its pager. `row` gives an item's key and cells.
    pub fn view<T>(
        &self,
        params: Params,
        list: CountedPage<T>,
        row: impl Fn(T) -> (String, Vec<AnyView>),
    ) -> AnyView {
        let cursors = cursors(&list.page);
        self.table(
            params,
            list.page.rows.into_iter().map(row).collect(),
            cursors,
            list.total,
        )
    }

    fn table(
        &self,
        params: Params,
        rows: Vec<(String, Vec<AnyView>)>,
        cursors: Cursors,
        total: Option<u64>,
    ) -> AnyView {
        if rows.is_empty() && cursors.0.is_none() {
            return if untrack(|| params.any_of(ListQuery::FIELDS)) {
                view! { <EmptyState icon=LuSearchX title="Nothing matches" text="Try less of it, or clear the search." /> }.into_any()
            } else {
                view! { <EmptyState icon=self.icon title=self.empty.0 text=self.empty.1 /> }
                    .into_any()
            };
        }
        let row = |(key, contents)| view! { <tr data-key=key>{cells(contents)}</tr> };
        let body = view! { <tbody>{rows.into_iter().map(row).collect_view()}</tbody> };
        let table = table(
            self.label,
            "live-table",
            headings(self.columns),
            body.into_any(),
        );
        let total = total.map(|total| format::counted(total, self.noun));
        view! {
            {table}
            <Pager params cursors=Memo::new(move |_| cursors.clone())>{total}</Pager>
        }
        .into_any()
    }
}

/// The list's query, from the address.
pub fn list_query(params: Params) -> Memo<ListQuery> {
    Memo::new(move |_| ListQuery::read(&|name| params.get(name)))
}

/// A panel with `body`, drawn again for each answer, or with what stands in its place.
pub fn live_results<T: Data>(
    read: LiveRead<Availability<T>>,
    body: impl Fn(T) -> AnyView + Copy + Send + Sync + 'static,
) -> AnyView {
    let content =
        move |answer: Memo<Availability<T>>| (move || if_available(answer.get(), body)).into_any();
    view! {
        <div class="panel results" aria-busy=move || read.is_replacing().then_some("true")>
            {read.show(6, content)}
        </div>
    }
    .into_any()
}

/// `body`, or why the instance has no such thing.
pub fn if_available<T>(answer: Availability<T>, body: impl FnOnce(T) -> AnyView) -> AnyView {
    match answer {
        Availability::Available(value) => body(value),
        Availability::Unavailable(why) => unavailable(why),
    }
}

pub fn unavailable(why: String) -> AnyView {
    view! {
        <div class="placeholder">
            <Icon icon=LuToggleLeft />
            <strong>"Not available here"</strong>
            <p>{why}</p>
        </div>
    }
    .into_any()
}

/// A row's last cell.
pub fn row_actions(buttons: Vec<AnyView>) -> AnyView {
    view! { <span class="actions end">{buttons}</span> }.into_any()
}
