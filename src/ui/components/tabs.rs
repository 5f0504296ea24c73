//! Tabs that the address chooses between.

use leptos::prelude::*;

use crate::ui::hooks::Params;
use crate::ui::paths;

/// Each tab's name in the address, and its label. The first is the default.
pub type TabList = &'static [(&'static str, &'static str)];

/// The name of the open tab, and the links to all of them. A tab's own parameters are left behind.
pub fn tabs(
    params: Params,
    parameter: &'static str,
    label: &'static str,
    all: TabList,
) -> (Memo<&'static str>, AnyView) {
    let open = Memo::new(move |_| {
        let wanted = params.get(parameter);
        let found = all.iter().find(|(name, _)| *name == wanted).or(all.first());
        found.map_or("", |(name, _)| *name)
    });
    let link = move |&(name, label): &(&'static str, &'static str)| {
        view! {
            <a
                href=paths::with_query(&params.path(), &[(parameter, name)])
                aria-current=move || (open.get() == name).then_some("page")
            >
                {label}
            </a>
        }
    };
    let links =
        view! { <nav class="tabs" aria-label=label>{all.iter().map(link).collect_view()}</nav> };
    (open, links.into_any())
}
