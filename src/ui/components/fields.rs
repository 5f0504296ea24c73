//! Labelled fields for dialogs, which exist only in the browser.

use leptos::html;
use leptos::prelude::*;

use super::{Choice, options};

/// One line of text or, with `rows`, several.
#[component]
pub fn TextField(
    label: &'static str,
    value: RwSignal<String>,
    /// The `type` of a one-line field.
    #[prop(default = "text")]
    kind: &'static str,
    #[prop(optional)] placeholder: &'static str,
    #[prop(optional)] rows: Option<u32>,
    #[prop(optional)] autofocus: bool,
    /// Turns off spell checking, and writes from left to right.
    #[prop(optional)]
    is_code: bool,
) -> impl IntoView {
    let dir = if is_code { "ltr" } else { "auto" };
    let first_value = value.get_untracked();
    let control = match rows {
        Some(rows) => view! {
            <textarea
                rows=rows
                placeholder=placeholder
                autofocus=autofocus
                dir=dir
                prop:value=first_value
            ></textarea>
        }
        .into_any(),
        None => view! {
            <input
                type=kind
                autocomplete="off"
                placeholder=placeholder
                autofocus=autofocus
                dir=dir
                value=first_value
            />
        }
        .into_any(),
    };
    let element = NodeRef::<html::Label>::new();
    // A dialog's later steps appear after it has opened, when `autofocus` no longer applies.
    Effect::new(move || {
        if let Some(label) = element.get().filter(|_| autofocus) {
            _ = label.focus();
        }
    });
    view! {
        <label
            class="field"
            spellcheck=if is_code { "false" } else { "true" }
            node_ref=element
            on:input=move |event| value.set(event_target_value(&event))
        >
            <span>{label}</span>
            {control}
        </label>
    }
    .into_any()
}

/// Each choice is a value and its label.
pub type SelectChoices = &'static [(&'static str, &'static str)];

#[component]
pub fn SelectField(
    label: &'static str,
    value: RwSignal<String>,
    choices: SelectChoices,
) -> impl IntoView {
    let owned = |&(value, label): &(&str, &str)| (value.to_owned(), label.to_owned());
    view! { <ChoiceField label value choices=choices.iter().map(owned).collect() /> }
}

/// A [`SelectField`] whose choices are known only at run time.
#[component]
pub fn ChoiceField(
    label: &'static str,
    value: RwSignal<String>,
    choices: Vec<Choice>,
) -> impl IntoView {
    view! {
        <label class="field">
            <span>{label}</span>
            <select on:change=move |event| value.set(event_target_value(&event))>
                {options(choices, &value.get_untracked())}
            </select>
        </label>
    }
    .into_any()
}

/// The choice that asks for a date and time.
const SET_TIME: &str = "time";

/// The usual choices of an [`UntilField`].
pub const LENGTHS: SelectChoices = &[
    ("", "No end"),
    ("1h", "1 hour"),
    ("24h", "24 hours"),
    ("7d", "7 days"),
    ("30d", "30 days"),
    (SET_TIME, "Until a set time…"),
];

/// The choices of an [`UntilField`] for something that may have an end already.
pub const NEW_LENGTHS: SelectChoices = &[
    ("", "Keep as it is"),
    ("never", "No end"),
    ("24h", "24 hours from now"),
    ("7d", "7 days from now"),
    ("30d", "30 days from now"),
    (SET_TIME, "Until a set time…"),
];

/// The state of an [`UntilField`].
#[derive(Clone, Copy, Default)]
pub struct Until {
    length: RwSignal<String>,
    time: RwSignal<String>,
}

impl Until {
    /// The `until` argument of a server function. A set time that was left blank must not pass
    /// for "no end", so it stays a word that the server refuses.
    pub fn argument(self) -> String {
        let length = self.length.get_untracked();
        let time = self.time.get_untracked();
        if length == SET_TIME && !time.is_empty() {
            time
        } else {
            length
        }
    }
}

/// When something ends: after a length of time, or at a set one.
#[component]
pub fn UntilField(
    label: &'static str,
    value: Until,
    #[prop(default = LENGTHS)] choices: SelectChoices,
) -> impl IntoView {
    view! {
        <SelectField label value=value.length choices />
        <Show when=move || *value.length.read() == SET_TIME>
            <TextField label="End, in your time zone" kind="datetime-local" value=value.time />
        </Show>
    }
    .into_any()
}
