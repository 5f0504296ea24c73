use leptos::html;
use leptos::prelude::*;

/// A modal dialog in which nothing can be lost, so that a click beside it closes it too.
#[derive(Clone, Copy, Default)]
pub struct PopupHandle {
    is_open: RwSignal<bool>,
    element: NodeRef<html::Dialog>,
}

impl PopupHandle {
    pub fn open(self) {
        self.is_open.set(true);
    }

    /// Closes at once, so that the focus is back on the page before anything else runs.
    pub fn close(self) {
        if let Some(dialog) = self.element.get_untracked() {
            dialog.close();
        }
        self.is_open.set(false);
    }
}

/// The content is built afresh on each opening.
#[component]
pub fn Popup(
    handle: PopupHandle,
    label: &'static str,
    class: &'static str,
    children: ChildrenFn,
) -> impl IntoView {
    let content = move || {
        Effect::new(move || {
            if let Some(dialog) = handle.element.get() {
                _ = dialog.set_attribute("closedby", "any");
                _ = dialog.show_modal();
            }
        });
        children()
    };
    // The event is queued, so the dialog may have been opened again by now.
    let follow_close = move |event: leptos::ev::Event| {
        let dialog: web_sys::HtmlDialogElement = event_target(&event);
        handle.is_open.set(dialog.open());
    };
    let is_open = Memo::new(move |_| handle.is_open.get());
    view! {
        <dialog
            class=class
            aria-label=label
            node_ref=handle.element
            on:cancel=move |_: leptos::ev::Event| handle.is_open.set(false)
            on:close=follow_close
        >
            {move || is_open.get().then(|| untrack(&content))}
        </dialog>
    }
}
