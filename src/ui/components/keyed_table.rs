//! A table that a live refresh changes row by row.

use leptos::prelude::*;

use super::{cells, headings, keyed_rows, table};

/// A table of [`keyed_rows`]. `contents` gives a row's cells.
pub fn keyed_table<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    class: &'static str,
    columns: &[&'static str],
    items: impl Fn() -> Vec<T> + Send + Sync + 'static,
    key: fn(&T) -> String,
    contents: impl Fn(Memo<T>) -> Vec<AnyView> + Send + Sync + 'static,
) -> AnyView {
    let rows = keyed_rows(items, key, move |item| {
        let key = item.with_untracked(key);
        view! { <tr data-key=key>{cells(contents(item))}</tr> }.into_any()
    });
    let body = view! { <tbody>{rows}</tbody> };
    table(label, class, headings(columns), body.into_any())
}

/// Text for a cell: two lines at most, with the whole on hover.
pub fn clamped(text: String) -> AnyView {
    view! { <bdi class="clamped" title=text.clone()>{text.clone()}</bdi> }.into_any()
}
