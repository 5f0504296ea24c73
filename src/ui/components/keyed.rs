use std::collections::HashMap;

use leptos::prelude::*;

/// Renders a list so that a refresh touches only the items that changed.
pub fn keyed<T: Clone + PartialEq + Send + Sync + 'static>(
    items: impl Fn() -> Vec<T> + Send + Sync + 'static,
    key: fn(&T) -> String,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let items = Memo::new(move |_| {
        let items = items();
        (made_unique(items.iter().map(key).collect()), items)
    });
    let view = StoredValue::new(Box::new(view) as Box<dyn Fn(T) -> AnyView + Send + Sync>);
    let item_view = Callback::new(move |key: String| {
        let item = Memo::new(move |previous: Option<&Option<T>>| {
            let (keys, items) = &*items.read();
            let found = keys.iter().position(|other| *other == key);
            // An item that has left the list keeps its look until it is removed.
            found
                .and_then(|index| items.get(index))
                .or(previous.and_then(Option::as_ref))
                .cloned()
        });
        reactive(move || {
            item.get()
                .map(|item| view.with_value(|view| view(item)))
                .into_any()
        })
    });
    each(Signal::derive(move || items.read().0.clone()), item_view)
}

/// A view that follows signals. Boxing lets all such views share one copy of the machinery.
pub fn reactive(view: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    let view: Box<dyn Fn() -> AnyView + Send + Sync> = Box::new(view);
    view.into_any()
}

/// Builds `view` when `condition` starts to hold, and leaves it alone while it does.
pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    view: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let holds = Memo::new(move |_| condition());
    reactive(move || holds.get().then(|| untrack(&view)).into_any())
}

fn each(keys: Signal<Vec<String>>, view: Callback<String, AnyView>) -> AnyView {
    view! { <For each=move || keys.get() key=String::clone children=move |key| view.run(key) /> }
        .into_any()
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
