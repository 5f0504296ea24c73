use icondata_lu::{LuPencil, LuTimer};
use leptos::prelude::*;

use super::Shown;
use super::actions::{Act, ActButton};
use crate::api;
use crate::ui::components::{Tone, banner, link, prompts, reactive, typed};
use crate::ui::hooks::LiveRead;
use crate::ui::{format, paths};
use staffroom_model::{Action, Countdown, Topic};

const CHANGE_BAN: Act = Act {
    label: "Change ban",
    prompt: &prompts::CHANGE_BAN,
    blocked: |_, role| Action::BanUser.refused_to(role),
    show_done: |_| {},
};

/// A scheduled deletion or, without one, the end of a ban.
#[component]
pub(super) fn Timers(user: Shown) -> impl IntoView {
    let timers = Memo::new(move |_| {
        user.detail
            .with(|shown| (shown.deletion_timer.clone(), shown.ban_timer.clone()))
    });
    reactive(move || match timers.get() {
        (Some(deletion), _) => deletion_notice(user.id(), deletion),
        (None, Some(ban)) => {
            let change = view! { <ActButton user icon=LuPencil choose=|_| CHANGE_BAN /> };
            notice(Tone::Warning, "Banned until", ban, change.into_any())
        }
        (None, None) => ().into_any(),
    })
}

fn deletion_notice(user_id: String, timer: Countdown) -> AnyView {
    let read = LiveRead::new(move || api::list_deletions(user_id.clone()))
        .following(&[Topic::Frame], None);
    read.once_answered(move || {
        let is_held = Memo::new(move |_| {
            read.with(|found| found.iter().any(|one| one.hold.is_some())) == Some(true)
        });
        reactive(move || {
            if is_held.get() {
                let decide = link(paths::APPROVALS.to_owned(), "Approvals");
                notice(Tone::Warning, "On hold: deletion on", timer.clone(), decide)
            } else {
                notice(
                    Tone::Danger,
                    "Will be deleted on",
                    timer.clone(),
                    ().into_any(),
                )
            }
        })
    })
}

fn notice(tone: Tone, what: &str, timer: Countdown, aside: AnyView) -> AnyView {
    let text = view! {
        <strong>{format!("{what} {}. ", format::to_the_minute(&timer.ends))}</strong>
        {typed(timer.author)} ": " {typed(timer.reason)}
    };
    banner(tone, LuTimer, text.into_any(), aside)
}
