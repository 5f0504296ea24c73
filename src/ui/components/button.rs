use leptos::prelude::*;

use super::{Icon, Tone};
use crate::ui::hooks::{Command, Hydrated, shared, use_command};

/// Submits its form unless it has `on_press`.
#[component]
pub fn Button(
    #[prop(into)] label: Signal<&'static str>,
    #[prop(optional, into)] icon: MaybeProp<icondata_core::Icon>,
    #[prop(optional)] tone: Tone,
    /// The one button that completes a form.
    #[prop(optional)]
    solid: bool,
    #[prop(optional, into)] busy: Signal<bool>,
    /// Why it may not be used. It stays focusable, so the reason can be reached by keyboard.
    #[prop(optional, into)]
    blocked: Signal<Option<String>>,
    #[prop(optional, into)] on_press: Option<Callback<()>>,
    /// Offers `on_press` in the command palette too.
    #[prop(optional)]
    in_palette: bool,
) -> impl IntoView {
    let Hydrated(hydrated) = shared();
    let is_inert = move || busy.get() || blocked.read().is_some();
    if let Some(on_press) = on_press.filter(|_| in_palette) {
        let label = Signal::derive(move || label.get().to_owned());
        let run = move || {
            if !is_inert() {
                on_press.run(());
            }
        };
        use_command(Command::new(label, run).blocked(blocked));
    }
    let press = move |event: leptos::ev::MouseEvent| {
        if is_inert() {
            event.prevent_default();
        } else if let Some(on_press) = on_press {
            on_press.run(());
        }
    };
    view! {
        <button
            type=if on_press.is_some() { "button" } else { "submit" }
            class=if solid { "button solid" } else { "button" }
            data-tone=tone.name()
            disabled=move || !hydrated.get()
            aria-disabled=move || is_inert().then_some("true")
            aria-busy=move || busy.get().then_some("true")
            aria-description=move || blocked.get()
            on:click=press
        >
            {move || icon.get().map(|icon| view! { <Icon icon /> })}
            {move || label.get()}
            {move || {
                blocked
                    .get()
                    .map(|why| {
                        view! {
                            <span class="tooltip" aria-hidden="true">
                                {why}
                            </span>
                        }
                    })
            }}
        </button>
    }
    .into_any()
}

#[component]
pub fn IconButton(
    #[prop(into)] label: String,
    icon: icondata_core::Icon,
    /// Why it may not be used.
    #[prop(optional, into)]
    blocked: Signal<Option<String>>,
    #[prop(into)] on_press: Callback<()>,
) -> impl IntoView {
    let Hydrated(hydrated) = shared();
    view! {
        <button
            type="button"
            class="icon-button"
            aria-label=label.clone()
            title=move || blocked.get().unwrap_or_else(|| label.clone())
            aria-disabled=move || blocked.read().is_some().then_some("true")
            aria-description=move || blocked.get()
            disabled=move || !hydrated.get()
            on:click=move |_| {
                if blocked.read_untracked().is_none() {
                    on_press.run(());
                }
            }
        >
            <Icon icon />
        </button>
    }
    .into_any()
}

#[component]
pub fn LinkButton(
    #[prop(into)] href: String,
    label: &'static str,
    #[prop(optional)] icon: Option<icondata_core::Icon>,
    /// It leads to a file, which is none of the router's business.
    #[prop(optional)]
    download: bool,
    /// Offers the link in the command palette too.
    #[prop(optional)]
    in_palette: bool,
) -> impl IntoView {
    let element = NodeRef::<leptos::html::A>::new();
    if in_palette {
        use_command(Command::new(label, move || {
            if let Some(link) = element.get_untracked() {
                link.click();
            }
        }));
    }
    view! {
        <a class="button" node_ref=element href=href rel=download.then_some("external")>
            {icon.map(|icon| view! { <Icon icon /> })}
            {label}
        </a>
    }
    .into_any()
}
