use leptos::prelude::*;

use crate::ui::{format, paths};

/// A figure that links to the list of exactly the users it counts.
#[component]
pub fn StatCard(
    label: &'static str,
    filter: (&'static str, &'static str),
    value: u64,
) -> impl IntoView {
    view! {
        <a class="stat-card" href=paths::with_query(paths::USERS, &[filter])>
            <span>{label}</span>
            <strong>{format::count(value)}</strong>
        </a>
    }
}
