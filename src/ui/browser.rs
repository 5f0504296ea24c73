//! What only a browser can do. Call these from effects and event handlers.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

// Defined in `public/staff-*.js`.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = staffroom, js_name = follow)]
    pub fn follow_changes(viewer_id: &str, after: f64);

    #[wasm_bindgen(js_namespace = staffroom, js_name = signOut, catch)]
    pub async fn end_clerk_session() -> Result<(), JsValue>;

    #[wasm_bindgen(js_namespace = staffroom, js_name = copy, catch)]
    pub async fn copy_to_clipboard(text: &str) -> Result<(), JsValue>;
}

pub fn set_root_attribute(name: &str, value: &str) {
    if let Some(root) = document().document_element() {
        _ = root.set_attribute(name, value);
    }
}

/// The router mounts a page after running its effects, so focusing anything has to wait.
pub fn once_mounted(act: fn()) {
    set_timeout(act, Duration::ZERO);
}

pub fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Whether the event happened in or under an element that matches `selector`.
pub fn happened_in(event: &web_sys::Event, selector: &str) -> bool {
    event
        .target()
        .and_then(|target| target.dyn_into::<web_sys::Element>().ok())
        .is_some_and(|element| matches!(element.closest(selector), Ok(Some(_))))
}

/// Whether a click is meant for a table's row, and not for a control in it or to select text.
pub fn is_row_click(event: &web_sys::Event) -> bool {
    let selection = window().get_selection().ok().flatten();
    !happened_in(event, "a, summary") && selection.is_none_or(|selection| selection.is_collapsed())
}

/// Listens on the window for as long as the calling component lives.
pub fn listen(event: &'static str, handler: impl Fn(web_sys::Event) + Clone + 'static) {
    Effect::new(move || {
        let listener = window_event_listener_untyped(event, handler.clone());
        on_cleanup(move || listener.remove());
    });
}

/// What a script attached to its custom event.
pub fn detail(event: &web_sys::Event) -> JsValue {
    event.unchecked_ref::<web_sys::CustomEvent>().detail()
}
