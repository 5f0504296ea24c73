//! The finer points of the admission rule.

use futures::future::join_all;
use staffroom::clock::now_ms;

use crate::support::*;

#[tokio::test]
async fn a_token_must_be_a_live_session_of_ours() {
    let site = Site::start().await;
    let now = now_ms() / 1000;
    let none = json!({});
    for (claims, header, admitted) in [
        (json!({"azp": site.url}), &none, true),
        (
            json!({"aud": "convex", "staffDashboardAccess": null}),
            &none,
            true,
        ),
        (json!({"nbf": now + 3, "iat": now + 3}), &none, true),
        (json!({"azp": "https://app.example.com"}), &none, false),
        (json!({"iss": "https://clerk.example.com"}), &none, false),
        (json!({"sid": null}), &none, false),
        (json!({"exp": null}), &none, false),
        (json!({"sts": "pending"}), &none, false),
        (json!({"nbf": now + 600}), &none, false),
        (json!({"staffDashboardAccess": false}), &none, false),
        (
            json!({"sub": CLEO, "staffDashboardAccess": true}),
            &none,
            false,
        ),
        (json!({"sub": "count"}), &none, false),
        (json!({}), &json!({"cat": "cl_B7d4PD222AAA"}), false),
        (json!({}), &json!({"alg": "HS256"}), false),
        (json!({}), &json!({"alg": "none"}), false),
        (json!({}), &json!({"kid": "other"}), false),
    ] {
        let caller = site.bearing(site.clerk.token_with(ADA, claims.clone(), header.clone()));
        assert_eq!(caller.is_admitted().await, admitted, "{claims} {header}");
    }
}

#[tokio::test]
async fn the_record_must_meet_the_whole_rule() {
    let site = Site::with(Setup {
        settings: vec![("STAFFROOM_STAFF_DOMAINS", "do.dev, Kilo.example")],
        ..Setup::default()
    })
    .await;
    let flag = |value| json!({"private_metadata": {"staffDashboardAccess": value}});
    let email = |address| json!({"email": address});
    for (change, admitted) in [
        (email("Eve@DO.dev"), true),
        (email("eve@kilo.example"), true),
        (email("eve@\u{212a}ilo.example"), false),
        (email("eve@sub.do.dev"), false),
        (email("eve@do.dev.example.com"), false),
        (email("eve@d\u{43e}.dev"), false),
        (email("eve@example.com@do.dev"), false),
        (json!({"primary_email_address_id": "idn_missing"}), false),
        (json!({"primary_email_address_id": null}), false),
        (flag(json!("true")), false),
        (flag(json!(1)), false),
        (
            json!({"private_metadata": null, "public_metadata": {"staffDashboardAccess": true}}),
            false,
        ),
        (json!({"locked": true}), false),
        (json!({"banned": null}), false),
        (json!({"banned": "no"}), false),
    ] {
        let id = site.clerk.create_user(flagged("eve@do.dev"));
        let caller = site.signed_in(&id);
        site.clerk.update_user(&id, change.clone());
        site.clerk.clear_calls();
        assert_eq!(caller.is_admitted().await, admitted, "{change}");
        assert!(site.calls_to(&id) > 0, "Clerk was asked about {change}");
    }
}

#[tokio::test]
async fn reads_share_an_answer_that_lapses_and_writes_always_ask() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    site.clerk.clear_calls();
    assert!(
        join_all((0..10).map(|_| ben.is_admitted()))
            .await
            .iter()
            .all(|admitted| *admitted)
    );
    assert!(ada.is_admitted().await);
    assert_eq!(site.calls_to(BEN), 1);

    for id in [ADA, BEN] {
        site.clerk.update_user(id, json!({"private_metadata": {}}));
    }
    assert_eq!(
        ada.call("add_note", &[("user_id", DAN), ("text", "Hi")])
            .await
            .status,
        404
    );
    tokio::time::sleep(std::time::Duration::from_secs(5)).await;
    assert!(!ben.is_admitted().await);
}

#[tokio::test]
async fn the_mirror_never_admits() {
    let site = Site::start().await;
    site.clerk.update_user(BEN, json!({"private_metadata": {}}));
    assert!(site.mirrored(BEN).await.unwrap().flagged);
    assert!(!site.signed_in(BEN).is_admitted().await);
}

#[tokio::test]
async fn without_clerk_staff_get_an_explanation_and_others_nothing() {
    let site = Site::start().await;
    site.clerk.add_fault(Fault::on("/v1/", Effect::Status(503)));
    let page = site.ada().get("/staff/users").await;
    assert!(
        page.status == 503
            && page.body.contains("access cannot be checked")
            && !page.body.contains("example.com")
    );
    assert_eq!(
        site.ada().act("ban_user", DAN).await,
        "503 CLERK_UNAVAILABLE"
    );
    assert_eq!(site.last_entry().await["code"], "CLERK_UNAVAILABLE");
    assert_eq!(
        site.signed_in(DAN).get("/staff/users").await,
        site.stranger().get("/nowhere").await
    );
    site.clerk.clear_faults();
    assert!(site.ada().is_admitted().await);
}

