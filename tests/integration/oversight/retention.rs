use staffroom::clock::now_ms;
use staffroom_domain::audit_log::erase_before;

use super::*;
use crate::support::process::Server;

async fn after_a_moment() -> i64 {
    tokio::time::sleep(std::time::Duration::from_millis(5)).await;
    now_ms()
}

#[tokio::test]
async fn old_details_leave_every_table_and_file_and_the_chain_still_verifies() {
    let site = site_with(&[("STAFFROOM_TWO_PERSON", "export")]).await;
    let (ada, old) = (site.ada(), ("reason", "oldsecret"));
    ada.ok("list_users", &[("q", "oldsecret")]).await;
    ada.ok("list_users", NO_ARGUMENTS).await;
    ada.ok("get_user", &[("user_id", DAN)]).await;
    ada.ok("request_export", &[("list", "users"), old]).await;
    ada.ok("withdraw_request", &[("id", "1")]).await;
    ada.ok(
        "preview_bulk",
        &[
            ("action", "tag"),
            ("tag", "x"),
            ("list", "dan@example.com\noldsecret@example.org"),
        ],
    )
    .await;
    ada.ok("start_bulk", &[("id", "1"), old]).await;
    site.successes("end_bulk", 1).await;
    ada.ok("ban_user", &[("user_id", DAN), old, ("until", "30d")])
        .await;
    ada.ok("list_audit_log", &[("q", "oldsecret")]).await;
    assert!(site.run(&["audit", "checkpoint"]).await.success);

    let cutoff = after_a_moment().await;
    ada.ok("reveal_user", &[("user_id", DAN), ("reason", "newsecret")])
        .await;

    for _ in 0..2 {
        erase_before(&site.app, cutoff).await.unwrap();
    }
    let log = json!(site.entries().await).to_string();
    assert!(!log.contains("oldsecret") && log.contains("newsecret"));
    assert_eq!(
        column(&site.entries_of("erase_details").await, "/actor_id"),
        ["system"]
    );
    let seen = ada.ok("list_seen", &[("user_id", DAN)]).await;
    let places = column(items(&seen["page"]["rows"]), "/place");
    assert_eq!(places, ["Revealed their details", "Viewed user"]);
    assert!(!seen["complete_after"].is_null());

    // This run meets the first one's own entry and checkpoint, whose details must stay.
    erase_before(&site.app, after_a_moment().await)
        .await
        .unwrap();

    let verified = site.run(&["audit", "verify"]).await;
    assert!(verified.success, "{}", verified.text);
    let contents = site.database.contents(&site.app.db).await;
    assert!(
        contents.contains("older_than")
            && !contents.contains("oldsecret")
            && !contents.contains("newsecret")
    );
}

#[tokio::test]
async fn it_leaves_the_evidence_of_tampering() {
    let site = Site::start().await;
    site.ada().act("ban_user", DAN).await;
    assert!(site.run(&["audit", "checkpoint"]).await.success);
    site.database.drop_audit_triggers(&site.app.db).await;
    site.sql("UPDATE audit_details SET reason = 'Altered' WHERE reason = 'A test'")
        .await;
    erase_before(&site.app, after_a_moment().await)
        .await
        .unwrap();
    assert!(!site.run(&["audit", "verify"]).await.success);
}

#[tokio::test]
async fn the_server_runs_it_by_itself_only_with_the_setting() {
    let (clerk, database) = (stand_in(12).await, Database::create().await);
    let db = staffroom::db::Db::open(&database.url).await.unwrap();
    // A sound first entry from long ago.
    let payload = staffroom_platform::audit::Payload {
        salt: "00".repeat(16),
        reason: Some("oldsecret".into()),
        details: "{}".into(),
    };
    let mut record = staffroom::audit::Record {
        seq: 1,
        time: 1_000,
        action: "add_note".into(),
        outcome: "success".into(),
        payload_hash: payload.digest(),
        prev_hash: "0".repeat(64),
        ..Default::default()
    };
    record.hash = record.digest();
    for insert in [
        format!(
            "INSERT INTO audit_log (seq, version, time, action, outcome, payload_hash, prev_hash, hash)
            VALUES (1, 1, 1000, 'add_note', 'success', '{}', '{}', '{}')",
            record.payload_hash, record.prev_hash, record.hash
        ),
        format!("INSERT INTO audit_details VALUES (1, '{}', 'oldsecret', '{{}}')", payload.salt),
    ] {
        run_sql(&db, &insert).await.unwrap();
    }
    let is_kept = async || entries(&db).await[0]["reason"] == "oldsecret";

    let mut server = Server::start(&clerk, &database, &[]).await;
    eventually("its jobs run", async || {
        column(&entries(&db).await, "/action").contains(&"sign_checkpoint".to_owned())
    })
    .await;
    server.process.kill().await.unwrap();
    assert!(is_kept().await);
    let _server = Server::start(&clerk, &database, &[("STAFFROOM_KEEP_DETAILS_DAYS", "30")]).await;
    eventually("it is erased", async || !is_kept().await).await;
}
