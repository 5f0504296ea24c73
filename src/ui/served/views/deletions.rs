use leptos::prelude::*;

use super::ask_button;
use crate::ui::components::{Panel, Subject, Tone, badge, email_line, person_link, prompts, typed};
use crate::ui::format;
use staffroom_model::{Fact, Facts, PendingDeletion};

/// Nothing, if none is scheduled.
pub fn panel(deletions: Vec<PendingDeletion>) -> Option<AnyView> {
    (!deletions.is_empty()).then(|| {
        view! {
            <Panel title="Scheduled deletions">
                <ul class="requests">{deletions.into_iter().map(item).collect_view()}</ul>
            </Panel>
        }
        .into_any()
    })
}

fn item(deletion: PendingDeletion) -> AnyView {
    let PendingDeletion {
        person,
        timer,
        hold,
        confirm_blocked,
        cancel_blocked,
    } = deletion;
    let title = format!("Delete this user on {}", format::to_the_minute(&timer.ends));
    let shown = Facts::default().with(Fact::Deletion, timer.ends.unix_ms);
    let subject = Subject::user(person.clone(), &[])
        .summarised(title.clone())
        .only_if(&shown);
    let cancel = ask_button(
        "Cancel deletion",
        &prompts::CANCEL_DELETION,
        subject.clone(),
        cancel_blocked,
    );
    let confirm = hold.is_some().then(|| {
        ask_button(
            "Confirm",
            &prompts::CONFIRM_DELETION,
            subject,
            confirm_blocked,
        )
    });
    let state = match hold {
        Some(_) => badge(Tone::Warning, "On hold"),
        None => badge(Tone::Neutral, "Scheduled"),
    };
    view! {
        <li data-key=person.id.clone()>
            <div class="request">
                <p><strong>{title}</strong> " " {state}</p>
                {person_link(&person, email_line(&person))}
                <p class="prose well" dir="auto">{timer.reason}</p>
                <p class="hint">"Scheduled by " {typed(timer.author)}</p>
                {hold.map(|why| view! { <p class="prose">{format!("{why} It waits for an admin.")}</p> })}
            </div>
            <div class="actions end">{cancel} {confirm}</div>
        </li>
    }
    .into_any()
}
