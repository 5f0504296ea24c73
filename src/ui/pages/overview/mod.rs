//! The first page: figures, the sign-up chart and what has happened lately.

mod feeds;
mod figures;
mod sign_up_chart;

use icondata_lu::{LuScrollText, LuSearch, LuUserPlus};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{LinkButton, PageHeading, Panel};
use crate::ui::hooks::{LiveRead, Viewer, shared};
use crate::ui::{format, paths};
use feeds::Feeds;
use figures::Figures;
use sign_up_chart::SignUpChart;
use staffroom_model::{Action, Overview, Topic};

#[component]
pub fn OverviewPage() -> impl IntoView {
    let viewer: Viewer = shared();
    let why_not_grant = viewer.why_not(Action::GrantStaffAccess);
    let read = LiveRead::new(api::get_overview)
        .deciding_status()
        .following(&[Topic::Users, Topic::Actions, Topic::Team], None);
    view! {
        <PageHeading title="Overview" lead="Your users, and what has happened lately.">
            <LinkButton href=paths::USERS label="Search users" icon=LuSearch />
            <LinkButton href=paths::AUDIT_CHANGES label="View audit log" icon=LuScrollText />
            <Show when=move || why_not_grant.read().is_none()>
                <LinkButton
                    href=paths::with_query(paths::TEAM, &[("add", "1")])
                    label="Add staff member"
                    icon=LuUserPlus
                    in_palette=true
                />
            </Show>
        </PageHeading>
        {read.show(12, |overview| view! { <OverviewView overview /> }.into_any())}
    }
    .into_any()
}

#[component]
pub fn OverviewView(#[prop(into)] overview: Signal<Overview>) -> impl IntoView {
    let days = Memo::new(move |_| overview.read().sign_ups.clone());
    let total = move || {
        let total = days.read().iter().map(|day| day.count).sum();
        format!("{} in the last 90 days", format::count(total))
    };
    view! {
        <Figures overview />
        <Panel title="Sign-ups" action=view! { <span class="muted">{total}</span> }.into_any()>
            {move || view! { <SignUpChart days=days.get() /> }}
        </Panel>
        <Feeds overview />
    }
    .into_any()
}
