use icondata_lu::LuUpload;
use leptos::prelude::*;

use crate::ui::components::{Button, Confirmations, PageHeading, Subject, prompts, reactive};
use crate::ui::hooks::{Params, Viewer, path_part, shared};
use crate::ui::served::Served;
use staffroom_model::{Action, ServedView, Topic};

#[component]
pub fn BulkRunsPage() -> impl IntoView {
    let (confirmations, viewer): (Confirmations, Viewer) = (shared(), shared());
    let ask = move |()| confirmations.ask(&prompts::PREVIEW_LIST, Subject::default());
    view! {
        <PageHeading title="Bulk actions" lead="Ban, unban or tag up to 10,000 users at a time.">
            <Button label="Start from a list" icon=LuUpload blocked=viewer.why_not(Action::PreviewBulk) on_press=ask />
        </PageHeading>
        <Served view=ServedView::BulkRuns follows=&[Topic::Bulk] lines=4 />
    }
    .into_any()
}

#[component]
pub fn BulkRunPage() -> impl IntoView {
    let id = path_part("number");
    let run = move || {
        let params = Params::of_this_page();
        let query = Memo::new(move |_| params.query_of(&["show", "after", "before"]));
        view! { <Served view=ServedView::BulkRun id=id.get() query follows=&[Topic::Bulk] /> }
            .into_any()
    };
    view! {
        {reactive(run)}
    }
    .into_any()
}
