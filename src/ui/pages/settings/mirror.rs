//! The state of the mirror, and the button that syncs it.

use icondata_lu::LuRefreshCw;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Fact, Panel, Toasts, Tone, badge, fact, facts, muted, sweep_progress, time_or_never,
    typed,
};
use crate::ui::format;
use crate::ui::hooks::{LiveRead, Submission, Viewer, shared};
use staffroom_model::{Action, MirrorStatus, Settings};

#[component]
pub fn MirrorPanel(settings: Memo<Settings>, read: LiveRead<Settings>) -> impl IntoView {
    let toasts: Toasts = shared();
    let write = Submission::default();
    let sync = move |()| {
        write.run(async move {
            match read.writing(api::sync_users()).await {
                Ok(()) => toasts.success("Sync started"),
                Err(error) => toasts.failure(&error.message),
            }
            Ok(())
        });
    };
    let viewer: Viewer = shared();
    let blocked = Signal::derive(move || {
        let busy = settings
            .read()
            .mirror
            .sweep
            .map(|_| "A sync is under way.".to_owned());
        viewer
            .with(|layout| Action::SyncUsers.refused_to(layout.role))
            .or(busy)
    });
    let busy = write.pending;
    let button = view! { <Button label="Sync now" icon=LuRefreshCw busy blocked on_press=sync in_palette=true /> };
    view! {
        <Panel
            title="Mirror"
            hint="The local copy of Clerk’s users behind lists and figures."
            action=button.into_any()
        >
            {facts(move || mirror_facts(&settings.read()))}
        </Panel>
    }
    .into_any()
}

fn mirror_facts(settings: &Settings) -> Vec<Fact> {
    let mirror = settings.mirror.clone();
    let last_webhook = if settings.webhooks_configured {
        time_or_never(mirror.last_webhook.clone())
    } else {
        muted("Not set up; changes arrive by polling")
    };
    let mut facts = vec![
        fact("Health", health(&mirror)),
        fact("Users", typed(format::count(settings.mirrored_users))),
        fact("Last contact", time_or_never(mirror.last_contact)),
        fact("Last full sync", time_or_never(mirror.last_sweep)),
        fact("Last webhook", last_webhook),
    ];
    facts.extend(
        mirror
            .sweep
            .map(|sweep| fact("Syncing", sweep_progress(sweep))),
    );
    facts.extend(
        mirror
            .last_error
            .map(|error| fact("Last error", typed(error))),
    );
    if mirror.unreadable > 0 {
        facts.push(fact(
            "Unreadable",
            typed(format::counted(mirror.unreadable, "record")),
        ));
    }
    facts
}

fn health(mirror: &MirrorStatus) -> AnyView {
    match (mirror.stale, mirror.filled) {
        (true, _) => badge(Tone::Warning, "Out of date"),
        (false, false) => badge(Tone::Accent, "Importing"),
        (false, true) => badge(Tone::Good, "Up to date"),
    }
}
