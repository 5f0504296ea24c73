//! Renders staff pages: the document around the app, and its content security policy.

use std::sync::Arc;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::HeaderValue;
use axum::http::header::CONTENT_SECURITY_POLICY;
use axum::response::Response;
use leptos::nonce::Nonce;
use leptos::prelude::*;
use leptos_meta::MetaTags;
use staffroom_domain::app::AppState;
use staffroom_domain::auth::RequestInfo;
use staffroom_model::Theme;
use staffroom_platform::audit::Entry;
use staffroom_platform::config::ClerkConfig;

use super::gate::{admit_reader, refuse};
use super::{assets, leptos_options};
use crate::ui;

/// A script that is inlined, as it must run when the other scripts are refused.
const RELOAD_FOR_ASSET: &str = include_str!("../../public/reload-for-asset.js");

pub async fn render(
    State(app): State<Arc<AppState>>,
    Extension(info): Extension<Arc<RequestInfo>>,
    request: Request,
) -> Response {
    let method = request.method().clone();
    let staff = match admit_reader(&app, &info, &method).await {
        Ok(staff) => staff,
        Err(denial) => return refuse(&info, denial),
    };
    let failure = || Entry::request_error(&info.path);
    let layout = match staff.layout().await {
        Ok(layout) => layout,
        Err(error) => return refuse(&info, staff.context().failed(failure(), error).await),
    };
    let nonce = Nonce::new();
    let theme = layout.preferences.theme;
    let policy = policy(&app.config.clerk, &nonce);
    let context = (app.clone(), info.clone());
    let page_nonce = nonce.clone();
    let provide = move || {
        provide_context(context.clone());
        provide_context(layout.clone());
        provide_context(page_nonce.clone());
    };
    let view = move || document(&app.config.clerk, &nonce, theme);
    let mut response = leptos_axum::render_app_async_with_context(provide, view)(request).await;
    if let Ok(policy) = HeaderValue::try_from(policy) {
        response
            .headers_mut()
            .insert(CONTENT_SECURITY_POLICY, policy);
    }
    response
}

/// The content security policy: what Clerk documents for clerk-js, and nothing else from outside.
fn policy(clerk: &ClerkConfig, nonce: &Nonce) -> String {
    const BOT_CHECKS: &str = "https://challenges.cloudflare.com https://*.protect.clerk.com";
    // Without the slash, a source with a path would allow that one address only.
    let has_path = clerk.frontend_url.matches('/').count() > 2;
    let frontend = format!("{}{}", clerk.frontend_url, if has_path { "/" } else { "" });
    let reload = match leptos_options() {
        Some(options) if std::env::var_os("LEPTOS_WATCH").is_some() => {
            format!(" ws://*:{}", options.reload_port)
        }
        _ => String::new(),
    };
    format!(
        "default-src 'none'; script-src 'nonce-{nonce}' 'wasm-unsafe-eval' {frontend} {BOT_CHECKS}; \
         connect-src 'self' {frontend} https://*.protect.clerk.com:*{reload}; \
         style-src 'self' 'unsafe-inline'; img-src 'self' https://img.clerk.com; \
         worker-src 'self' blob:; frame-src {BOT_CHECKS}; form-action 'self' {frontend}; \
         base-uri 'none'; frame-ancestors 'none'"
    )
}

fn document(clerk: &ClerkConfig, nonce: &Nonce, theme: Theme) -> AnyView {
    let nonce = nonce.to_string();
    let hydrate = format!(
        "const wasm = {:?}; import({:?})\
         .then((app) => app.default({{ module_or_path: wasm }}).then(() => app))\
         .then((app) => app.hydrate(), (error) => reloadForAsset(wasm, error));",
        assets::url("staffroom.wasm"),
        assets::url("staffroom.js"),
    );
    let clerk_js = format!(
        "{}/npm/@clerk/clerk-js@6/dist/clerk.browser.js",
        clerk.frontend_url
    );
    view! {
        <!DOCTYPE html>
        <html lang="en" data-theme=theme.name()>
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <script nonce=nonce.clone() inner_html=RELOAD_FOR_ASSET></script>
                <link rel="icon" href=assets::url("icon.svg") />
                <link rel="stylesheet" id="leptos" href=assets::url("staffroom.css") />
                <script nonce=nonce.clone() src=assets::url("zone.js")></script>
                <script nonce=nonce.clone() src=assets::url("staff.js") defer></script>
                <script nonce=nonce.clone() type="module">{hydrate}</script>
                <script
                    nonce=nonce
                    src=clerk_js
                    defer
                    crossorigin="anonymous"
                    data-clerk-publishable-key=clerk.publishable_key.clone()
                    data-clerk-proxy-url=clerk.proxy_url().map(str::to_owned)
                ></script>
                {leptos_options().map(|options| view! { <AutoReload options=options.clone() /> })}
                <MetaTags />
            </head>
            <body>
                <ui::App />
            </body>
        </html>
    }
    .into_any()
}
