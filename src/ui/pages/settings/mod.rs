//! The viewer's preferences, and the state of the installation.

mod checks;
mod mirror;
mod preferences;

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{Fact, PageHeading, Panel, code, fact, facts, typed};
use crate::ui::hooks::LiveRead;
use checks::ChecksPanel;
use mirror::MirrorPanel;
use preferences::PreferencesPanel;
use staffroom_model::{Settings, Topic};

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
                    <Panel title="System" hint="Set by whoever runs this server.">
                        {facts(move || system_facts(&settings.read()))}
                    </Panel>
                    <Panel title="Limits">{facts(limits)}</Panel>
                </div>
                <div class="stack">
                    <MirrorPanel settings read />
                    <ChecksPanel />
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
