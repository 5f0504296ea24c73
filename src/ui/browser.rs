//! What only a browser can do. Call these from effects and event handlers.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, FocusOptions, HtmlElement};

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

    /// Fails with a message if the session lives on. Returns a warning if Clerk did not confirm.
    #[wasm_bindgen(js_namespace = staffroom, js_name = signOut, catch)]
    pub async fn end_clerk_session() -> Result<JsValue, JsValue>;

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

pub async fn copy_to_clipboard(text: &str) -> Result<(), JsValue> {
    let clipboard = window().navigator().clipboard();
    // Plain HTTP has no clipboard.
    if clipboard.is_undefined() {
        return Err(JsValue::UNDEFINED);
    }
    JsFuture::from(clipboard.write_text(text)).await.map(drop)
}

pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

pub fn find_in(parent: &Element, selector: &str) -> Option<HtmlElement> {
    parent.query_selector(selector).ok()??.dyn_into().ok()
}

pub fn find_all(selector: &str) -> Vec<Element> {
    let Ok(nodes) = document().query_selector_all(selector) else {
        return Vec::new();
    };
    let element = |index| nodes.get(index)?.dyn_into().ok();
    (0..nodes.length()).filter_map(element).collect()
}

pub fn focus(selector: &str) {
    if let Some(element) = find(selector) {
        _ = element.focus();
    }
}

pub fn focus_without_scrolling(element: &HtmlElement) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    _ = element.focus_with_options(&options);
}

/// The element that has the focus, unless that is just the body.
pub fn focused() -> Option<HtmlElement> {
    let element: HtmlElement = document().active_element()?.dyn_into().ok()?;
    (Some(&element) != document().body().as_ref()).then_some(element)
}

/// Restores the focus and the selected text after the coming render. `<For>` reinserts the rows
/// that it keeps when several are added above them, and a reinserted element loses both.
pub fn keep_focus_and_selection() {
    let element = focused();
    let selection = window().get_selection().ok().flatten();
    let selection = selection.filter(|selection| !selection.is_collapsed());
    let ends = selection.as_ref().and_then(|selection| {
        let anchor = (selection.anchor_node()?, selection.anchor_offset());
        let focus = (selection.focus_node()?, selection.focus_offset());
        Some([anchor, focus])
    });
    let restore = move || {
        if let Some(element) = element.filter(|_| focused().is_none()) {
            focus_without_scrolling(&element);
        }
        if let Some((selection, [anchor, focus])) = selection.zip(ends)
            && anchor.0.is_connected()
            && focus.0.is_connected()
        {
            _ = selection.set_base_and_extent(&anchor.0, anchor.1, &focus.0, focus.1);
        }
    };
    request_animation_frame(restore);
}

/// The element that matches `selector`, in or under which the event happened.
pub fn target_in(event: &web_sys::Event, selector: &str) -> Option<Element> {
    let target: Element = event.target()?.dyn_into().ok()?;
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
