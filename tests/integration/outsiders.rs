//! Every registered page, function and asset, called by every kind of outsider.

use staffroom::clock::now_ms;
use staffroom::http;

use crate::support::*;

const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

fn outsiders(site: &Site) -> Vec<(&'static str, Caller)> {
    let clerk = &site.clerk;
    let user = |fields: Value, more: Value| {
        let id = clerk.create_user(fields);
        let caller = site.signed_in(&id);
        clerk.update_user(&id, more);
        caller
    };
    let holder = |email| user(flagged(email), json!({}));
    let ada_with = |claims| site.bearing(clerk.token_with(ADA, claims, json!({})));
    let now = now_ms() / 1000;
    let mut unverified = flagged("new@do.dev");
    unverified["verified"] = false.into();
    vec![
        ("signed out", site.stranger()),
        ("customer", site.signed_in(DAN)),
        ("no flag", site.signed_in(CLEO)),
        ("wrong domain", holder("eve@example.com")),
        ("look-alike domain", holder("eve@notdo.dev")),
        ("unverified", user(unverified, json!({}))),
        (
            "banned",
            user(flagged("banned@do.dev"), json!({"banned": true})),
        ),
        (
            "impersonated",
            ada_with(json!({"act": {"sub": DAN}, "exp": now + 900})),
        ),
        (
            "expired",
            ada_with(json!({"exp": now - 30, "iat": now - 90, "nbf": now - 100})),
        ),
        ("wrongly signed", site.bearing(clerk.forged_token(ADA))),
    ]
}

async fn assert_nothing_shows(site: &Site) {
    let functions = site.functions().await;
    let prepared = site.entries().await.len();
    let outsiders = outsiders(site);
    let before = site.clerk.users();
    let mut paths = [surface::pages(), surface::downloads(), surface::assets()].concat();
    paths.extend(
        [
            "/staff/",
            "/staff/live",
            "/staff/nope",
            "/staff/api/nope",
            "/staff/pkg/nope",
        ]
        .map(String::from),
    );
    for (kind, outsider) in outsiders {
        for method in METHODS {
            let nothing = Reply::to(outsider.request(method, "/no/such/path")).await;
            assert_eq!(nothing.status, 404);
            let function_paths = functions
                .iter()
                .map(|function| format!("/staff/api/{}", function.name));
            for path in paths.iter().cloned().chain(function_paths) {
                assert_eq!(
                    Reply::to(outsider.request(method, &path)).await,
                    nothing,
                    "{kind}: {method} {path}"
                );
            }
        }
        let nothing = Reply::to(outsider.form("/no/such/path", &[])).await;
        for Function {
            name, arguments, ..
        } in &functions
        {
            assert_eq!(
                outsider.call(name, arguments).await,
                nothing,
                "{kind}: {name}"
            );
        }
    }
    assert_eq!(site.clerk.users(), before);
    assert!(
        site.entries().await[prepared..]
            .iter()
            .all(|entry| entry["action"] == "access_denied")
    );
    // The same arguments work for staff, so it was not bad input that was refused.
    for Function {
        name, arguments, ..
    } in &functions
    {
        site.ada().ok(name, arguments).await;
    }
}

#[tokio::test]
async fn every_path_is_the_same_as_one_that_does_not_exist() {
    assert_nothing_shows(&Site::with(surface::setup()).await).await;
}

#[tokio::test]
async fn layers_two_and_three_hold_without_the_gate() {
    let router = |app: &_| http::with_edge(app, http::routes(app));
    assert_nothing_shows(
        &Site::with(Setup {
            router,
            ..surface::setup()
        })
        .await,
    )
    .await;
}

#[tokio::test]
async fn every_function_and_page_leaves_an_entry() {
    let site = Site::with(surface::setup()).await;
    let functions = site.functions().await;
    let ada = site.ada();
    let assert_recorded = async |what: &str, reply: Reply| {
        assert_eq!(reply.status, 200, "{what}");
        let is_its_own = |entry: &Value| {
            entry["request_id"] == reply.header("x-request-id")
                && entry["outcome"] == "success"
                && entry["actor_id"] == ADA
        };
        assert!(
            site.entries().await.iter().any(is_its_own),
            "{what} left no entry"
        );
    };
    for page in surface::pages() {
        assert_recorded(&page, ada.get(&page).await).await;
    }
    for Function {
        name, arguments, ..
    } in functions
    {
        assert_recorded(name, ada.call(name, &arguments).await).await;
    }
}

#[tokio::test]
async fn the_handshake_treats_all_paths_alike() {
    let site = Site::start().await;
    let navigate = async |path: &str| {
        let request = site
            .stranger()
            .request("GET", path)
            .header("cookie", "__client_uat=1")
            .header("accept", "text/html");
        let mut reply = Reply::to(request).await;
        let location = reply.headers.remove("location").unwrap();
        (
            location
                .to_str()
                .unwrap()
                .replace(&path.replace('/', "%2F"), "PATH"),
            reply,
        )
    };
    let (location, reply) = navigate("/staff/users").await;
    assert_eq!(reply.status, 307);
    assert_eq!((location, reply), navigate("/other/thing").await);
}

#[tokio::test]
async fn signing_in_returns_to_the_page_asked_for_and_never_elsewhere() {
    let site = Site::start().await;
    let own_page = format!("{}/staff/users?q=a", site.url);
    let home = format!("{}/", site.url);
    for (referrer, way_back) in [
        (own_page.as_str(), &own_page),
        ("https://elsewhere.example/", &home),
    ] {
        let reply = Reply::to(
            site.stranger()
                .request("GET", "/sign-in")
                .header("referer", referrer),
        )
        .await;
        let portal = url::Url::parse(reply.header("location")).unwrap();
        assert_eq!(&portal.query_pairs().next().unwrap().1, way_back);
    }
    assert_eq!(site.ada().get("/").await.header("location"), "/staff");
}
