//! Why a user cannot sign in, their attempts, their related accounts and their subscription.

use crate::support::*;

const DANS: &[(&str, &str)] = &[("user_id", DAN)];

#[tokio::test]
async fn the_page_gives_the_causes_in_order_and_asks_the_log_only_on_demand() {
    let site = Site::with_users(4).await;
    let id = site
        .add_user(json!({
            "email": "stuck@example.org", "verified": false, "banned": true, "locked": true,
            "lockout_expires_in_seconds": 600, "password_enabled": false, "two_factor_enabled": true,
            "external_accounts": [{"provider": "oauth_google", "email_address": "stuck@example.org", "provider_user_id": "1"}],
        }))
        .await;
    let page = site.ada().get(&format!("/staff/users/{id}")).await.body;
    let causes = [
        "They are banned",
        "They are locked until",
        "stuck@example.org is unverified",
        "no password, and sign in with Google.",
        "a second factor",
    ];
    let places = causes.map(|cause| page.find(cause).unwrap_or_else(|| panic!("{cause}")));
    assert!(places.is_sorted(), "{places:?}");
    assert_eq!(site.calls_to("/logs"), 0);
}

#[tokio::test]
async fn attempts_are_one_users_alone_and_are_never_stored() {
    let site = Site::with_users(4).await;
    for _ in 0..30 {
        site.clerk.fail_sign_in(DAN);
    }
    site.clerk.fail_sign_in(CLEO);
    for logs_start_empty in [false, true] {
        site.clerk.set_quirks(Quirks {
            logs_start_empty,
            ..Quirks::default()
        });
        let found = site.ada().ok("list_sign_ins", DANS).await["available"].take();
        let kinds = column(found["events"].as_array().unwrap(), "/kind");
        assert_eq!(kinds.len(), 25);
        assert_eq!(
            kinds[..2],
            ["sign_in.user_locked", "sign_in.password.failed"]
        );
        assert_eq!(
            (&found["has_more"], &found["events"][0]["ip"]),
            (&json!(true), &json!("198.51.100.23"))
        );
    }
    assert!(
        !site
            .database
            .contents(&site.app.db)
            .await
            .contains("198.51.100.23")
    );
    // To Clerk, a blank id means everyone.
    site.clerk.clear_calls();
    assert_eq!(
        site.ada()
            .call("list_sign_ins", &[("user_id", "")])
            .await
            .status
            / 100,
        4
    );
    assert_eq!(site.calls_to("/logs"), 0);
}

#[tokio::test]
async fn a_missing_log_is_explained_and_an_outage_is_not_taken_for_one() {
    let site = Site::with_users(4).await;
    let is_explained = async || {
        let page = site
            .ada()
            .get(&format!("/staff/users/{DAN}?attempts=1&wait=1"))
            .await;
        assert!(page.status == 200 && page.body.contains("Signing in"));
        page.body.contains("offers no log")
    };
    assert!(!is_explained().await);
    for quirks in [
        Quirks {
            logs_not_in_plan: true,
            ..Quirks::default()
        },
        Quirks {
            logs_unknown: true,
            ..Quirks::default()
        },
    ] {
        site.clerk.set_quirks(quirks);
        assert!(is_explained().await);
    }
    site.clerk.set_quirks(Quirks::default());
    for (effect, explained) in [(Effect::Html(404), true), (Effect::Status(503), false)] {
        site.clerk.clear_faults();
        site.clerk.add_fault(Fault::on("/logs", effect));
        assert_eq!(is_explained().await, explained);
    }
}

#[tokio::test]
async fn related_accounts_share_a_mailbox_or_a_whole_number() {
    let site = Site::with_users(4).await;
    let user = async |email: &str, phone: &str, verified: bool| {
        let phones =
            Vec::from_iter((!phone.is_empty()).then(|| identifier("idn_phone", phone, verified)));
        site.add_user(json!({"email": email, "phone_numbers": phones}))
            .await
    };
    let first = user("spam.mer@gmail.com", "+12025550111", true).await;
    let dotted = user("s.p.a.m.mer+2@googlemail.com", "", true).await;
    let by_phone = user("other@example.org", "+12025550111", false).await;
    user("spam.mer@example.org", "+120255501119", true).await;
    user("notspam.mer@gmail.com", "", true).await;

    let related = async |id: &str| {
        let found = site.ada().ok("list_related", &[("user_id", id)]).await["accounts"].take();
        let account = |one: &Value| {
            (
                one["user"]["person"]["id"].as_str().unwrap().to_owned(),
                one["is_proven"] == true,
            )
        };
        found
            .as_array()
            .unwrap()
            .iter()
            .map(account)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        related(&first).await,
        [(by_phone, false), (dotted.clone(), true)]
    );
    assert_eq!(related(&dotted).await, [(first, true)]);
    assert_eq!(related(DAN).await, []);
    assert_eq!(related(&site.add_user(json!({})).await).await, []);
}

#[tokio::test]
async fn a_subscription_is_shown_absent_or_explained() {
    let site = Site::with_users(4).await;
    let of = async |id: &str| {
        site.ada()
            .call("get_subscription", &[("payer_id", id)])
            .await
    };
    for (id, plan, amount) in [(DAN, "Pro", "$12.00 USD"), (BAKERY, "Team", "$49.00 USD")] {
        let found = of(id).await.json()["available"].take();
        assert_eq!(
            [
                &found["status"],
                &found["plans"][0]["name"],
                &found["next_payment"]["amount"]
            ],
            ["active", plan, amount]
        );
        assert_eq!(site.last_entry().await["target_id"], id);
    }
    assert_eq!(of(FULL_HOUSE).await.json(), json!({"available": null}));
    assert!(
        of("org_unknown")
            .await
            .body
            .contains("no such organisation")
    );
    site.clerk.set_quirks(Quirks {
        billing_disabled: true,
        ..Quirks::default()
    });
    assert!(
        of(DAN).await.json()["unavailable"]
            .as_str()
            .unwrap()
            .contains("switched off")
    );
}
