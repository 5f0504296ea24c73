//! Lists that a live refresh changes item by item.

use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;

/// Renders a list in which each item is built once, and follows its own part of later answers.
/// An item's elements, and so the focus and any selection in them, last as long as its `key`.
pub fn keyed_rows<T: Clone + PartialEq + Send + Sync + 'static>(
    items: impl Fn() -> Vec<T> + Send + Sync + 'static,
    key: fn(&T) -> String,
    view: impl Fn(Memo<T>) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let items = Memo::new(move |_| {
        let items = items();
        let keys = made_unique(items.iter().map(key).collect());
        keys.into_iter().zip(items).collect::<Vec<_>>()
    });
    let view = Arc::new(view);
    let row = move |(key, first): (String, T)| {
        let item = Memo::new(move |previous: Option<&T>| {
            let items = items.read();
            let found = items.iter().find(|(other, _)| *other == key);
            // An item that has left the list keeps its look until it is removed.
            let item = found.map(|(_, item)| item).or(previous);
            item.unwrap_or(&first).clone()
        });
        untrack(|| view(item))
    };
    view! { <For each=move || items.get() key=|(key, _)| key.clone() children=row /> }.into_any()
}

/// [`keyed_rows`] for simple items, each drawn again whenever it changes.
pub fn keyed<T: Clone + PartialEq + Send + Sync + 'static>(
    items: impl Fn() -> Vec<T> + Send + Sync + 'static,
    key: fn(&T) -> String,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let view = Arc::new(view);
    keyed_rows(items, key, move |item| {
        let view = view.clone();
        (move || view(item.get())).into_any()
    })
}

/// Some lists have no ids, and two of their items can look alike.
fn made_unique(mut keys: Vec<String>) -> Vec<String> {
    let mut seen = HashMap::<String, u32>::new();
    for key in &mut keys {
        let repeats = seen.entry(key.clone()).or_default();
        *repeats += 1;
        *key = format!("{repeats}:{key}");
    }
    keys
}
