//! The viewer's own theme, time zone and page size.

use leptos::prelude::*;

use crate::api;
use crate::ui::components::{
    Button, Choice, Form, FormError, Panel, Toasts, Tone, choices, options,
};
use crate::ui::hooks::{Hydrated, LiveRead, Submission, shared};
use staffroom_model::{Layout, Preferences, Settings, Theme};

#[component]
pub fn PreferencesPanel(settings: Memo<Settings>, read: LiveRead<Settings>) -> impl IntoView {
    let toasts: Toasts = shared();
    let layout = use_context::<LiveRead<Layout>>();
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
        let Some(layout) = layout else { return };
        let before = settings.get_untracked().preferences;
        let theme = Theme::from_name(&theme.get_untracked()).unwrap_or(before.theme);
        let page_size = page_size
            .get_untracked()
            .parse()
            .unwrap_or(before.page_size);
        let saving = api::update_preferences(theme, zone.get_untracked(), page_size);
        write.run(async move {
            layout.edit(|layout| layout.preferences.theme = theme);
            let saved = layout.writing(read.writing(saving)).await;
            match saved {
                Ok(()) => toasts.success("Preferences saved"),
                Err(_) => layout.edit(|layout| layout.preferences = before),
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
