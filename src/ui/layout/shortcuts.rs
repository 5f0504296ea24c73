//! Keyboard shortcuts, and the dialog that lists them.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

use super::palette::HELP;
use super::popup::{Popup, PopupHandle};
use super::rows;
use crate::ui::browser;
use crate::ui::hooks::{Command, CommandTarget, Commands, shared, use_command};

/// How long the first key of a pair, such as "g u", waits for the second.
const PAIR_MS: f64 = 1_500.0;
const PAGE_SEARCH: &str = "main input[name=q]";
const TAKES_KEYS: &str = "input:not([type=checkbox]), textarea, select, pre";

/// The keys that are not commands.
const BUILT_IN: [(&str, &str); 8] = [
    ("Ctrl K", "Commands (⌘ K on a Mac)"),
    ("/", "Search"),
    ("j ↓", "Next row"),
    ("k ↑", "Previous row"),
    ("Enter", "Open the row"),
    ("x", "Select the row"),
    ("Ctrl Enter", "Send a form"),
    ("Esc", "Close, or leave the search"),
];

#[component]
pub fn Shortcuts(palette: PopupHandle, run: Callback<CommandTarget>) -> impl IntoView {
    let commands: Commands = shared();
    let help = PopupHandle::default();
    let show_help = Command::new("Keyboard shortcuts", move || help.open());
    use_command(show_help.group(HELP).shortcut("?"));

    let keyboard = Keyboard {
        commands,
        palette,
        run,
        first_of_pair: StoredValue::new(None),
    };
    browser::listen("keydown", move |event| {
        // Autofill sends a `keydown` that is no keyboard event.
        if event
            .dyn_ref()
            .and_then(|key| keyboard.press(key))
            .is_some()
        {
            event.prevent_default();
        }
    });
    view! {
        <Popup handle=help label="Keyboard shortcuts" class="keys wide">
            <ShortcutList commands />
            <div class="actions end">
                <button type="button" class="button" on:click=move |_| help.close()>"Close"</button>
            </div>
        </Popup>
    }
}

#[component]
fn ShortcutList(commands: Commands) -> impl IntoView {
    let line = |(keys, meaning): (String, String)| {
        view! {
            <div>
                <dt><Keys keys /></dt>
                <dd>{meaning}</dd>
            </div>
        }
    };
    let built_in = BUILT_IN.map(|(keys, meaning)| (keys.to_owned(), meaning.to_owned()));
    let registered = move || {
        let commands = commands.available().into_iter();
        let lines =
            commands.filter_map(|command| Some((command.keys.clone()?, command.label.get())));
        lines.map(line).collect_view()
    };
    view! {
        <h2>"Keyboard shortcuts"</h2>
        <div class="columns even">
            <dl class="facts">{built_in.map(line)}</dl>
            <dl class="facts">{registered}</dl>
        </div>
    }
}

/// Draws keys that are written with spaces between them.
#[component]
pub fn Keys(keys: String) -> impl IntoView {
    let key = |key: &str| view! { <kbd>{key.to_owned()}</kbd> };
    keys.split(' ').map(key).collect::<Vec<_>>()
}

pub fn is_palette_key(event: &KeyboardEvent) -> bool {
    let has_modifier = event.ctrl_key() || event.meta_key();
    has_modifier && !event.alt_key() && event.key().eq_ignore_ascii_case("k")
}

/// Each method returns `None` for a key that it leaves to the browser.
#[derive(Clone, Copy)]
struct Keyboard {
    commands: Commands,
    palette: PopupHandle,
    run: Callback<CommandTarget>,
    /// The last key, if it may start a pair, and when it was pressed.
    first_of_pair: StoredValue<Option<(String, f64)>>,
}

impl Keyboard {
    fn press(self, event: &KeyboardEvent) -> Option<()> {
        let target: Element = event.target()?.dyn_into().ok()?;
        if event.is_composing() || event.default_prevented() {
            return None;
        }
        if browser::find("dialog[open]").is_some() {
            return None;
        }
        if is_palette_key(event) {
            self.palette.open();
            return Some(());
        }
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return None;
        }
        let key = event.key();
        if target.matches(PAGE_SEARCH).ok()? {
            return match key.as_str() {
                "Escape" => browser::find("main")?.focus().ok(),
                "ArrowDown" => rows::focus_next(&target),
                _ => None,
            };
        }
        if target.matches(TAKES_KEYS).ok()? {
            return None;
        }
        self.run_command(&key, event.time_stamp())
            .or_else(|| self.run_built_in(&key, &target))
    }

    fn run_command(self, key: &str, now_ms: f64) -> Option<()> {
        let keys = match self.first_of_pair.get_value() {
            Some((first, then_ms)) if now_ms - then_ms < PAIR_MS => format!("{first} {key}"),
            _ => key.to_owned(),
        };
        self.first_of_pair.set_value(None);
        let start_of_pair = format!("{keys} ");
        // Newest first, so that a page's shortcut wins over the frame's.
        for command in untrack(|| self.commands.available()).iter().rev() {
            let shortcut = command.keys.as_deref().unwrap_or_default();
            if !keys.is_empty() && shortcut == keys {
                self.run.run(command.target.clone());
                return Some(());
            }
            if shortcut.starts_with(&start_of_pair) {
                self.first_of_pair.set_value(Some((keys, now_ms)));
                return Some(());
            }
        }
        None
    }

    fn run_built_in(self, key: &str, target: &Element) -> Option<()> {
        match key {
            "j" | "ArrowDown" => rows::focus_next(target),
            "k" | "ArrowUp" => rows::focus_previous(target),
            "x" => rows::toggle_selected(target),
            "/" => self.focus_search(),
            _ => None,
        }
    }

    /// A narrow header has no search field, so there the palette stands in.
    fn focus_search(self) -> Option<()> {
        let field = browser::find(PAGE_SEARCH).or_else(|| browser::find("header input[name=q]"));
        match field.filter(|field| field.offset_parent().is_some()) {
            Some(field) => {
                field.focus().ok()?;
                // So that the next ticket's address replaces the last.
                field.dyn_ref::<HtmlInputElement>()?.select();
            }
            None => self.palette.open(),
        }
        Some(())
    }
}
