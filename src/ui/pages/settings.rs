use icondata_lu::LuRefreshCw;
use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Choice, Fact, Form, FormError, PageHeading, Panel, Toasts, Tone, badge, choices, code,
    fact, facts, muted, options, sweep_progress, time_or_never, typed,
};
use crate::ui::format;
use crate::ui::hooks::{Hydrated, LiveRead, Submission, Viewer, shared};
use staffroom_model::{Action, MirrorStatus, Preferences, Settings, Shell, Theme, Topic};

#[component]
pub fn SettingsPage() -> impl IntoView {
    let read = LiveRead::new(api::get_settings)
        .deciding_status()
        .following(&[Topic::Mirror], None);
    let body = move |settings: Memo<Settings>| {
        let limits = move || {
            settings
                .read()
                .limits
                .iter()
                .map(|(label, value)| fact(label, typed(value)))
                .collect()
        };
        view! {
            <div class="columns even">
                <div class="stack">
                    <PreferencesPanel settings read />
                    <Panel title="Limits">{facts(limits)}</Panel>
                </div>
                <div class="stack">
                    <MirrorPanel settings read />
                    <Panel title="System" hint="Set by whoever runs this server.">
                        {facts(move || system_facts(&settings.read()))}
                    </Panel>
                </div>
            </div>
        }
        .into_any()
    };
    view! {
        <PageHeading
            title="Settings"
            lead="Your preferences, and the state of this installation."
        />
        {read.show(10, body)}
    }
    .into_any()
}

#[component]
fn PreferencesPanel(settings: Memo<Settings>, read: LiveRead<Settings>) -> impl IntoView {
    let (toasts, shell): (Toasts, _) = (shared(), use_context::<LiveRead<Shell>>());
    let Settings {
        preferences,
        time_zones,
        ..
    } = settings.get_untracked();
    let theme = RwSignal::new(preferences.theme.name().to_owned());
    let zone = RwSignal::new(preferences.time_zone.unwrap_or_default());
    let page_size = RwSignal::new(preferences.page_size.to_string());
    let write = Submission::default();

    let save = move |()| {
        let (Some(shell), before) = (shell, settings.get_untracked().preferences) else {
            return;
        };
        let theme = Theme::from_name(&theme.get_untracked()).unwrap_or(before.theme);
        let page_size = page_size
            .get_untracked()
            .parse()
            .unwrap_or(before.page_size);
        let saving = api::update_preferences(theme, zone.get_untracked(), page_size);
        write.run(async move {
            shell.edit(|shell| shell.preferences.theme = theme);
            let saved = shell.writing(read.writing(saving)).await;
            match saved {
                Ok(()) => toasts.success("Preferences saved"),
                Err(_) => shell.edit(|shell| shell.preferences = before),
            }
            saved
        });
    };

    let mut zones = vec![(String::new(), "Same as this browser".to_owned())];
    zones.extend(time_zones.into_iter().map(|zone| (zone.clone(), zone)));
    let sizes = Preferences::PAGE_SIZES.map(|size| (size.to_string(), size.to_string()));
    view! {
        <Panel title="Preferences" hint="Yours alone, on every device.">
            <Form on_submit=save class="form padded">
                <Select
                    label="Theme"
                    choices=choices(Theme::ALL, Theme::name, Theme::label)
                    value=theme
                />
                <Select label="Time zone" choices=zones value=zone />
                <Select label="Rows per page" choices=sizes.into() value=page_size />
                <FormError error=write.error />
                <div class="actions end">
                    <Button
                        label="Save preferences"
                        tone=Tone::Accent
                        solid=true
                        busy=write.pending
                    />
                </div>
            </Form>
        </Panel>
    }
    .into_any()
}

#[component]
fn Select(label: &'static str, choices: Vec<Choice>, value: RwSignal<String>) -> impl IntoView {
    let Hydrated(hydrated) = shared();
    view! {
        <label class="field inline">
            <span>{label}</span>
            <select
                disabled=move || !hydrated.get()
                on:change=move |event| value.set(event_target_value(&event))
            >
                {options(choices, &value.get_untracked())}
            </select>
        </label>
    }
    .into_any()
}

#[component]
fn MirrorPanel(settings: Memo<Settings>, read: LiveRead<Settings>) -> impl IntoView {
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
            .with(|shell| Action::SyncUsers.refused_to(shell.role))
            .or(busy)
    });
    let busy = write.pending;
    let button = view! { <Button label="Sync now" icon=LuRefreshCw busy blocked on_press=sync /> };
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

fn system_facts(settings: &Settings) -> Vec<Fact> {
    let environment = if settings.clerk_is_production {
        "Production"
    } else {
        "Development"
    };
    vec![
        fact("Clerk instance", code(&settings.clerk_instance)),
        fact("Environment", typed(environment)),
        fact("Staff domains", typed(settings.staff_domains.join(", "))),
        fact("Database", typed(&settings.database)),
        fact("Version", typed(&settings.version)),
    ]
}