#[tokio::test]
async fn outsiders_cannot_spend_clerks_limit_or_starve_staff() {
    let site = Site::with_users(200).await;
    let customers: Vec<Caller> = column(&site.clerk.users(), "/id")
        .iter()
        .filter(|id| ![ADA, BEN].contains(&id.as_str()))
        .map(|id| site.signed_in(id))
        .collect();
    site.clerk.clear_calls();
    let started = std::time::Instant::now();
    assert!(
        join_all(customers.iter().map(Caller::is_admitted))
            .await
            .iter()
            .all(|admitted| !admitted)
    );
    let budget = 20 + 5 * (started.elapsed().as_secs() as usize + 1);
    assert!(site.calls_to("/v1/users/") <= budget);
    assert!(site.ada().is_admitted().await);
}

#[tokio::test]
async fn a_rotated_key_is_fetched_and_made_up_ones_are_not() {
    let site = Site::start().await;
    let old = site.ada();
    site.clerk.rotate_key();
    assert!(site.ada().is_admitted().await);
    assert!(!old.is_admitted().await);
    site.clerk.clear_calls();
    let started = std::time::Instant::now();
    for n in 0..30 {
        let token = site
            .clerk
            .token_with(ADA, json!({}), json!({"kid": format!("key{n}")}));
        assert!(!site.bearing(token).is_admitted().await);
    }
    assert!(site.calls_to("/jwks") as u64 <= 1 + started.elapsed().as_secs() / 2);
}

#[tokio::test]
async fn writes_come_only_by_post_from_our_own_origin() {
    let site = Site::with(Setup {
        settings: vec![("STAFFROOM_PUBLIC_URL", "https://admin.example.com")],
        ..Setup::default()
    })
    .await;
    let ban = |method, origin: Option<&str>| {
        let request = site
            .ada()
            .request(method, "/staff/api/ban_user")
            .form(&[("user_id", DAN), ("reason", "Spam")]);
        Reply::to(
            origin
                .into_iter()
                .fold(request, |request, origin| request.header("origin", origin)),
        )
    };
    for origin in [
        None,
        Some("null"),
        Some("https://app.example.com"),
        Some("http://admin.example.com"),
    ] {
        assert_eq!(ban("POST", origin).await.verdict(), "403 FOREIGN_ORIGIN");
        assert_eq!(site.last_entry().await["code"], "FOREIGN_ORIGIN");
    }
    assert_eq!(
        ban("GET", Some("https://admin.example.com")).await.status,
        404
    );
    assert_eq!(site.at_clerk(DAN)["banned"], false);
    assert_eq!(
        ban("POST", Some("https://admin.example.com")).await.status,
        200
    );
}

#[tokio::test]
async fn a_forwarded_address_counts_only_from_a_trusted_proxy() {
    for (trusted, logged) in [("", "127.0.0.1"), ("127.0.0.0/8", "198.51.100.7")] {
        let site = Site::with(Setup {
            settings: vec![("STAFFROOM_TRUSTED_PROXIES", trusted)],
            ..Setup::default()
        })
        .await;
        Reply::to(
            site.ada()
                .form("/staff/api/get_team", &[])
                .header("x-forwarded-for", "192.0.2.9, 198.51.100.7"),
        )
        .await;
        assert_eq!(site.last_entry().await["ip"], logged);
    }
}

#[tokio::test]
async fn staff_pages_have_a_fresh_nonce_and_are_neither_stored_nor_framed() {
    let site = Site::start().await;
    let nonce = |page: &Reply| {
        page.header("content-security-policy")
            .split("'nonce-")
            .nth(1)
            .unwrap()
            .split('\'')
            .next()
            .unwrap()
            .to_owned()
    };
    let (page, again) = (
        site.ada().get("/staff/users").await,
        site.ada().get("/staff/users").await,
    );
    assert_ne!(nonce(&page), nonce(&again));
    let scripts: Vec<&str> = page
        .body
        .split("<script")
        .skip(1)
        .map(|rest| rest.split('>').next().unwrap())
        .collect();
    assert!(
        scripts.len() > 3 && scripts.iter().all(|tag| tag.contains(&nonce(&page))),
        "{scripts:?}"
    );
    for reply in [page, site.ada().call("list_users", NO_ARGUMENTS).await] {
        assert_eq!(
            (
                reply.header("cache-control"),
                reply.header("x-frame-options")
            ),
            ("no-store", "DENY")
        );
        assert!(
            reply
                .header("content-security-policy")
                .contains("frame-ancestors 'none'")
        );
    }
}

#[tokio::test]
async fn cookies_are_secure_when_the_address_is_https() {
    let site = Site::with_setting("STAFFROOM_PUBLIC_URL", "https://staff.example.com").await;
    let request = site.stranger().request("GET", "/staff");
    let reply = Reply::to(
        request
            .header("accept", "text/html")
            .header("cookie", "__client_uat=1"),
    )
    .await;
    assert!(
        reply.header("set-cookie").ends_with("; Secure"),
        "{reply:?}"
    );
}
