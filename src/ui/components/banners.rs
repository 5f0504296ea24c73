//! Notices that stand above a page.

use icondata_lu::{LuRefreshCw, LuTriangleAlert};
use leptos::prelude::*;

use super::{Icon, Tone, link, time};
use crate::ui::{format, paths};
use staffroom_model::{MirrorStatus, SweepProgress};

pub fn banner(tone: Tone, icon: icondata_core::Icon, text: AnyView, aside: AnyView) -> AnyView {
    let role = if tone == Tone::Danger {
        "alert"
    } else {
        "status"
    };
    view! {
        <div class="banner" data-tone=tone.name() role=role>
            <Icon icon />
            <p>{text}</p>
            {aside}
        </div>
    }
    .into_any()
}

#[component]
pub fn DamageBanner(entry: Memo<Option<i64>>) -> impl IntoView {
    let warning = |seq| {
        let text = format!(
            "The audit log failed verification at entry {seq}. It may have been tampered with. \
             Tell whoever runs this server now."
        );
        let details = link(paths::AUDIT_CHANGES.to_owned(), "Details");
        banner(Tone::Danger, LuTriangleAlert, text.into_any(), details)
    };
    move || entry.get().map(warning)
}

/// Says so when lists and figures cannot be trusted to be whole or current.
#[component]
pub fn MirrorBanner(mirror: Memo<MirrorStatus>) -> impl IntoView {
    move || match mirror.get() {
        mirror if mirror.stale => {
            let since = mirror
                .last_contact
                .map(|last| view! { " Last contact: " {time(last)} "." });
            let text = view! {
                "Syncing with Clerk is failing, so lists and figures may be out of date."
                {since}
            };
            let details = link(paths::SETTINGS.to_owned(), "Details");
            banner(Tone::Warning, LuTriangleAlert, text.into_any(), details)
        }
        mirror if !mirror.filled => {
            let text = "Importing users from Clerk. Lists and figures are partial until that ends.";
            let progress = mirror.sweep.map(sweep_progress).into_any();
            banner(Tone::Accent, LuRefreshCw, text.into_any(), progress)
        }
        _ => ().into_any(),
    }
}

pub fn sweep_progress(SweepProgress { done, total }: SweepProgress) -> AnyView {
    progress("Users read from Clerk", done, total)
}

pub fn progress(label: &'static str, done: u64, total: u64) -> AnyView {
    let total = total.max(done);
    view! {
        <span class="progress">
            <progress aria-label=label value=done max=total.max(1)></progress>
            {format!("{} of {}", format::count(done), format::count(total))}
        </span>
    }
    .into_any()
}
