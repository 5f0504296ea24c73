//! The page's title in the browser's tab and, on the server, ahead of the page in the HTML.

use leptos::prelude::*;
use leptos_meta::Title;

#[component]
pub fn DocumentTitle(title: Memo<String>) -> impl IntoView {
    let text = move || {
        let text = format!("{} · Staffroom", title.try_get().unwrap_or_default());
        // leptos_meta writes the title into the server's HTML as it is.
        #[cfg(feature = "ssr")]
        let text = html_escape::encode_text(&text).into_owned();
        text
    };
    view! { <Title text /> }
}

/// The header followed by the page. The server draws the page first, because the breadcrumb
/// shows the name that a page gives itself once its read is answered.
#[cfg(feature = "ssr")]
pub fn header_and_page(
    header: impl FnOnce() -> AnyView + Send + 'static,
    page: AnyView,
) -> AnyView {
    use futures::StreamExt;
    use leptos::tachys::html::InertElement;
    use leptos::tachys::reactive_graph::OwnedView;

    Suspend::new(async move {
        let page: String = page.to_html_stream_in_order().collect().await;
        OwnedView::new((header(), InertElement::new(page)))
    })
    .into_any()
}

#[cfg(not(feature = "ssr"))]
pub fn header_and_page(header: impl FnOnce() -> AnyView, page: AnyView) -> AnyView {
    (header(), page).into_any()
}
