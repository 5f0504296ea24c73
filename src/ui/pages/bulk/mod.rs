//! The pages of bulk actions: the list of runs, and one run with its users.

mod dialogs;
mod items;
mod labels;
mod preview;
mod run;
mod runs;

use icondata_lu::LuUpload;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Button, Dialogs, PageHeading};
use crate::ui::hooks::{LiveRead, Params, Viewer, path_part, shared};
pub(super) use preview::{BulkTargets, PreviewDialog};
pub use run::BulkRunView;
pub use runs::BulkRunsView;
use staffroom_model::{Action, Topic};

#[component]
pub fn BulkRunsPage() -> impl IntoView {
    let dialogs: Dialogs = shared();
    let viewer: Viewer = shared();
    let read = LiveRead::new(api::list_bulk)
        .deciding_status()
        .following(&[Topic::Bulk], None);
    let dialog = || view! { <PreviewDialog targets=BulkTargets::Typed /> };
    view! {
        <PageHeading title="Bulk actions" lead="Ban, unban or tag up to 10,000 users at a time.">
            <Button
                label="Start from a list"
                icon=LuUpload
                blocked=viewer.why_not(Action::PreviewBulk)
                on_press=move |()| dialogs.open(Topic::Bulk, dialog)
                in_palette=true
            />
        </PageHeading>
        {read.show(4, |runs| view! { <BulkRunsView runs /> }.into_any())}
    }
    .into_any()
}

#[component]
pub fn BulkRunPage() -> impl IntoView {
    let number = path_part("number");
    // No run has the number 0, so what is no number is not found.
    move || view! { <LiveBulkRun id=number.read().parse().unwrap_or_default() /> }
}

#[component]
fn LiveBulkRun(id: i64) -> impl IntoView {
    let params = Params::of_this_page();
    let query = Memo::new(move |_| ["show", "after", "before"].map(|name| params.get(name)));
    let fetch = move || {
        let [show, after, before] = query.get();
        api::get_bulk_report(id, show, after, before)
    };
    let read = LiveRead::new(fetch)
        .deciding_status()
        .following(&[Topic::Bulk], None);
    read.show(8, move |report| {
        view! {
            <div class="stack" aria-busy=move || read.is_replacing().then_some("true")>
                <BulkRunView report params />
            </div>
        }
        .into_any()
    })
}
