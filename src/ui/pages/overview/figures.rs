use leptos::prelude::*;

use crate::ui::components::StatCard;
use crate::ui::paths;
use staffroom_model::{ActiveWithin, JoinedWithin, Overview, Status};

/// The counts of users, each linked to the filter that lists them.
#[component]
pub fn Figures(overview: Signal<Overview>) -> impl IntoView {
    let users = |name, value| paths::with_query(paths::USERS, &[(name, value)]);
    let active = move |(period, _): (ActiveWithin, u64)| {
        let value = Signal::derive(move || count_for(period, &overview.read().active));
        view! { <StatCard label=period.label() href=users("active", period.name()) value /> }
    };
    let joined = move |(period, _): (JoinedWithin, u64)| {
        let value = Signal::derive(move || count_for(period, &overview.read().joined));
        view! { <StatCard label=period.label() href=users("joined", period.name()) value /> }
    };
    view! {
        <section aria-label="Figures">
            <div class="stat-cards">
                <StatCard
                    label="Total users"
                    href=paths::USERS.to_owned()
                    value=Signal::derive(move || overview.read().total)
                />
                <For each=move || overview.read().active.clone() key=|(period, _)| *period children=active />
                <StatCard
                    label="Staff"
                    href=users("status", Status::Staff.name())
                    value=Signal::derive(move || overview.read().staff)
                />
                <For each=move || overview.read().joined.clone() key=|(period, _)| *period children=joined />
            </div>
            <p class="hint footnote">
                "Clerk reports activity by the day, in UTC. New users are counted in your zone."
            </p>
        </section>
    }
    .into_any()
}

fn count_for<Period: PartialEq>(period: Period, counts: &[(Period, u64)]) -> u64 {
    let found = counts.iter().find(|(other, _)| *other == period);
    found.map_or(0, |(_, count)| *count)
}
