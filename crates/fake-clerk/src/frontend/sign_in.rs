//! Signs a visitor in as the person whom they pick.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse, Redirect, Response};

use super::cookies::{self, CLIENT, CLIENT_UAT, DEV_BROWSER, SESSION};
use super::sign_in_page::render;
use super::{browsers, redirect_url};
use crate::FakeClerk;
use crate::error::ApiError;
use crate::params::Params;

pub async fn page(
    State(clerk): State<FakeClerk>,
    params: Params,
) -> Result<Html<String>, ApiError> {
    redirect_url(&params)?;
    Ok(render(&clerk, ""))
}

/// Signs the browser in as any user's id, not just those on the page. The form posts to the page's
/// own URL, so the query still says where to return.
pub async fn submit(
    State(clerk): State<FakeClerk>,
    params: Params,
    headers: HeaderMap,
    form: String,
) -> Result<Response, ApiError> {
    let mut destination = redirect_url(&params)?;
    let browser = browsers::credential(&clerk, &params, &headers);
    let form = Params::parse(&form);
    let Ok(sign_in) = clerk.sign_in(&browser, form.get("user_id").unwrap_or_default()) else {
        let notice =
            r#"<p class="notice" role="alert">That account is banned, locked or deleted.</p>"#;
        return Ok((StatusCode::FORBIDDEN, render(&clerk, notice)).into_response());
    };
    let mut set = vec![cookies::set_http_only(CLIENT, &browser)];
    if clerk.is_production() {
        let key = clerk.publishable_key();
        let changed_at = sign_in.at.to_string();
        set.extend(
            cookies::both_names(CLIENT_UAT, &key).map(|name| cookies::set(&name, &changed_at)),
        );
        // A token from the same second would otherwise still pass for the previous person.
        set.extend(cookies::both_names(SESSION, &key).map(|name| cookies::clear(&name)));
    } else {
        destination
            .query_pairs_mut()
            .append_pair(DEV_BROWSER, &browser);
    }
    Ok((cookies::headers(set), Redirect::to(destination.as_str())).into_response())
}
