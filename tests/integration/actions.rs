//! Ban, unban, unlock, delete and the metadata editor.

use futures::future::join_all;

use crate::support::*;

#[tokio::test]
async fn a_ban_reaches_clerk_and_the_mirror_and_can_be_lifted() {
    let site = Site::start().await;
    for (name, banned) in [("ban_user", true), ("unban_user", false)] {
        assert_eq!(site.ada().act(name, DAN).await, "200");
        assert_eq!(site.at_clerk(DAN)["banned"], banned);
        assert_eq!(site.mirrored(DAN).await.unwrap().banned, banned);
        assert_eq!(site.ada().act(name, DAN).await, "409 NO_CHANGE");
    }
}

#[tokio::test]
async fn an_unlock_reaches_clerk_and_lets_a_staff_member_back_in_at_once() {
    let site = Site::start().await;
    site.announced(|clerk| clerk.update_user(BEN, json!({"locked": true})))
        .await;
    let ben = site.signed_in(BEN);
    assert!(!ben.is_admitted().await);

    assert_eq!(site.ada().act("unlock_user", BEN).await, "200");

    assert_eq!(site.at_clerk(BEN)["locked"], false);
    assert!(!site.mirrored(BEN).await.unwrap().locked && ben.is_admitted().await);
    let details = &site.successes("unlock_user", 1).await[0]["details"];
    assert_eq!(details["before"], json!({"locked": true}));
    assert_eq!(details["after"], json!({"locked": false}));
}

#[tokio::test]
async fn a_reason_is_required_on_the_server() {
    let site = Site::start().await;
    let before = site.clerk.users();
    let long = "x".repeat(2_001);
    for name in [
        "ban_user",
        "unban_user",
        "unlock_user",
        "delete_user",
        "grant_staff_access",
        "revoke_staff_access",
    ] {
        for reason in [
            None,
            Some(""),
            Some(" \n\u{200b}"),
            Some("a\0b"),
            Some(&long),
        ] {
            let mut arguments = vec![("user_id", CLEO), ("confirm", CLEO)];
            arguments.extend(reason.map(|reason| ("reason", reason)));
            assert_eq!(
                site.ada().call(name, &arguments).await.verdict(),
                "400 INVALID_INPUT"
            );
            let entry = site.last_entry().await;
            assert_eq!([&entry["action"], &entry["outcome"]], [name, "denied"]);
        }
    }
    assert_eq!(site.clerk.users(), before);
}

#[tokio::test]
async fn staff_are_revoked_before_a_ban_or_delete_whatever_the_mirror_says() {
    let site = Site::start().await;
    site.clerk.update_user(CLEO, flagged("cleo@do.dev"));
    for name in ["ban_user", "delete_user"] {
        assert_eq!(site.ada().act(name, CLEO).await, "403 TARGET_IS_STAFF");
    }
    let blocked = &site.ada().ok("get_user", &[("user_id", CLEO)]).await["blocked"];
    assert!(
        blocked["ban"].is_string() && blocked["delete"].is_string() && blocked["revoke"].is_null()
    );
    assert_eq!(site.ada().act("revoke_staff_access", CLEO).await, "200");
    assert_eq!(site.ada().act("ban_user", CLEO).await, "200");
}

#[tokio::test]
async fn simultaneous_bans_act_once() {
    let site = Site::start().await;
    let ada = site.ada();
    let verdicts = join_all((0..6).map(|_| ada.act("ban_user", DAN))).await;
    assert_eq!(
        verdicts.iter().filter(|verdict| *verdict == "200").count(),
        1,
        "{verdicts:?}"
    );
    assert_eq!(site.calls_to("/ban"), 1);
}

