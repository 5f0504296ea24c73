//! Small pieces of inline content.

use leptos::prelude::*;

use super::Tone;
use crate::ui::format;
use crate::ui::hooks::{Clock, shared};
use staffroom_model::Moment;

/// Text that someone typed. It is isolated, so its direction cannot reorder its neighbours.
pub fn typed(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <bdi>{text}</bdi> }.into_any()
}

pub fn muted(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <span class="muted">{text}</span> }.into_any()
}

pub fn code(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <code>{text}</code> }.into_any()
}

pub fn badge(tone: Tone, text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! {
        <span class="badge" data-tone=tone.name()>
            {text}
        </span>
    }
    .into_any()
}

pub fn link(href: String, text: impl Into<String>) -> AnyView {
    view! {
        <a class="link" href=href>
            {typed(text)}
        </a>
    }
    .into_any()
}

/// Relative, with the exact time on hover.
pub fn time(moment: Moment) -> AnyView {
    let clock: Clock = shared();
    let datetime = format::machine_readable(moment.unix_ms);
    let exact = moment.exact.clone();
    view! {
        <time datetime=datetime title=exact>
            {move || format::relative(&moment, clock.now_ms())}
        </time>
    }
    .into_any()
}

pub fn time_or_never(moment: Option<Moment>) -> AnyView {
    moment.map_or_else(|| muted("Never"), time)
}

pub fn activity_day(day: Option<String>) -> AnyView {
    let clock: Clock = shared();
    let Some(day) = day else {
        return muted("Never");
    };
    let title = format!("{day} UTC; Clerk reports activity by the day");
    view! { <span title=title>{move || format::activity_day(&day, clock.now_ms())}</span> }
        .into_any()
}

/// Scrolls when long, so it has to be reachable by keyboard.
pub fn json_block(json: String) -> AnyView {
    view! {
        <pre class="json" tabindex="0">
            {json}
        </pre>
    }
    .into_any()
}
