//! The sentences that say why a user cannot sign in: a scheduled deletion, a ban or a lock.

use icondata_lu::{LuBan, LuLock, LuTimer};
use leptos::prelude::*;

use super::PageUser;
use crate::ui::components::{Tone, banner, link, reason_text, time, typed};
use crate::ui::hooks::{Clock, shared};
use crate::ui::{format, paths};
use staffroom_model::{BanOrigin, Countdown, DeletionApproval, Moment, StaffBan};

#[component]
pub fn UserStatus(user: PageUser) -> impl IntoView {
    let deletion = Memo::new(move |_| {
        let profile = user.profile.read();
        (profile.detail.deletion_timer.clone()).zip(profile.deletion.clone())
    });
    let ban = Memo::new(move |_| {
        let profile = user.profile.read();
        let end = profile.detail.ban_timer.as_ref().map(|timer| &timer.ends);
        let origin = profile.ban.clone().filter(|_| profile.detail.row.banned)?;
        Some((origin, end.cloned()))
    });
    let lock = Memo::new(move |_| {
        let detail = user.detail.read();
        detail.row.locked.then(|| detail.locked_until.clone())
    });
    view! {
        {move || deletion.get().map(|(timer, approval)| deletion_sentence(timer, approval))}
        {move || ban.get().map(|(origin, end)| ban_sentence(origin, end))}
        {move || lock.get().map(lock_sentence)}
    }
}

fn deletion_sentence(timer: Countdown, approval: DeletionApproval) -> AnyView {
    let approvers = (!approval.approvers.is_empty())
        .then(|| view! { " and approved by " {typed(approval.approvers.join(", "))} });
    let sentence = |opening: &'static str| {
        view! {
            <strong>{opening} {day(timer.ends)}</strong>
            ", scheduled by " {typed(format::actor(&timer.author))} {approvers} ": " {reason_text(timer.reason)}
        }
        .into_any()
    };
    if approval.is_held {
        let decide = link(paths::APPROVALS.to_owned(), "Approvals");
        banner(
            Tone::Warning,
            LuTimer,
            sentence("On hold: deletion on "),
            decide,
        )
    } else {
        banner(
            Tone::Danger,
            LuTimer,
            sentence("Will be deleted on "),
            ().into_any(),
        )
    }
}

fn ban_sentence(origin: BanOrigin, end: Option<Moment>) -> AnyView {
    let state = view! { <strong>"Banned" {end.map(until)}</strong> };
    let BanOrigin::Staff(ban) = origin else {
        let text = view! { {state} " outside Staffroom, so no name or reason is on record." };
        return banner(Tone::Warning, LuBan, text.into_any(), ().into_any());
    };
    let StaffBan {
        by,
        reason,
        time: banned_at,
        bulk_run,
    } = ban;
    let in_bulk =
        bulk_run.map(|run| view! { " in " {link(paths::bulk_run(run), "a bulk action")} });
    let reason = match reason {
        Some(reason) => view! { ": " {reason_text(reason)} }.into_any(),
        None => ". The reason was erased.".into_any(),
    };
    let text = view! { {state} " by " {typed(format::actor(&by))} {in_bulk} {reason} };
    banner(Tone::Warning, LuBan, text.into_any(), time(banned_at))
}

fn lock_sentence(end: Option<Moment>) -> AnyView {
    let text = view! {
        <strong>"Locked" {end.map(until)}</strong>
        ". Clerk locks an account after too many failed sign-ins."
    };
    banner(Tone::Warning, LuLock, text.into_any(), ().into_any())
}

fn until(end: Moment) -> AnyView {
    view! { " until " {day(end)} }.into_any()
}

/// The day, with the exact time on hover.
fn day(moment: Moment) -> AnyView {
    let clock: Clock = shared();
    let exact = moment.exact.clone();
    view! { <span title=exact>{move || format::deadline(&moment, clock.now_ms())}</span> }
        .into_any()
}
