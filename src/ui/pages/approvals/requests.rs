//! Requests for approval, each with the buttons that decide it.

use leptos::prelude::*;

use super::dialogs::{ApproveDialog, RejectDialog, WithdrawDialog};
use super::is_open;
use crate::ui::components::{
    DialogButton, DownloadButton, PersonLink, Tone, badge, keyed_rows, link, reason_block,
    reason_text, time, typed,
};
use crate::ui::{format, paths};
use staffroom_model::{RequestRow, RequestState, Topic};

#[component]
pub fn RequestList(requests: Memo<Vec<RequestRow>>) -> impl IntoView {
    let rows = keyed_rows(
        move || requests.get(),
        |request| request.id.to_string(),
        |request| view! { <Request request /> }.into_any(),
    );
    view! { <ul class="requests">{rows}</ul> }
}

#[component]
fn Request(request: Memo<RequestRow>) -> impl IntoView {
    let bulk_run = request.read_untracked().bulk;
    view! {
        <li>
            <div class="request">
                <p>
                    <strong>{move || typed(request.get().effect)}</strong> " "
                    {move || state_badge(request.read().state)}
                </p>
                <PersonLink person=move || request.get().target />
                {bulk_run.map(|run| link(paths::bulk_run(run), "See exactly who"))}
                {move || reason_block(request.get().reason)}
                <p class="hint">{move || history(request.get())}</p>
                {move || request.get().note.map(|note| view! { <p class="prose">{reason_text(note)}</p> })}
            </div>
            <div class="actions end">
                <Show when=move || request.with(is_open)>
                    <RequestActions request />
                </Show>
            </div>
        </li>
    }
}

fn state_badge(state: RequestState) -> AnyView {
    let tone = match state {
        RequestState::Pending => Tone::Accent,
        RequestState::Approved | RequestState::Done => Tone::Good,
        RequestState::Failed | RequestState::Void => Tone::Warning,
        RequestState::Rejected | RequestState::Withdrawn | RequestState::Expired => Tone::Neutral,
    };
    badge(tone, state.label())
}

/// Who asked and when, when the request expires, and who decided it.
fn history(request: RequestRow) -> AnyView {
    let expiry = is_open(&request)
        .then(|| format!(" · expires {}", format::to_the_minute(&request.expires)));
    let decided_by = if request.state == RequestState::Rejected {
        " · rejected by "
    } else {
        " · approved by "
    };
    let decider = request
        .decider
        .map(|decider| view! { {decided_by} {typed(decider)} });
    view! { "Asked by " {typed(request.requester)} " " {time(request.asked)} {expiry} {decider} }
        .into_any()
}

#[component]
fn RequestActions(request: Memo<RequestRow>) -> impl IntoView {
    let changes = Topic::Frame;
    let blocked = Signal::derive(move || request.get().blocked);
    let way_out = if request.read_untracked().is_own {
        let dialog = move || view! { <WithdrawDialog request=request.get() /> };
        view! { <DialogButton label="Withdraw" changes dialog /> }.into_any()
    } else {
        let dialog = move || view! { <RejectDialog request=request.get() /> };
        view! { <DialogButton label="Reject" blocked changes dialog /> }.into_any()
    };
    let approve = move || view! { <ApproveDialog request=request.get() /> };
    let download = move || {
        let href = request.get().download?;
        Some(view! { <DownloadButton href label="Download" /> })
    };
    view! {
        {way_out}
        <Show when=move || request.read().state == RequestState::Pending fallback=move || download>
            <DialogButton label="Approve" tone=Tone::Warning blocked changes dialog=approve />
        </Show>
    }
}
