use icondata_lu::{LuDownload, LuInbox};
use leptos::prelude::*;

use super::ask_button;
use crate::ui::components::{
    EmptyState, LinkButton, Panel, Subject, Tone, badge, email_line, link, person_link, prompts,
    time, typed,
};
use crate::ui::{format, paths};
use staffroom_model::{Guarded, Inbox, PendingDeletion, RequestRow, RequestState};

pub fn view(inbox: Inbox, deletions: Vec<PendingDeletion>) -> AnyView {
    let is_open = |request: &RequestRow| {
        matches!(
            request.state,
            RequestState::Pending | RequestState::Approved
        )
    };
    let (open, closed): (Vec<_>, Vec<_>) = inbox.requests.into_iter().partition(is_open);
    let rule = match inbox.guarded.is_empty() {
        true => "The two-person rule is off. Whoever runs this server can switch it on.".to_owned(),
        false => format!(
            "{} needs a second admin, as set by whoever runs this server.",
            Guarded::listed(&inbox.guarded)
        ),
    };
    // "Nothing is waiting" would be untrue above a deletion that is.
    let shows_requests = !open.is_empty() || deletions.iter().all(|one| one.hold.is_none());
    let open = match open.is_empty() {
        true => {
            let text = "Requests appear here as they are made.";
            view! { <EmptyState icon=LuInbox title="Nothing is waiting" text /> }.into_any()
        }
        false => list(open),
    };
    let requests = view! {
        <div data-key="open">
            <Panel title="Open">{open}</Panel>
            <p class="hint footnote">{rule}</p>
        </div>
    };
    view! {
        {shows_requests.then_some(requests)}
        {super::deletions::panel(deletions)}
        {(!closed.is_empty()).then(|| view! { <Panel title="Closed">{list(closed)}</Panel> })}
    }
    .into_any()
}

fn list(requests: Vec<RequestRow>) -> AnyView {
    view! { <ul class="requests">{requests.into_iter().map(item).collect_view()}</ul> }.into_any()
}

fn item(request: RequestRow) -> AnyView {
    let tone = match request.state {
        RequestState::Pending => Tone::Accent,
        RequestState::Approved | RequestState::Done => Tone::Good,
        RequestState::Failed | RequestState::Void => Tone::Warning,
        RequestState::Rejected | RequestState::Withdrawn | RequestState::Expired => Tone::Neutral,
    };
    let actions = actions(&request);
    let expiry = (!actions.is_empty())
        .then(|| format!(" · expires {}", format::to_the_minute(&request.expires)));
    let decider = request.decider.map(|decider| {
        let verb = if request.state == RequestState::Rejected {
            "rejected"
        } else {
            "approved"
        };
        view! { {format!(" · {verb} by ")} {typed(decider)} }
    });
    let prose = |class, text: String| {
        (!text.is_empty()).then(|| view! { <p class=class dir="auto">{text}</p> })
    };
    view! {
        <li data-key=request.id>
            <div class="request">
                <p><strong>{typed(request.effect)}</strong> " " {badge(tone, request.state.label())}</p>
                {request.target.as_ref().map(|target| person_link(target, email_line(target)))}
                {request.bulk.map(|run| link(paths::bulk_run(run), "See exactly who"))}
                {prose("prose well", request.reason)}
                <p class="hint">
                    "Asked by " {typed(request.requester)} " " {time(request.asked)} {expiry} {decider}
                </p>
                {request.note.and_then(|note| prose("prose", note))}
            </div>
            <div class="actions end">{actions}</div>
        </li>
    }
    .into_any()
}

fn actions(request: &RequestRow) -> Vec<AnyView> {
    let subject = Subject {
        person: request.target.clone(),
        ..Subject::with(&[("id", &request.id.to_string())]).summarised(request.effect.clone())
    };
    let button = |label, prompt, blocked| ask_button(label, prompt, subject.clone(), blocked);
    let download = |href: &String| {
        view! { <LinkButton href=href.clone() label="Download" icon=LuDownload download=true /> }
            .into_any()
    };
    let way_out = if request.is_own {
        button("Withdraw", &prompts::WITHDRAW, None)
    } else {
        button("Reject", &prompts::REJECT, request.blocked.clone())
    };
    match request.state {
        RequestState::Pending => vec![
            way_out,
            button("Approve", &prompts::APPROVE, request.blocked.clone()),
        ],
        RequestState::Approved => [way_out]
            .into_iter()
            .chain(request.download.iter().map(download))
            .collect(),
        _ => Vec::new(),
    }
}
