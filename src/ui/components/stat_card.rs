use leptos::prelude::*;

use crate::ui::format;

/// A figure that links to the list of exactly what it counts.
#[component]
pub fn StatCard(
    label: &'static str,
    href: String,
    #[prop(into)] value: Signal<u64>,
) -> impl IntoView {
    view! {
        <a class="stat-card" href=href>
            <span>{label}</span>
            <strong>{move || format::count(value.get())}</strong>
        </a>
    }
}
