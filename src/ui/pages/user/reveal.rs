//! For a masked role: the offer to reveal this user, or how long the reveal lasts.

use std::time::Duration;

use icondata_lu::{LuEye, LuEyeOff};
use leptos::prelude::*;

use super::PageUser;
use crate::api;
use crate::ui::components::{
    Button, ConfirmationDialog, Confirmed, Dialogs, ReasonField, Tone, banner,
};
use crate::ui::hooks::{Clock, Viewer, shared};
use staffroom_model::moment::time_of_day;
use staffroom_model::{Moment, Person};

#[component]
pub fn RevealNotice(user: PageUser) -> impl IntoView {
    let viewer: Viewer = shared();
    let clock: Clock = shared();
    let is_masked = Memo::new(move |_| viewer.with(|layout| layout.is_masked));
    let until = Memo::new(move |_| user.profile.read().revealed_until.clone());
    // The server masks them again when the reveal ends, so the page asks again then.
    Effect::new(move || {
        let Some(end) = until.get() else { return };
        let left = Duration::from_millis((end.unix_ms - clock.now_ms()).max(0).unsigned_abs());
        if let Ok(timer) = set_timeout_with_handle(move || user.read.refresh(), left) {
            on_cleanup(move || timer.clear());
        }
    });
    move || {
        is_masked
            .get()
            .then(|| until.get().map_or_else(|| offer(user), revealed))
    }
}

fn offer(user: PageUser) -> AnyView {
    let dialogs: Dialogs = shared();
    let open = move |()| {
        user.open_dialog(dialogs, |profile| {
            view! { <RevealDialog person=profile.detail.row.person /> }.into_any()
        });
    };
    let text = "Addresses, phone numbers and IP addresses are masked for your role.";
    let button = view! { <Button label="Reveal" icon=LuEye on_press=open in_palette=true /> };
    banner(Tone::Neutral, LuEyeOff, text.into_any(), button.into_any())
}

fn revealed(end: Moment) -> AnyView {
    let text = format!(
        "Revealed to you until {}. This is on record.",
        time_of_day(&end)
    );
    banner(Tone::Accent, LuEye, text.into_any(), ().into_any())
}

#[component]
fn RevealDialog(person: Person) -> impl IntoView {
    let id = person.id.clone();
    view! {
        <ConfirmationDialog
            title="Reveal this user?"
            consequence="Only you will see their details unmasked, on their page, for a while. \
                Your reason goes on their timeline."
            button="Reveal"
            done="Revealed"
            tone=Tone::Accent
            person
            on_confirm=move |form: Confirmed| api::reveal_user(id.clone(), form.reason)
        >
            <ReasonField />
        </ConfirmationDialog>
    }
}
