//! The fields of a confirmation dialog. Their values stay in the form, which is sent as it is.

use leptos::prelude::*;

use super::{options, when};
use staffroom_model::parameter;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Reason,
    OptionalReason,
    /// `kind` is the element's `type`.
    Input {
        name: &'static str,
        label: &'static str,
        kind: &'static str,
    },
    Lines {
        name: &'static str,
        label: &'static str,
    },
    Select {
        name: &'static str,
        label: &'static str,
        choices: &'static [(&'static str, &'static str)],
        /// A further field, shown while this value is chosen.
        reveals: Option<(&'static str, &'static Field)>,
    },
}

impl Field {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Reason | Self::OptionalReason => "reason",
            Self::Input { name, .. } | Self::Lines { name, .. } | Self::Select { name, .. } => name,
        }
    }

    /// `values` is a query string, which may have this field's first value.
    pub fn view(self, values: &str) -> AnyView {
        let first = parameter(values, self.name());
        match self {
            Self::Reason => lines("reason", "Reason", "Required. Kept in the audit log.", 3),
            Self::OptionalReason => {
                lines("reason", "Reason", "Optional. Kept in the audit log.", 2)
            }
            Self::Lines { name, label } => lines(name, label, "One on each line, or a table.", 6),
            Self::Input { name, label, kind } => {
                let input = view! {
                    <input type=kind name=name value=first autocomplete="off" spellcheck="false" />
                };
                labelled(label, input.into_any())
            }
            Self::Select {
                name,
                label,
                choices,
                reveals,
            } => {
                let owned = |(value, label): &(&str, &str)| ((*value).into(), (*label).into());
                let options = options(choices.iter().map(owned).collect(), &first);
                let chosen = RwSignal::new(first);
                let select = view! {
                    <select name=name on:change=move |event| chosen.set(event_target_value(&event))>
                        {options}
                    </select>
                };
                let further = reveals.map(|(value, field)| {
                    when(move || *chosen.read() == value, move || field.view(""))
                });
                vec![labelled(label, select.into_any()), further.into_any()].into_any()
            }
        }
    }
}

fn lines(name: &'static str, label: &'static str, placeholder: &'static str, rows: u32) -> AnyView {
    let area =
        view! { <textarea name=name rows=rows placeholder=placeholder dir="auto"></textarea> };
    labelled(label, area.into_any())
}

fn labelled(label: &'static str, control: AnyView) -> AnyView {
    view! {
        <label class="field">
            <span>{label}</span>
            {control}
        </label>
    }
    .into_any()
}
