//! The sign-in page, where a visitor picks who to be.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse, Redirect, Response};
use html_escape::encode_safe;
use serde_json::Value;

use super::cookies::{self, CLIENT, CLIENT_UAT, DEV_BROWSER, SESSION};
use super::{browsers, redirect_url};
use crate::FakeClerk;
use crate::error::ApiError;
use crate::params::Params;
use crate::sample::FIXED_PEOPLE;
use crate::users::primary_email;

const TEMPLATE: &str = include_str!("../../assets/sign-in.html");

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

fn render(clerk: &FakeClerk, notice: &str) -> Html<String> {
    let buttons = FIXED_PEOPLE
        .iter()
        .filter_map(|person| Some(button(person.id, &clerk.user(person.id)?)));
    Html(
        TEMPLATE
            .replace("<!-- notice -->", notice)
            .replace("<!-- people -->", &buttons.collect::<String>()),
    )
}

fn button(id: &str, user: &Value) -> String {
    let names = ["first_name", "last_name"].map(|field| user[field].as_str().unwrap_or_default());
    let initials: String = names
        .iter()
        .filter_map(|name| name.chars().next())
        .collect();
    let email = primary_email(user).unwrap_or("no email");
    format!(
        r#"<button name="user_id" value="{id}" aria-labelledby="{id}-name" aria-describedby="{id}-about">
  <span class="avatar" aria-hidden="true">{initials}</span>
  <span><strong id="{id}-name">{name}</strong><small id="{id}-about">{email} · {standing}</small></span>
</button>"#,
        initials = encode_safe(&initials),
        name = encode_safe(&names.join(" ")),
        standing = standing(user, email),
        email = encode_safe(email),
    )
}

fn standing(user: &Value, email: &str) -> &'static str {
    let has_flag = user["private_metadata"]["staffDashboardAccess"] == true;
    match (email.ends_with("@do.dev"), has_flag) {
        _ if user["banned"] == true => "Banned: cannot sign in",
        _ if user["locked"] == true => "Locked: cannot sign in",
        (true, true) => "Staff: gets in",
        (true, false) => "Colleague without access: sees a 404",
        (false, _) => "Customer: sees a 404",
    }
}
