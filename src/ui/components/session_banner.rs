//! The banner for when clerk-js cannot keep the session's token fresh.

use icondata_lu::LuTriangleAlert;
use leptos::prelude::*;

use super::{Button, Tone, banner};
use crate::ui::{browser, paths};

/// `fault` is Clerk's error code, or one of the two that `staff-clerk.js` adds.
fn cause_and_remedy(fault: &str) -> String {
    let text = match fault {
        "script" => {
            "Clerk’s script did not load. Allow it in your content blocker, or check your network."
        }
        "unreachable" => {
            "Clerk is not answering this browser. Check your network; if that is fine, an operator \
             should check CLERK_FRONTEND_API_URL and Allowed Subdomains at Clerk."
        }
        "subdomain_not_allowed" => {
            "Clerk does not allow this address. An operator must add it to Allowed Subdomains in \
             the Clerk Dashboard."
        }
        "origin_invalid" => {
            "This address is not on the Clerk instance’s domain. An operator must move the \
             dashboard to a subdomain of it."
        }
        code => {
            return format!("Clerk refused this browser ({code}). Tell whoever runs this server.");
        }
    };
    text.to_owned()
}

#[component]
pub fn SessionBanner() -> impl IntoView {
    let fault = RwSignal::new(None);
    // It may have happened before the WASM arrived.
    Effect::new(move || fault.set(browser::clerk_fault()));
    browser::listen("staffroom:clerk", move |_| {
        fault.set(browser::clerk_fault())
    });
    let warning = |fault: String| {
        let text = view! {
            <strong>"Your session cannot renew itself. "</strong>
            {cause_and_remedy(&fault)}
            " Until then, "
            <a class="link" href=paths::OVERVIEW target="_blank" rel="external">
                "open a new tab"
            </a>
            " to renew it for a minute. What you have typed here stays."
        };
        let retry = view! { <Button label="Try again" on_press=|()| browser::retry_clerk() /> };
        banner(
            Tone::Warning,
            LuTriangleAlert,
            text.into_any(),
            retry.into_any(),
        )
    };
    move || fault.get().map(warning)
}
