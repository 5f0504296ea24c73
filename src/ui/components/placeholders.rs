//! What stands where content is loading, missing or failed.

use icondata_lu::{LuCircleAlert, LuRefreshCw};
use leptos::prelude::*;

use super::{Button, Icon};
use staffroom_model::AppError;

#[component]
pub fn Skeleton(lines: usize) -> impl IntoView {
    view! {
        <div class="skeleton" role="status" aria-label="Loading">
            {(0..lines).map(|_| view! { <span></span> }).collect_view()}
        </div>
    }
    .into_any()
}

#[component]
pub fn EmptyState(
    icon: icondata_core::Icon,
    title: &'static str,
    text: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="placeholder">
            <Icon icon />
            <strong>{title}</strong>
            <p>{text}</p>
            {children.map(|children| children())}
        </div>
    }
    .into_any()
}

/// The empty state of a small panel.
pub fn nothing(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <p class="nothing">{text}</p> }.into_any()
}

#[component]
pub fn ErrorState(error: AppError, retry: Callback<()>) -> impl IntoView {
    // Asking again cannot mend a request that was refused.
    let is_retryable = error.code.status() >= 429;
    let retry_button = || view! { <Button label="Try again" icon=LuRefreshCw on_press=retry /> };
    view! {
        <div class="placeholder" data-tone="warning" role="alert">
            <Icon icon=LuCircleAlert />
            <strong>{error.code.label()}</strong>
            <p>{error.message}</p>
            {is_retryable.then(retry_button)}
        </div>
    }
    .into_any()
}

#[component]
pub fn FormError(error: RwSignal<Option<AppError>>) -> impl IntoView {
    move || {
        let alert = |error: AppError| {
            view! {
                <p class="form-error" role="alert">
                    <Icon icon=LuCircleAlert />
                    <span>{error.message}</span>
                </p>
            }
        };
        error.get().map(alert)
    }
}
