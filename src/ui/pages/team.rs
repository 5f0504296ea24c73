use icondata_lu::LuUserPlus;
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use crate::ui::components::{Button, Confirmations, PageHeading, Subject, Tone, prompts};
use crate::ui::hooks::{Params, Viewer, shared};
use crate::ui::paths;
use crate::ui::served::Served;
use staffroom_model::{Action, ServedView, Topic};

#[component]
pub fn TeamPage() -> impl IntoView {
    let (confirmations, viewer): (Confirmations, Viewer) = (shared(), shared());
    let add_member = move |()| {
        let role = untrack(|| viewer.with(|shell| shell.default_role.name()));
        confirmations.ask(&prompts::ADD_MEMBER, Subject::with(&[("role", role)]));
    };

    let (params, navigate) = (Params::of_this_page(), use_navigate());
    Effect::new(move || {
        if params.get("add") == "1" {
            add_member(());
            // So that a reload or Back does not open it again.
            navigate(
                paths::TEAM,
                NavigateOptions {
                    replace: true,
                    ..Default::default()
                },
            );
        }
    });

    view! {
        <PageHeading title="Team" lead="Who can use this dashboard, and on whose word.">
            <Button
                label="Add staff member"
                icon=LuUserPlus
                tone=Tone::Warning
                blocked=viewer.why_not(Action::GrantStaffAccess)
                on_press=add_member
            />
        </PageHeading>
        <Served view=ServedView::Team follows=&[Topic::Team] lines=5 />
    }
    .into_any()
}
