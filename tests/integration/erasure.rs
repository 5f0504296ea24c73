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
    assert!(verified.text.contains("entry 3"), "an erasure afterwards must not cover it up");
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
