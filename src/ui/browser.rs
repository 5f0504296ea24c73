//! What only a browser can do. Call these from effects and event handlers.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

// Defined in `public/staff-*.js`.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = staffroom, js_name = follow)]
    pub fn follow_changes(viewer_id: &str, after: f64);

    /// Why clerk-js cannot renew the session, or nothing.
    #[wasm_bindgen(js_namespace = staffroom, js_name = clerkFault)]
    pub fn clerk_fault() -> Option<String>;

    #[wasm_bindgen(js_namespace = staffroom, js_name = retryClerk)]
    pub fn retry_clerk();

    /// Fails with a message for the viewer.
    #[wasm_bindgen(js_namespace = staffroom, js_name = signOut, catch)]
    pub async fn end_clerk_session() -> Result<(), JsValue>;

    #[wasm_bindgen(js_namespace = staffroom, js_name = copy, catch)]
    pub async fn copy_to_clipboard(text: &str) -> Result<(), JsValue>;

    /// Fails with a message for the viewer.
    #[wasm_bindgen(js_namespace = staffroom, js_name = encodeDialog, catch)]
    pub async fn encode_dialog(max_file_bytes: u32) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_namespace = staffroom, js_name = saveJson)]
    pub fn save_json(file_name: &str, json: &str);

    /// Changes the element's content to `html`, keeping the nodes that are in both.
    #[wasm_bindgen(js_namespace = staffroom)]
    pub fn morph(element: &web_sys::Element, html: &str);

    /// Has what follows this topic refresh, without waiting for the live stream.
    #[wasm_bindgen(js_namespace = staffroom, js_name = changed)]
    pub fn announce_change(topic: &str);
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

/// The element that matches `selector`, in or under which the event happened.
pub fn target_in(event: &web_sys::Event, selector: &str) -> Option<web_sys::Element> {
    let target: web_sys::Element = event.target()?.dyn_into().ok()?;
    target.closest(selector).ok()?
}

pub fn happened_in(event: &web_sys::Event, selector: &str) -> bool {
    target_in(event, selector).is_some()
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
