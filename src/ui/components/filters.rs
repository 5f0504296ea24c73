//! A GET form that works as plain HTML, and applies itself as you type once hydrated.

use std::time::Duration;

use icondata_lu::LuSearch;
use leptos::html;
use leptos::prelude::*;
use leptos_router::NavigateOptions;
use leptos_router::hooks::use_navigate;

use super::Icon;
use crate::ui::hooks::Params;
use crate::ui::{browser, paths};

/// Each search is an audit entry, so wait for a pause in the typing.
pub const TYPING_PAUSE: Duration = Duration::from_millis(160);

#[derive(Clone, Copy)]
pub struct Filters {
    params: Params,
    names: &'static [&'static str],
    /// The one of `names` that tabs set, rather than a field.
    tab: Option<&'static str>,
    form: NodeRef<html::Form>,
    waiting: StoredValue<Option<TimeoutHandle>>,
    navigate: Callback<(String, bool)>,
}

impl Filters {
    /// `names` are the form's fields.
    pub fn new(params: Params, names: &'static [&'static str]) -> Self {
        let navigate = use_navigate();
        let filters = Self {
            params,
            names,
            tab: None,
            form: NodeRef::new(),
            waiting: StoredValue::new(None),
            navigate: Callback::new(move |(address, replace): (String, bool)| {
                let options = NavigateOptions {
                    replace,
                    scroll: false,
                    resolve: false,
                    ..Default::default()
                };
                navigate(&address, options);
            }),
        };
        on_cleanup(move || filters.stop_waiting());
        filters
    }

    /// Leaves this parameter to the page's tabs: filtering and clearing both keep it.
    pub fn within_tab(mut self, name: &'static str) -> Self {
        self.tab = Some(name);
        self
    }

    fn is_any_set(self) -> bool {
        let is_set = |name: &&str| Some(*name) != self.tab && !self.params.get(name).is_empty();
        self.names.iter().any(is_set)
    }

    fn cleared_address(self) -> String {
        let tab = self.tab.unwrap_or_default();
        paths::with_query(&self.params.path(), &[(tab, &self.params.get(tab))])
    }

    fn stop_waiting(self) {
        if let Some(Some(timer)) = self.waiting.try_update_value(Option::take) {
            timer.clear();
        }
    }

    fn apply_after_pause(self) {
        self.stop_waiting();
        // Refining a search replaces its history entry, so Back does not retrace each letter.
        let apply = move || self.apply(untrack(|| self.is_any_set()));
        self.waiting
            .set_value(set_timeout_with_handle(apply, TYPING_PAUSE).ok());
    }

    fn apply(self, replace: bool) {
        self.stop_waiting();
        // A year is invalid until it has been typed in full.
        let form = self
            .form
            .get_untracked()
            .filter(|form| form.check_validity());
        let Some(Ok(data)) = form.as_ref().map(web_sys::FormData::new_with_form) else {
            return;
        };
        let value = |name: &&str| data.get(name).as_string().unwrap_or_default();
        let values: Vec<String> = self.names.iter().map(value).collect();
        let pairs: Vec<_> = self
            .names
            .iter()
            .copied()
            .zip(values.iter().map(|value| value.trim()))
            .collect();
        let is_new = |(name, value): &(&str, &str)| self.params.get(name) != *value;
        if untrack(|| pairs.iter().any(is_new)) {
            self.navigate
                .run((paths::with_query(&self.params.path(), &pairs), replace));
        }
    }

    /// Keeps a text field in step with the address, without overwriting what is being typed.
    fn synced_input(self, name: &'static str) -> NodeRef<html::Input> {
        let element = NodeRef::<html::Input>::new();
        Effect::new(move |previous_run: Option<()>| {
            let wanted = self.params.get(name);
            let Some(input) = element
                .get_untracked()
                .filter(|input| input.value().trim() != wanted)
            else {
                return;
            };
            if previous_run.is_none() {
                // It was typed into before the WASM arrived, unless the browser refused the value.
                if !input.value().is_empty() {
                    self.apply_after_pause();
                }
            } else if self.waiting.read_value().is_none() {
                input.set_value(&wanted);
            }
        });
        element
    }
}

