//! A button that opens a menu of actions, with the keys of the ARIA menu button pattern.

use icondata_lu::LuEllipsis;
use leptos::context::Provider;
use leptos::ev::{FocusEvent, KeyboardEvent};
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, Node};

use super::{Icon, Tone};
use crate::ui::hooks::{Hydrated, shared};

#[derive(Clone, Copy, Default)]
struct MenuState {
    is_open: RwSignal<bool>,
    button: NodeRef<html::Button>,
    list: NodeRef<html::Div>,
}

impl MenuState {
    /// Returns the focus to the button, so a dialog that opens next returns it there too.
    fn close(self) {
        self.is_open.set(false);
        if let Some(button) = self.button.get_untracked() {
            _ = button.focus();
        }
    }

    fn items(self) -> Vec<HtmlElement> {
        let list = self.list.get_untracked();
        let found = list.and_then(|list| list.query_selector_all("[role=menuitem]").ok());
        let nodes = found.iter().flat_map(|found| {
            let indices = 0..found.length();
            indices.filter_map(move |index| found.get(index))
        });
        nodes.map(JsCast::unchecked_into).collect()
    }

    /// Moves the focus as a key asks. Returns whether the key was one that moves it.
    fn move_focus(self, key: &str) -> bool {
        let items = self.items();
        let count = items.len().max(1);
        let has_focus = |item: &HtmlElement| item.matches(":focus").unwrap_or(false);
        let next = match (key, items.iter().position(has_focus)) {
            ("Home", _) | ("ArrowDown", None) => 0,
            ("End", _) | ("ArrowUp", None) => count - 1,
            ("ArrowDown", Some(current)) => (current + 1) % count,
            ("ArrowUp", Some(current)) => (current + count - 1) % count,
            _ => return false,
        };
        if let Some(item) = items.get(next) {
            _ = item.focus();
        }
        true
    }
}

/// Its children are [`MenuItem`]s.
#[component]
pub fn Menu(
    label: &'static str,
    #[prop(optional, into)] busy: Signal<bool>,
    children: ChildrenFn,
) -> impl IntoView {
    let Hydrated(hydrated) = shared();
    let menu = MenuState::default();
    let is_open = menu.is_open;
    let children = StoredValue::new(children);
    let root = NodeRef::<html::Div>::new();
    // The list is made anew on each opening.
    Effect::new(move || {
        menu.list.track();
        menu.move_focus("Home");
    });

    let toggle = move |_| {
        if is_open.get_untracked() {
            menu.close();
        } else {
            is_open.set(true);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let key = event.key();
        match (is_open.get_untracked(), key.as_str()) {
            (false, "ArrowDown" | "ArrowUp") => is_open.set(true),
            (false, _) => return,
            (true, "Escape") => menu.close(),
            (true, key) if menu.move_focus(key) => {}
            // The page's shortcuts rest while the menu is open.
            (true, _) => return event.stop_propagation(),
        }
        event.prevent_default();
        event.stop_propagation();
    };
    let close_when_left = move |event: FocusEvent| {
        let next = event.related_target().map(JsCast::unchecked_into::<Node>);
        let root = root.try_get_untracked().flatten();
        if root.is_some_and(|root| !root.contains(next.as_ref())) {
            is_open.set(false);
        }
    };
    view! {
        <div class="menu" node_ref=root on:keydown=on_key on:focusout=close_when_left>
            <button
                type="button"
                class="button"
                node_ref=menu.button
                aria-haspopup="menu"
                aria-expanded=move || is_open.get().to_string()
                aria-busy=move || busy.get().then_some("true")
                disabled=move || !hydrated.get()
                on:click=toggle
                // Safari gives a clicked button no focus, which would count as leaving the menu.
                on:mousedown=|event| event.prevent_default()
            >
                <Icon icon=LuEllipsis />
                {label}
            </button>
            <Show when=move || is_open.get()>
                <div role="menu" aria-label=label tabindex="-1" node_ref=menu.list>
                    <Provider value=menu>{children.read_value()()}</Provider>
                </div>
            </Show>
        </div>
    }
    .into_any()
}

#[component]
pub fn MenuItem(
    label: &'static str,
    icon: icondata_core::Icon,
    #[prop(optional)] tone: Tone,
    /// Why it may not be used, shown beneath the label.
    #[prop(optional, into)]
    blocked: Signal<Option<String>>,
    #[prop(into)] on_press: Callback<()>,
) -> impl IntoView {
    let menu: MenuState = shared();
    let press = move |_| {
        if blocked.read_untracked().is_none() {
            menu.close();
            on_press.run(());
        }
    };
    view! {
        <button
            type="button"
            role="menuitem"
            tabindex="-1"
            data-tone=tone.name()
            aria-label=label
            aria-disabled=move || blocked.read().is_some().then_some("true")
            aria-description=move || blocked.get()
            on:click=press
        >
            <Icon icon />
            <span>{label}</span>
            {move || blocked.get().map(|why| view! { <span class="hint">{why}</span> })}
        </button>
    }
    .into_any()
}
