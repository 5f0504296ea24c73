//! The team page: who holds staff access, and the dialogs that change it.

mod dialogs;
mod members;

use icondata_lu::LuUserPlus;
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use crate::api;
use crate::ui::components::{Button, Dialogs, PageHeading, Tone};
use crate::ui::hooks::{LiveRead, Params, Viewer, shared};
use crate::ui::paths;
use dialogs::AddMemberDialog;
pub(super) use dialogs::{GrantDialog, RevokeDialog};
pub use members::TeamView;
pub(super) use members::access;
use staffroom_model::{Action, Topic};

#[component]
pub fn TeamPage() -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let read = LiveRead::new(api::get_team)
        .deciding_status()
        .following(&[Topic::Team], None);
    let add_member = move |()| dialogs.open(Topic::Team, AddMemberDialog);

    let params = Params::of_this_page();
    let navigate = use_navigate();
    Effect::new(move || {
        if params.get("add") == "1" {
            add_member(());
            // So that a reload or Back does not open the dialog again.
            let options = NavigateOptions {
                replace: true,
                ..Default::default()
            };
            navigate(paths::TEAM, options);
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
                in_palette=true
            />
        </PageHeading>
        {read.show(5, |team| view! { <div class="stack"><TeamView team /></div> }.into_any())}
    }
    .into_any()
}
