//! `staffroom audit erase`.

use crate::support::*;

async fn erase(site: &Site, more: &[&str]) {
    let run = site
        .run(&[&["audit", "erase", "--user"], more].concat())
        .await;
    assert!(run.success, "{}", run.text);
}

#[tokio::test]
async fn a_person_leaves_the_log_and_the_chain_stands() {
    let site = Site::start().await;
    let ada = site.ada();
    let fields =
        json!({"email": "zebulon@mail.test", "first_name": "Zebulon", "last_name": "Quixley"});
    let id = site.add_user(fields).await;
    site.signed_in(&id).get("/staff").await;
    for search in [
        "zebulon@mail.test",
        "Quixl",
        "Zebulon <ZEBULON@mail.test>",
        "old-zebulon@past.test",
        "mail.test",
        "cleo",
    ] {
        ada.find(&[("q", search)]).await;
    }
    ada.ok("add_note", &[("user_id", &id), ("text", "Zebulon phoned")])
        .await;
    ada.ok(
        "ban_user",
        &[("user_id", DAN), ("reason", "Harassed Zebulon Quixley")],
    )
    .await;
    ada.ok("unban_user", &[("user_id", DAN), ("reason", "Apologised")])
        .await;
    ada.ok(
        "save_view",
        &[("name", "Watch"), ("query", "q=zebulon%40mail.test")],
    )
    .await;
    ada.ok(
        "ban_user",
        &[
            ("user_id", CLEO),
            ("reason", "Is zebulon@mail.test"),
            ("until", "7d"),
        ],
    )
    .await;
    ada.ok(
        "preview_bulk",
        &[
            ("action", "ban"),
            ("list", "dan@example.com\nAsk zebulon@mail.test"),
        ],
    )
    .await;
    assert_eq!(ada.act("delete_user", &id).await, "200");
    let found = async |text| {
        ada.ok("list_audit_log", &[("q", text), ("reads", "hide")])
            .await["rows"]
            .take()
    };
    assert_ne!(found("quixley").await, json!([]));

    erase(&site, &[&id, "--also", "old-zebulon@past.test"]).await;
    let entries = site.entries().await;
    let stored = site.database.contents(&site.app.db).await.to_lowercase();
    for trace in ["zebulon", "quixl"] {
        assert!(
            !json!(entries).to_string().to_lowercase().contains(trace),
            "{trace} in the log"
        );
        assert!(!stored.contains(trace), "{trace} in the database");
    }
    let searches = column(&entries, "/details/q");
    assert!(
        ["mail.test", "cleo"]
            .iter()
            .all(|kept| searches.contains(&(*kept).to_owned()))
    );
    assert!(column(&entries, "/reason").contains(&"Apologised".to_owned()));
    let erasure = &site.entries_of("erase_details").await[0];
    assert_eq!(
        [&erasure["actor_id"], &erasure["target_id"]],
        ["operator", &id]
    );
    assert_eq!(found("quixley").await, json!([]));
    assert_eq!(ada.get("/staff/audit-logs").await.status, 200);
    let verified = site.run(&["audit", "verify"]).await;
    assert!(verified.success, "{}", verified.text);
}

#[tokio::test]
async fn details_that_vanish_without_an_erasure_fail_verification() {
    let site = Site::start().await;
    site.ada().act("ban_user", CLEO).await;
    site.ada().act("ban_user", DAN).await;
    erase(&site, &[CLEO]).await;
    let delete = "DELETE FROM audit_details WHERE seq = 3";
    assert!(run_sql(&site.app.db, delete).await.is_err());
    site.sql("INSERT INTO audit_erasures VALUES (3)").await;
    site.sql(delete).await;
    let verified = site.run(&["audit", "verify"]).await;
    assert!(
        verified.text.contains("entry 3: its details are missing"),
        "{}",
        verified.text
    );
    site.run(&["audit", "erase", "--user", DAN]).await;
    let verified = site.run(&["audit", "verify"]).await;
    assert!(
        verified.text.contains("entry 3"),
        "an erasure afterwards must not cover it up"
    );
}

#[tokio::test]
async fn it_takes_only_an_id() {
    let site = Site::start().await;
    let run = site
        .run(&["audit", "erase", "--user", "dan@example.com"])
        .await;
    assert!(!run.success && run.text.contains("user id"), "{}", run.text);
    assert!(site.entries().await.is_empty());
}

#[tokio::test]
async fn a_chosen_name_does_not_take_other_peoples_entries_unseen() {
    let site = Site::start().await;
    let fields = json!({"username": "spam", "first_name": "Card", "last_name": "Fraud"});
    let id = site.add_user(fields).await;
    for (user, reason) in [(DAN, "Sends spam"), (CLEO, "Card fraud")] {
        site.ada()
            .ok("ban_user", &[("user_id", user), ("reason", reason)])
            .await;
    }
    let before = site.entries().await;
    let run = site
        .run(&["audit", "erase", "--user", &id, "--dry-run"])
        .await;
    assert!(
        run.text.contains("about other users: [3, 4]"),
        "{}",
        run.text
    );
    assert_eq!(site.entries().await, before);
}

#[tokio::test]
async fn it_says_when_it_cannot_know_the_searches() {
    let site = Site::start().await;
    for (user, is_warned) in [("user_gone", true), (DAN, false)] {
        let run = site.run(&["audit", "erase", "--user", user]).await;
        assert_eq!(run.text.contains("--also"), is_warned, "{}", run.text);
    }
}

#[tokio::test]
async fn an_open_request_that_names_them_has_to_close_first() {
    let site = Site::with_setting("STAFFROOM_TWO_PERSON", "export").await;
    let export = [
        ("list", "users"),
        ("query", "q=dan%40example.com"),
        ("reason", "A test"),
    ];
    let id = site.ada().ok("request_export", &export).await["request"].to_string();
    let run = site.run(&["audit", "erase", "--user", DAN]).await;
    assert!(!run.success && run.text.contains("is open"), "{}", run.text);

    site.ada().ok("withdraw_request", &[("id", &id)]).await;
    erase(&site, &[DAN]).await;
    assert_eq!(site.count("requests").await, 0);
    let log = json!(site.entries().await).to_string();
    assert!(!log.contains("example.com"), "{log}");
}

#[tokio::test]
async fn it_does_not_erase_the_evidence_of_tampering() {
    let site = Site::start().await;
    site.ada().act("ban_user", CLEO).await;
    assert!(site.run(&["audit", "checkpoint"]).await.success);
    site.database.drop_audit_triggers(&site.app.db).await;
    site.sql("UPDATE audit_details SET reason = 'dan@example.com' WHERE seq = 1")
        .await;
    let run = site.run(&["audit", "erase", "--user", DAN]).await;
    assert!(!run.success && run.text.contains("entry 1"), "{}", run.text);
}

#[tokio::test]
async fn what_a_staff_member_did_to_others_stays() {
    let site = Site::with_setting("STAFFROOM_TWO_PERSON", "delete").await;
    let (ben, reason) = (site.signed_in(BEN), ("reason", "A test"));
    ben.ok("ban_user", &[("user_id", DAN), ("until", "7d"), reason])
        .await;
    run_out(&site.app.db, "lift_ban").await;
    site.successes("unban_user", 1).await;
    assert_eq!(ben.act("delete_user", DAN).await, "200");
    let run = site.run(&["audit", "erase", "--user", BEN]).await;
    assert!(
        run.success && run.text.contains("of 0 entries"),
        "{}",
        run.text
    );
}
