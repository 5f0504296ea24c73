//! The result of the last verification, and the button that asks for another.

use icondata_lu::{LuShield, LuShieldAlert, LuShieldCheck};
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Button, ConfirmationDialog, Confirmed, Dialogs, Icon, Tone, time};
use crate::ui::format;
use crate::ui::hooks::{Viewer, shared};
use staffroom_model::{Action, Integrity, Topic, Verification};

#[component]
pub fn IntegrityView(#[prop(into)] integrity: Signal<Integrity>) -> impl IntoView {
    let integrity = Memo::new(move |_| integrity.get());
    let tone = Memo::new(move |_| tone_of(&integrity.read()));
    let role = move || {
        if tone.get() == Tone::Danger {
            "alert"
        } else {
            "status"
        }
    };
    let icon = move || match tone.get() {
        Tone::Danger => LuShieldAlert,
        Tone::Good => LuShieldCheck,
        _ => LuShield,
    };
    view! {
        <section aria-label="Verification">
            <div class="banner" data-tone=move || tone.get().name() role=role>
                {move || view! { <Icon icon=icon() /> }}
                <p>
                    {move || verdict(integrity.get().verification)} " "
                    {move || signing(integrity.get())}
                </p>
                <VerifyButton is_verifying=Signal::derive(move || integrity.read().is_verifying) />
            </div>
        </section>
    }
    .into_any()
}

fn tone_of(integrity: &Integrity) -> Tone {
    match &integrity.verification {
        _ if integrity.signing_trouble.is_some() => Tone::Danger,
        Some(verification) if verification.damage.is_some() => Tone::Danger,
        Some(_) => Tone::Good,
        None => Tone::Neutral,
    }
}

fn verdict(verification: Option<Verification>) -> AnyView {
    let Some(verification) = verification else {
        return "Not verified yet.".into_any();
    };
    let when = time(verification.time);
    match verification.damage {
        Some((seq, fault)) => view! {
            <strong>"Verification failed " {when} ". "</strong>
            {format!("The first bad entry is {seq}: {fault}.")}
        }
        .into_any(),
        None => {
            let last = format::count(verification.entries.unsigned_abs());
            view! { "Verified " {when} {format!(": intact through entry {last}.")} }.into_any()
        }
    }
}

fn signing(integrity: Integrity) -> AnyView {
    match (integrity.signing_trouble, integrity.last_checkpoint) {
        (Some(trouble), _) => format!("It cannot be signed: {trouble}.").into_any(),
        (None, Some(at)) => view! { "Last signed " {time(at)} "." }.into_any(),
        (None, None) => "No checkpoint has been signed yet.".into_any(),
    }
}

#[component]
fn VerifyButton(is_verifying: Signal<bool>) -> impl IntoView {
    let dialogs: Dialogs = shared();
    let why_not = shared::<Viewer>().why_not(Action::RequestVerification);
    let label = Signal::derive(move || {
        if is_verifying.get() {
            "Verifying…"
        } else {
            "Verify now"
        }
    });
    let blocked = Signal::derive(move || {
        let busy = is_verifying
            .get()
            .then(|| "A verification is under way.".to_owned());
        busy.or(why_not.get())
    });
    let ask = move |()| dialogs.open(Topic::Frame, || view! { <VerifyDialog /> });
    view! { <Button label blocked on_press=ask in_palette=true /> }
}

#[component]
fn VerifyDialog() -> impl IntoView {
    view! {
        <ConfirmationDialog
            title="Verify the audit log?"
            consequence="The server checks every entry and signature. The result will show here."
            button="Verify"
            done="Verification started"
            tone=Tone::Accent
            on_confirm=|_: Confirmed| api::request_verification()
        />
    }
}
