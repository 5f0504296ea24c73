//! The answer to "I cannot sign in": what on the account could stop them, and their recent attempts.

use leptos::prelude::*;

use super::PageUser;
use crate::api;
use crate::ui::components::{
    Panel, Tone, badge, link, list_item, list_or, nothing, time, two_lines, typed,
};
use crate::ui::format;
use crate::ui::hooks::{ClerkRead, Params};
use staffroom_model::{AccountDetail, Availability, Moment, SignInEvent, SignIns, UserDetail};

const ATTEMPTS: &str = "attempts";

/// Something that could stop a sign-in, and what to do or say about it.
type Cause = (String, &'static str);

#[component]
pub fn SignIn(user: PageUser, params: Params) -> impl IntoView {
    let cause = |(what, advice): Cause| view! { <li><strong>{typed(what)}</strong> " " <span class="muted">{advice}</span></li> };
    let causes = move || {
        user.detail
            .with(causes)
            .into_iter()
            .map(cause)
            .collect_view()
    };
    // Each look at the log is recorded and costs a call to Clerk, so it waits to be asked for.
    let is_asked = Memo::new(move |_| params.any_of(&[ATTEMPTS]));
    let offer = move || {
        (!is_asked.get()).then(|| link(params.link_with(ATTEMPTS, "1"), "Show recent attempts"))
    };
    view! {
        <Panel title="Signing in" action=offer.into_any()>
            <ol class="causes">{causes}</ol>
        </Panel>
        <Show when=move || is_asked.get()>
            <Attempts id=user.id() params />
        </Show>
    }
}

/// Most likely first.
fn causes(user: &UserDetail) -> Vec<Cause> {
    let until = |what: &str, end: Option<&Moment>| match end {
        Some(end) => format!("They are {what} until {}.", format::to_the_minute(end)),
        None => format!("They are {what}, with no end."),
    };
    let mut causes = Vec::new();
    if user.row.banned {
        let end = user
            .ban_timer
            .as_ref()
            .filter(|_| user.deletion_timer.is_none());
        causes.push((
            until("banned", end.map(|timer| &timer.ends)),
            "No way of signing in works meanwhile.",
        ));
    }
    if user.row.locked {
        causes.push((
            until("locked", user.locked_until.as_ref()),
            "Unlock them once you know that the failed attempts were theirs.",
        ));
    }
    for own in user
        .emails
        .iter()
        .chain(&user.phones)
        .filter(|own| !own.verified)
    {
        causes.push((
            format!("{} is unverified.", own.value),
            "They cannot sign in with it until they have entered the code sent to it.",
        ));
    }
    if !user.has_password {
        causes.push(match providers(user).join(" or ") {
            names if names.is_empty() => (
                "They have no password.".to_owned(),
                "They sign in with a code, a link or a passkey.",
            ),
            names => (
                format!("They have no password, and sign in with {names}."),
                "Ask them to use that button on the sign-in page.",
            ),
        });
    }
    if user.two_factor {
        causes.push((
            "They have a second factor.".to_owned(),
            "If they have lost it, they need a backup code. It cannot be removed here.",
        ));
    }
    if causes.is_empty() {
        causes.push((
            "Nothing on this account stops them.".to_owned(),
            "Check which address they type. They can reset their password themselves.",
        ));
    }
    causes
}

/// The services that a user can sign in with. A directory only provisions accounts.
fn providers(user: &UserDetail) -> Vec<String> {
    let accounts = user
        .connected_accounts
        .iter()
        .filter(|one| one.service() != "directory");
    let mut names: Vec<String> = accounts
        .map(|one| match one.detail() {
            Some(AccountDetail::Wallet) => "a wallet".to_owned(),
            _ => format::provider(one.service()),
        })
        .collect();
    names.dedup();
    names
}

#[component]
fn Attempts(id: String, params: Params) -> impl IntoView {
    let read = ClerkRead::new(params, move || api::list_sign_ins(id.clone()));
    let body = |answer: Signal<Availability<SignIns>>| {
        (move || match answer.get() {
            Availability::Available(found) => attempts(found),
            Availability::Unavailable(why) => nothing(why),
        })
        .into_any()
    };
    view! {
        <Panel title="Recent attempts" hint="From Clerk’s log, which keeps 1 to 30 days by plan. Not stored here.">
            {read.show(3, body)}
        </Panel>
    }
}

fn attempts(found: SignIns) -> AnyView {
    let none = if found.has_more {
        "Clerk has found none so far. Try again in a moment."
    } else {
        "Clerk’s log has none for this user."
    };
    let older = (found.has_more && !found.events.is_empty())
        .then(|| nothing("Older attempts are not shown."));
    view! { {list_or(found.events.into_iter().map(attempt).collect(), none)} {older} }.into_any()
}

fn attempt(event: SignInEvent) -> AnyView {
    let kind = event.kind.trim_start_matches("sign_in.");
    let (tone, label) = match kind {
        "completed" => (Tone::Good, "Signed in".to_owned()),
        "password.failed" => (Tone::Warning, "Wrong password".to_owned()),
        "user_locked" => (Tone::Warning, "Locked out".to_owned()),
        _ if kind.ends_with("failed") => {
            (Tone::Warning, format::humanized(&kind.replace('.', " ")))
        }
        _ => (Tone::Neutral, format::humanized(&kind.replace('.', " "))),
    };
    let impersonation = event
        .is_impersonation
        .then(|| badge(Tone::Warning, "Impersonated"));
    let origin = Vec::from_iter(event.place.into_iter().chain(event.ip)).join(" · ");
    let what = view! { {badge(tone, label)} " " {impersonation} " " <span class="muted">{typed(origin)}</span> };
    list_item(two_lines(what.into_any(), None), time(event.time))
}
