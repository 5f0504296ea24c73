//! The redirect by which a server learns a browser's session.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Redirect};
use serde_json::json;

use super::cookies::{self, CLIENT, CLIENT_UAT, DEV_BROWSER, HANDSHAKE, HANDSHAKE_NONCE, SESSION};
use super::{browsers, redirect_url};
use crate::FakeClerk;
use crate::error::{ApiError, Reply};
use crate::params::Params;
use crate::records::new_id;

const NONCES_KEPT: usize = 1000;

pub async fn handshake(
    State(clerk): State<FakeClerk>,
    params: Params,
    headers: HeaderMap,
) -> Result<impl IntoResponse, ApiError> {
    let mut destination = redirect_url(&params)?;
    let browser = browsers::credential(&clerk, &params, &headers);
    let origin = destination.origin().ascii_serialization();
    let suffixed = params.get("suffixed_cookies") == Some("true");
    let directives = directives(&clerk, &browser, &origin, suffixed);

    let (name, value) =
        if params.get("format") == Some("nonce") && !clerk.quirks().handshake_as_token {
            (HANDSHAKE_NONCE, keep_under_nonce(&clerk, directives))
        } else {
            (HANDSHAKE, clerk.handshake_token(&directives))
        };
    let mut own_cookies = vec![cookies::set_http_only(CLIENT, &browser)];
    if clerk.is_production() {
        own_cookies.push(cookies::set_briefly(name, &value));
    } else {
        destination.query_pairs_mut().append_pair(name, &value);
    }
    let no_store = [(header::CACHE_CONTROL, "no-store")];
    Ok((
        no_store,
        cookies::headers(own_cookies),
        Redirect::temporary(destination.as_str()),
    ))
}

/// The Backend API call that redeems a nonce.
pub async fn handshake_payload(State(clerk): State<FakeClerk>, params: Params) -> Reply {
    let is_reusable = clerk.quirks().nonce_is_reusable;
    let nonces = &mut clerk.0.browsers.lock().nonces;
    let index = nonces
        .iter()
        .position(|(nonce, _)| Some(nonce.as_str()) == params.get("nonce"));
    let found = index.and_then(|index| {
        if is_reusable {
            nonces.get(index).cloned()
        } else {
            nonces.remove(index)
        }
    });
    let (_, directives) = found.ok_or_else(ApiError::not_found)?;
    Ok(Json(json!({"directives": directives})))
}

/// The `Set-Cookie` values that the application passes on to the browser.
fn directives(clerk: &FakeClerk, browser: &str, origin: &str, suffixed: bool) -> Vec<String> {
    let sign_in = clerk.current_sign_in(browser);
    // A sign-out covers both the plain and the suffixed cookies, or stale ones would be read next.
    let sets = if suffixed || sign_in.is_none() { 2 } else { 1 };
    let key = clerk.publishable_key();
    let names = |name| cookies::both_names(name, &key).into_iter().take(sets);

    let mut directives = vec![cookies::clear(HANDSHAKE), cookies::clear(HANDSHAKE_NONCE)];
    let changed_at = sign_in.as_ref().map_or(0, |sign_in| sign_in.at).to_string();
    directives.extend(names(CLIENT_UAT).map(|name| cookies::set(&name, &changed_at)));
    if !clerk.is_production() {
        directives.extend(names(DEV_BROWSER).map(|name| cookies::set(&name, browser)));
    }
    match sign_in {
        Some(sign_in) => {
            let token = clerk.browser_token(&sign_in.user_id, &sign_in.session_id, Some(origin));
            directives.extend(names(SESSION).map(|name| cookies::set(&name, &token)));
        }
        None => directives.extend(names(SESSION).map(|name| cookies::clear(&name))),
    }
    directives
}

fn keep_under_nonce(clerk: &FakeClerk, directives: Vec<String>) -> String {
    let nonce = new_id("nonce");
    let nonces = &mut clerk.0.browsers.lock().nonces;
    if nonces.len() == NONCES_KEPT {
        nonces.pop_front();
    }
    nonces.push_back((nonce.clone(), directives));
    nonce
}