#[component]
pub fn FilterForm(filters: Filters, label: &'static str, children: Children) -> impl IntoView {
    let params = filters.params;
    let on_input = move |event: leptos::ev::Event| {
        if browser::happened_in(&event, "select") {
            filters.apply(false);
        } else if !browser::happened_in(&event, "[data-whole]") {
            filters.apply_after_pause();
        }
    };
    let on_change = move |event: leptos::ev::Event| {
        if browser::happened_in(&event, "[data-whole]") {
            filters.apply(false);
        }
    };
    let on_submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        filters.apply(false);
    };
    let tab_field =
        move |name| view! { <input type="hidden" name=name value=move || params.get(name) /> };
    let tab_field = filters.tab.map(tab_field);
    view! {
        <form
            class="filters"
            role="search"
            aria-label=label
            method="get"
            action=params.path()
            node_ref=filters.form
            on:input=on_input
            on:change=on_change
            on:submit=on_submit
        >
            {children()}
            {tab_field}
            <button type="submit" class="button without-scripts">
                "Apply"
            </button>
            // Always there, so that the other controls do not move at the first letter.
            <a class="link" href=move || filters.is_any_set().then(|| filters.cleared_address())>
                "Clear"
            </a>
        </form>
    }
    .into_any()
}

#[component]
pub fn SearchFilter(
    filters: Filters,
    name: &'static str,
    label: &'static str,
    placeholder: &'static str,
    /// Only a complete value can match, so it applies on Enter or on leaving the field.
    #[prop(optional)]
    whole: bool,
) -> impl IntoView {
    view! {
        <div class="search">
            <Icon icon=LuSearch />
            <input
                type="search"
                name=name
                aria-label=label
                placeholder=placeholder
                autocomplete="off"
                spellcheck="false"
                data-whole=whole
                value=untrack(|| filters.params.get(name))
                node_ref=filters.synced_input(name)
            />
        </div>
    }
    .into_any()
}

#[component]
pub fn DateFilter(filters: Filters, name: &'static str, label: &'static str) -> impl IntoView {
    labelled_input(filters, name, label, None)
}

/// Takes a whole value, so it applies on Enter or on leaving the field.
#[component]
pub fn TextFilter(
    filters: Filters,
    name: &'static str,
    label: &'static str,
    example: &'static str,
) -> impl IntoView {
    labelled_input(filters, name, label, Some(example))
}

/// A date, unless it has an `example`.
fn labelled_input(
    filters: Filters,
    name: &'static str,
    label: &'static str,
    example: Option<&'static str>,
) -> AnyView {
    let is_date = example.is_none();
    view! {
        <label class="labelled-filter">
            <span>{label}</span>
            <input
                type=if is_date { "date" } else { "text" }
                name=name
                placeholder=example
                data-whole=!is_date
                autocomplete="off"
                min=is_date.then_some("1970-01-01")
                max=is_date.then_some("9999-12-31")
                value=untrack(|| filters.params.get(name))
                node_ref=filters.synced_input(name)
            />
        </label>
    }
    .into_any()
}

/// A value and its label.
pub type Choice = (String, String);

pub fn choices<T: Copy>(
    all: &[T],
    name: fn(T) -> &'static str,
    label: fn(T) -> &'static str,
) -> Vec<Choice> {
    let choice = |one: &T| (name(*one).to_owned(), label(*one).to_owned());
    all.iter().map(choice).collect()
}

pub fn options(choices: Vec<Choice>, chosen: &str) -> AnyView {
    let option = |(value, label): Choice| {
        let selected = value == chosen;
        view! {
            <option value=value selected=selected prop:selected=selected>
                {label}
            </option>
        }
    };
    choices.into_iter().map(option).collect_view().into_any()
}

#[component]
pub fn SelectFilter(
    filters: Filters,
    name: &'static str,
    label: &'static str,
    /// The label of the choice that does not filter.
    any: &'static str,
    #[prop(into)] choices: Signal<Vec<Choice>>,
) -> impl IntoView {
    let chosen = Memo::new(move |_| filters.params.get(name));
    let offered = Memo::new(move |_| {
        let mut offered = vec![(String::new(), any.to_owned())];
        offered.extend(choices.get());
        // The address may name a rare tag, or something that is no choice at all.
        if offered.iter().all(|(value, _)| *value != *chosen.read()) {
            offered.push((chosen.get(), chosen.get()));
        }
        offered
    });
    view! {
        <select name=name aria-label=label class:chosen=move || !chosen.read().is_empty()>
            {move || options(offered.get(), &chosen.get())}
        </select>
    }
    .into_any()
}
