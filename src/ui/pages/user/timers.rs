use icondata_lu::{LuPencil, LuTimer};
use leptos::prelude::*;

use super::Shown;
use super::actions::{Act, ActButton};
use crate::model::{Countdown, Role};
use crate::ui::components::{Tone, banner, prompts, reactive, typed};
use crate::ui::erase::Erase;
use crate::ui::format;

const CHANGE_BAN: Act = Act {
    label: "Change ban",
    prompt: &prompts::CHANGE_BAN,
    blocked: |_, role| role.lacks(Role::Support),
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
        (Some(deletion), _) => notice(Tone::Danger, "Will be deleted on", deletion, ().erased()),
        (None, Some(ban)) => {
            let change = view! { <ActButton user icon=LuPencil choose=|_| CHANGE_BAN /> };
            notice(Tone::Warning, "Banned until", ban, change.erased())
        }
        (None, None) => ().erased(),
    })
}

fn notice(tone: Tone, what: &str, timer: Countdown, aside: AnyView) -> AnyView {
    let text = view! {
        <strong>{format!("{what} {}. ", format::to_the_minute(&timer.ends))}</strong>
        {typed(timer.author)} ": " {typed(timer.reason)}
    };
    banner(tone, LuTimer, text.erased(), aside)
}
