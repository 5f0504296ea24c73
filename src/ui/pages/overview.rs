use icondata_lu::{LuScrollText, LuSearch, LuUserPlus};
use leptos::prelude::*;

use crate::ui::components::{LinkButton, PageHeading, when};
use crate::ui::hooks::{Viewer, shared};
use crate::ui::paths;
use crate::ui::served::Served;
use staffroom_model::{Role, ServedView, Topic};

#[component]
pub fn OverviewPage() -> impl IntoView {
    let viewer: Viewer = shared();
    let add_member = || {
        let href = paths::with_query(paths::TEAM, &[("add", "1")]);
        view! { <LinkButton href label="Add staff member" icon=LuUserPlus /> }.into_any()
    };
    view! {
        <PageHeading title="Overview" lead="Your users, and what has happened lately.">
            <LinkButton href=paths::USERS label="Search users" icon=LuSearch />
            <LinkButton href=paths::AUDIT_LOG label="View audit log" icon=LuScrollText />
            {when(move || viewer.with(|shell| shell.role == Role::Admin), add_member)}
        </PageHeading>
        <Served view=ServedView::Overview follows=&[Topic::Users, Topic::Actions, Topic::Team] lines=12 />
    }
    .into_any()
}
