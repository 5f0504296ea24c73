//! The approvals page: requests under the two-person rule, and scheduled deletions.

mod deletions;
mod dialogs;
mod requests;

use futures::future::try_join;
use icondata_lu::LuInbox;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{EmptyState, PageHeading, Panel};
use crate::ui::hooks::LiveRead;
use deletions::DeletionList;
pub(super) use dialogs::CancelDeletionDialog;
use requests::RequestList;
use staffroom_model::{ApprovalGroup, Inbox, PendingDeletion, RequestRow, RequestState, Topic};

#[component]
pub fn ApprovalsPage() -> impl IntoView {
    let read = LiveRead::new(|| try_join(api::list_requests(), api::list_deletions(String::new())))
        .deciding_status()
        .following(&[Topic::Frame], None);
    let body = |answer: Memo<(Inbox, Vec<PendingDeletion>)>| {
        let inbox = Memo::new(move |_| answer.read().0.clone());
        let deletions = Memo::new(move |_| answer.read().1.clone());
        view! { <div class="stack"><ApprovalsView inbox deletions /></div> }.into_any()
    };
    view! {
        <PageHeading title="Approvals" lead="Actions that wait for a second admin." />
        {read.show(4, body)}
    }
    .into_any()
}

#[component]
pub fn ApprovalsView(
    #[prop(into)] inbox: Signal<Inbox>,
    #[prop(into)] deletions: Signal<Vec<PendingDeletion>>,
) -> impl IntoView {
    let those = move |keep: fn(&RequestRow) -> bool| {
        Memo::new(move |_| inbox.get().requests.into_iter().filter(keep).collect())
    };
    let open: Memo<Vec<_>> = those(is_open);
    let closed: Memo<Vec<_>> = those(|request| !is_open(request));
    let has_open = move || !open.read().is_empty();
    // "Nothing is waiting" would be untrue above a deletion that is.
    let shows_open = move || has_open() || deletions.read().iter().all(|one| one.hold.is_none());
    let nothing_open = || {
        let text = "Requests appear here as they are made.";
        view! { <EmptyState icon=LuInbox title="Nothing is waiting" text /> }
    };
    view! {
        <Show when=shows_open>
            <div>
                <Panel title="Open">
                    <Show when=has_open fallback=nothing_open>
                        <RequestList requests=open />
                    </Show>
                </Panel>
                <p class="hint footnote">{move || rule(&inbox.read().guarded)}</p>
            </div>
        </Show>
        <Show when=move || !deletions.read().is_empty()>
            <Panel title="Scheduled deletions"><DeletionList deletions /></Panel>
        </Show>
        <Show when=move || !closed.read().is_empty()>
            <Panel title="Closed"><RequestList requests=closed /></Panel>
        </Show>
    }
    .into_any()
}

fn is_open(request: &RequestRow) -> bool {
    matches!(
        request.state,
        RequestState::Pending | RequestState::Approved
    )
}

fn rule(guarded: &[ApprovalGroup]) -> String {
    if guarded.is_empty() {
        return "The two-person rule is off. Whoever runs this server can switch it on.".to_owned();
    }
    let actions = ApprovalGroup::listed(guarded);
    format!("{actions} needs a second admin, as set by whoever runs this server.")
}
