use leptos::prelude::*;

use crate::ui::components::PageHeading;
use crate::ui::served::Served;
use staffroom_model::{ServedView, Topic};

#[component]
pub fn ApprovalsPage() -> impl IntoView {
    view! {
        <PageHeading title="Approvals" lead="Actions that wait for a second admin." />
        <Served view=ServedView::Approvals follows=&[Topic::Frame] lines=4 />
    }
    .into_any()
}