#[tokio::test]
async fn a_delete_needs_confirming_and_leaves_only_the_log() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok("add_note", &[("user_id", DAN), ("text", "Asked to leave")])
        .await;
    ada.ok("add_tag", &[("user_id", DAN), ("tag", "leaving")])
        .await;
    ada.ok(
        "update_custom_data",
        &[("user_id", DAN), ("base", "{}"), ("json", r#"{"a":1}"#)],
    )
    .await;
    let delete = async |confirm| {
        ada.call(
            "delete_user",
            &[("user_id", DAN), ("reason", "Asked"), ("confirm", confirm)],
        )
        .await
        .verdict()
    };
    for wrong in ["", "dan", "cleo@do.dev", CLEO] {
        assert_eq!(delete(wrong).await, "400 INVALID_INPUT");
    }
    assert!(site.clerk.user(DAN).is_some());

    assert_eq!(delete(" Dan@Example.com ").await, "200");
    assert!(site.clerk.user(DAN).is_none() && site.mirrored(DAN).await.is_none());
    for table in ["notes", "tags", "custom_data"] {
        assert_eq!(site.count(table).await, 0, "{table}");
    }
    let log = ada
        .ok(
            "list_audit_log",
            &[("target", "Dan@example.com"), ("outcome", "success")],
        )
        .await;
    assert_eq!(
        column(log["rows"].as_array().unwrap(), "/action"),
        ["delete_user", "update_custom_data", "add_tag", "add_note"]
    );
    assert!(
        log["rows"][0]["before"]
            .as_str()
            .unwrap()
            .contains("dan@example.com")
    );
}

async fn edit_public(site: &Site, base: &Value, json: &str) -> Reply {
    let base = base.to_string();
    site.ada()
        .call(
            "update_metadata",
            &[
                ("user_id", DAN),
                ("field", "public"),
                ("base", &base),
                ("json", json),
            ],
        )
        .await
}

#[tokio::test]
async fn a_metadata_edit_removes_keys_and_touches_nothing_else() {
    let site = Site::start().await;
    let base = json!({"plan": "pro", "seats": {"used": 1, "old": true}});
    site.clerk.update_user(
        DAN,
        json!({"public_metadata": base, "unsafe_metadata": {"kept": 1}}),
    );
    let before = site.at_clerk(DAN);
    let wanted = json!({"seats": {"used": 2}, "note": null, "staffDashboardAccess": true});
    assert_eq!(
        edit_public(&site, &base, &wanted.to_string()).await.status,
        200
    );
    let after = site.at_clerk(DAN);
    assert_eq!(after["public_metadata"], wanted);
    assert_eq!(
        [&after["unsafe_metadata"], &after["private_metadata"]],
        [&before["unsafe_metadata"], &before["private_metadata"]]
    );
    let details =
        json!({"before": {"public_metadata": base}, "after": {"public_metadata": wanted}});
    assert_eq!(site.last_entry().await["details"], details);

    let private = [
        ("user_id", DAN),
        ("field", "private"),
        ("base", "{}"),
        ("json", "{}"),
    ];
    assert_eq!(
        site.ada().call("update_metadata", &private).await.verdict(),
        "400 INVALID_INPUT"
    );
}

#[tokio::test]
async fn a_metadata_edit_that_is_late_or_bad_changes_nothing() {
    let site = Site::start().await;
    let current = json!({"plan": "team"});
    site.clerk
        .update_user(DAN, json!({"public_metadata": current}));
    assert_eq!(
        edit_public(&site, &json!({"plan": "pro"}), "{}")
            .await
            .verdict(),
        "409 CONFLICT"
    );
    assert_eq!(
        json!(site.mirrored(DAN).await.unwrap().public_metadata),
        current
    );
    let nested = |depth| format!("{}1{}", r#"{"a":"#.repeat(depth), "}".repeat(depth));
    for (json, verdict, message) in [
        (
            "{\n \"a\": }".to_owned(),
            "400 INVALID_INPUT",
            "line 2 column 7",
        ),
        ("[1]".to_owned(), "400 INVALID_INPUT", "must be an object"),
        (nested(21), "400 INVALID_INPUT", "20 levels"),
        (nested(20_000), "400 INVALID_INPUT", "20 levels"),
        (
            json!({"a": "é".repeat(4_100)}).to_string(),
            "413 TOO_LARGE",
            "8192 bytes",
        ),
    ] {
        let reply = edit_public(&site, &current, &json).await;
        assert!(
            reply.verdict() == verdict && reply.body.contains(message),
            "{}",
            reply.body
        );
    }
    assert_eq!(site.at_clerk(DAN)["public_metadata"], current);
}

#[tokio::test]
async fn the_detail_shows_the_mirror_at_once_and_then_catches_up() {
    let site = Site::start().await;
    site.clerk
        .update_user(DAN, json!({"first_name": "Daniel", "last_name": null}));
    site.clerk.add_fault(Fault::on(DAN, Effect::Delay(300)));
    let name = async || {
        site.ada().ok("get_user", &[("user_id", DAN)]).await["row"]["person"]["name"].clone()
    };
    assert_ne!(name().await, "Daniel");
    eventually("the refresh", async || name().await == "Daniel").await;

    let unseen = site
        .clerk
        .create_user(json!({"email": "unseen@example.com"}));
    assert_eq!(
        site.ada().ok("get_user", &[("user_id", &unseen)]).await["emails"][0]["value"],
        "unseen@example.com"
    );
}

#[tokio::test]
async fn sessions_and_organisations_load_in_each_form_and_fail_alone() {
    let site = Site::start().await;
    site.clerk.token(DAN);
    let dan = [("user_id", DAN)];
    for quirky in [false, true] {
        site.clerk.set_quirks(Quirks {
            sessions_as_bare_array: quirky,
            organizations_disabled: quirky,
            ..Quirks::default()
        });
        let sessions = site.ada().ok("list_sessions", &dan).await;
        let (mut shown, mut real) = (
            column(sessions.as_array().unwrap(), "/id"),
            column(&site.clerk.sessions(DAN), "/id"),
        );
        shown.sort();
        real.sort();
        assert!(!shown.is_empty() && shown == real);
        assert_eq!(
            site.ada().ok("list_memberships", &dan).await.is_null(),
            quirky
        );
    }
    site.clerk
        .add_fault(Fault::on("/sessions", Effect::Status(500)));
    assert_eq!(
        site.ada().call("list_sessions", &dan).await.verdict(),
        "503 CLERK_UNAVAILABLE"
    );
    assert_eq!(site.last_entry().await["outcome"], "failure");
    let page = site
        .ada()
        .get(&format!("/staff/users/{DAN}?tab=sessions"))
        .await;
    assert!(page.status == 200 && page.body.contains("dan@example.com"));
}

#[tokio::test]
async fn saving_metadata_alters_no_value_that_was_not_edited() {
    let site = Site::start().await;
    let shown = async || {
        site.ada().ok("get_user", &[("user_id", DAN)]).await["public_metadata"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let save = async |base: &str| {
        let json = base.replace("old", "new");
        site.ada()
            .call(
                "update_metadata",
                &[
                    ("user_id", DAN),
                    ("field", "public"),
                    ("base", base),
                    ("json", &json),
                ],
            )
            .await
            .verdict()
    };
    site.announced(|clerk| {
        clerk.update_user(
            DAN,
            json!({"public_metadata": {"lat": 94.958_862_831_581_03, "y": "old"}}),
        )
    })
    .await;
    assert_eq!(save(&shown().await).await, "200");
    assert_eq!(
        site.at_clerk(DAN)["public_metadata"].to_string(),
        r#"{"lat":94.95886283158103,"y":"new"}"#
    );

    let deep = (0..110).fold(json!(1), |inner, _| json!([inner]));
    site.announced(|clerk| {
        clerk.update_user(DAN, json!({"public_metadata": {"x": deep, "y": "old"}}))
    })
    .await;
    assert_eq!(save(&shown().await).await, "409 CONFLICT");
    assert_eq!(site.ada().act("ban_user", DAN).await, "200");
}
