//! A modal dialog, and the form and footer inside one.

use leptos::html;
use leptos::prelude::*;

use super::{Button, FormError};
use crate::ui::hooks::Submission;

/// The content is built afresh on each opening. Escape closes it, unless a write is under way;
/// a click beside it does not, so a slip cannot lose what was typed.
#[component]
pub fn Dialog(
    #[prop(into)] title: Signal<&'static str>,
    #[prop(into)] open: Signal<bool>,
    #[prop(into)] on_close: Callback<()>,
    #[prop(optional)] wide: bool,
    children: ChildrenFn,
) -> impl IntoView {
    let element = NodeRef::<html::Dialog>::new();
    let content = move || {
        // Effects run once the content is in place, so its first field takes the focus.
        Effect::new(move || _ = element.get().map(|dialog| dialog.show_modal()));
        view! {
            <h2>{title}</h2>
            {untrack(|| children())}
        }
    };
    Effect::new(move || {
        if let (false, Some(dialog)) = (open.get(), element.get()) {
            dialog.close();
        }
    });
    let keep_open_while_busy = move |event: leptos::ev::Event| {
        let dialog = event_target::<web_sys::Element>(&event);
        if let Ok(Some(_)) = dialog.query_selector("[aria-busy]") {
            event.prevent_default();
        }
    };
    view! {
        <dialog
            node_ref=element
            class:wide=wide
            aria-label=move || title.get()
            on:cancel=keep_open_while_busy
            on:close=move |_: leptos::ev::Event| _ = on_close.try_run(())
        >
            <Show when=move || open.get()>{content()}</Show>
        </dialog>
    }
    .into_any()
}

/// A form that only the WASM submits. Until it arrives, `method="dialog"` makes Enter do
/// nothing, where a GET would put what was typed in the address.
#[component]
pub fn Form(
    #[prop(into)] on_submit: Callback<()>,
    #[prop(default = "form")] class: &'static str,
    children: Children,
) -> impl IntoView {
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        on_submit.run(());
    };
    let submit_on_control_enter = move |event: leptos::ev::KeyboardEvent| {
        if (event.ctrl_key() || event.meta_key()) && event.key() == "Enter" {
            event.prevent_default();
            on_submit.run(());
        }
    };
    view! {
        <form
            class=class
            method="dialog"
            novalidate
            on:submit=submit
            on:keydown=submit_on_control_enter
        >
            {children()}
        </form>
    }
    .into_any()
}

/// A dialog's last failure and its buttons: the way out, then the children.
#[component]
pub fn DialogFooter(
    write: Submission,
    #[prop(default = "Cancel")] leave_label: &'static str,
    #[prop(into)] on_leave: Callback<()>,
    children: Children,
) -> impl IntoView {
    let leave = move |()| {
        if !write.pending.get_untracked() {
            on_leave.run(());
        }
    };
    view! {
        <FormError error=write.error />
        <div class="actions end">
            <Button label=leave_label on_press=leave />
            {children()}
        </div>
    }
    .into_any()
}
