//! Notes, tags, custom data, preferences and the timeline.

use crate::support::*;

const HOSTILE: &str =
    "</script><img src=x onerror=alert(1)> '\"; DROP TABLE notes; -- ? $1 \u{202e}שלום 🎉";

#[tokio::test]
async fn text_is_kept_exactly_and_stays_text() {
    let site = Site::start().await;
    let id = site
        .add_user(json!({"first_name": HOSTILE, "last_name": "N\0UL", "email": "h@example.com"}))
        .await;
    let ada = site.ada();
    ada.ok("add_note", &[("user_id", &id), ("text", HOSTILE)])
        .await;
    ada.ok("add_tag", &[("user_id", &id), ("tag", "<img src=x>")])
        .await;
    ada.ok("ban_user", &[("user_id", &id), ("reason", HOSTILE)])
        .await;
    let note = &ada.ok("get_user", &[("user_id", &id)]).await["notes"][0];
    assert_eq!(
        [&note["text"], &note["author_email"]],
        [HOSTILE, "ada@do.dev"]
    );
    assert_eq!(site.entries_of("ban_user").await[1]["reason"], HOSTILE);
    for page in [
        "/staff".to_owned(),
        "/staff/users".into(),
        "/staff/audit-logs".into(),
        format!("/staff/users/{id}"),
    ] {
        let html = ada.get(&page).await.body;
        assert!(
            html.contains("&lt;img src=x") && !html.contains("<img src=x"),
            "{page}"
        );
    }
    assert!(matches!(
        staffroom::audit::verify(&site.app.db).await.unwrap(),
        staffroom::audit::Verdict::Intact { .. }
    ));
}

#[tokio::test]
async fn tags_are_normalised_limited_suggested_and_filter_the_list() {
    let site = Site::start().await;
    let ada = site.ada();
    let tag = async |name: &str, user_id: &str, tag: &str| {
        ada.call(name, &[("user_id", user_id), ("tag", tag)])
            .await
            .verdict()
    };
    assert_eq!(tag("add_tag", DAN, "  Big   Spender ").await, "200");
    assert_eq!(tag("add_tag", DAN, "big spender").await, "409 NO_CHANGE");
    assert_eq!(tag("add_tag", "user_unknown", "x").await, "404 NOT_FOUND");
    assert_eq!(
        tag("add_tag", DAN, &"x".repeat(51)).await,
        "400 INVALID_INPUT"
    );
    assert_eq!(ada.find(&[("tag", "Big Spender")]).await, [DAN]);
    assert_eq!(
        ada.ok("get_user", &[("user_id", CLEO)]).await["known_tags"],
        json!(["big spender"])
    );
    assert_eq!(tag("remove_tag", DAN, "big spender").await, "200");
    assert!(ada.find(&[("tag", "big spender")]).await.is_empty());
    let timeline = ada.ok("get_timeline", &[("user_id", DAN)]).await;
    assert_eq!(timeline["rows"][0]["summary"], "Removed a tag: big spender");
    for n in 0..50 {
        assert_eq!(tag("add_tag", DAN, &n.to_string()).await, "200");
    }
    assert_eq!(tag("add_tag", DAN, "one more").await, "400 INVALID_INPUT");
    assert_eq!(site.count("tags").await, 50);
}

#[tokio::test]
async fn custom_data_stays_here_and_is_not_overwritten_blindly() {
    let site = Site::start().await;
    let save = async |base, json| {
        site.ada()
            .call(
                "update_custom_data",
                &[("user_id", DAN), ("base", base), ("json", json)],
            )
            .await
            .verdict()
    };
    assert_eq!(save("{}", r#"{"ticket": "T-77"}"#).await, "200");
    assert_eq!(save("{}", r#"{"ticket": "T-88"}"#).await, "409 CONFLICT");
    let detail = site.ada().ok("get_user", &[("user_id", DAN)]).await;
    assert_eq!(detail["custom_data"], "{\n  \"ticket\": \"T-77\"\n}");
    assert!(!site.at_clerk(DAN).to_string().contains("T-77"));
}

#[tokio::test]
async fn preferences_are_personal_and_checked() {
    let site = Site::with_users(60).await;
    let save = async |zone, size| {
        site.ada()
            .call(
                "update_preferences",
                &[("theme", "dark"), ("time_zone", zone), ("page_size", size)],
            )
            .await
            .status
    };
    assert_eq!(
        [
            save("Mars/Base", "25").await,
            save("", "100000").await,
            save("Asia/Tokyo", "25").await
        ],
        [400, 400, 200]
    );
    for (caller, size, zone) in [(site.ada(), 25, "JST"), (site.signed_in(BEN), 50, "UTC")] {
        let rows = caller.ok("list_users", NO_ARGUMENTS).await["page"]["rows"].take();
        assert_eq!(rows.as_array().unwrap().len(), size);
        assert!(
            rows[0]["created"]["exact"]
                .as_str()
                .unwrap()
                .ends_with(zone)
        );
    }
    assert!(
        site.ada()
            .get("/staff")
            .await
            .body
            .contains(r#"data-theme="dark""#)
    );
}

#[tokio::test]
async fn the_timeline_merges_changes_actions_and_views_across_pages() {
    let site = Site::start().await;
    let (ada, dan) = (site.ada(), [("user_id", DAN)]);
    site.announced(|clerk| {
        clerk.update_user(DAN, json!({"first_name": "Daniel", "username": "daniel"}))
    })
    .await;
    for _ in 0..3 {
        site.signed_in(BEN).ok("get_user", &dan).await;
    }
    ada.act("ban_user", DAN).await;
    let rows = ada.ok("get_timeline", &dan).await["rows"].take();
    let rows = rows.as_array().unwrap();
    assert_eq!(
        column(rows, "/summary"),
        [
            "Banned",
            "Viewed user",
            "Changed name, username",
            "Signed up"
        ]
    );
    assert_eq!(column(rows, "/actor"), ["ada@do.dev", "ben@do.dev", "", ""]);

    for _ in 0..50 {
        ada.ok("add_note", &[("user_id", DAN), ("text", "More")])
            .await;
    }
    let first = ada.ok("get_timeline", &dan).await;
    let second = ada
        .ok(
            "get_timeline",
            &[dan[0], ("after", first["next"].as_str().unwrap())],
        )
        .await;
    assert_eq!(
        (second["rows"].as_array().unwrap(), &second["next"]),
        (rows, &Value::Null)
    );
}
