//! Signed checkpoints, what they catch, and streaming.

use std::process::Stdio;

use staffroom::audit::{self, Record};
use staffroom::sql;
use tokio::io::{AsyncBufReadExt, BufReader};

use crate::support::process::{Output, Server, command, output};
use crate::support::*;

async fn note(site: &Site, times: usize) {
    for _ in 0..times {
        site.ada()
            .ok("add_note", &[("user_id", DAN), ("text", "Hi")])
            .await;
    }
}

async fn audit(site: &Site, arguments: &[&str]) -> Output {
    site.run(&[&["audit"], arguments].concat()).await
}

fn save(site: &Site, name: &str, text: &str) {
    std::fs::write(site.database.folder.path().join(name), text).unwrap();
}

/// Entries 4 and 8 are checkpoints, and the file `kept` has the second.
async fn signed() -> Site {
    let site = Site::start().await;
    for _ in 0..2 {
        note(&site, 3).await;
        save(&site, "kept", &audit(&site, &["checkpoint"]).await.stdout);
    }
    site.database.drop_audit_triggers(&site.app.db).await;
    site
}

fn forget_last_checkpoint(site: &Site) {
    std::fs::remove_file(audit::KeyFiles::at(&site.database.key_file()).checkpoint).unwrap();
}

/// Changes one entry and mends every hash after it, as anyone with the database can.
async fn rewrite(site: &Site, seq: i64) {
    let db = &site.app.db;
    let mut records: Vec<Record> = audit::records_after(db, seq - 1).await.unwrap();
    records[0].actor_id = Some(BEN.to_owned());
    let mut head = records[0].prev_hash.clone();
    for mut record in records {
        record.prev_hash = head;
        head = record.digest();
        let update = "UPDATE audit_log SET actor_id = ?, prev_hash = ?, hash = ? WHERE seq = ?";
        db.execute(sql!(
            update,
            &record.actor_id,
            &record.prev_hash,
            &head,
            record.seq
        ))
        .await
        .unwrap();
    }
}

async fn cut_after(site: &Site, seq: i64) {
    for table in ["audit_details", "audit_log"] {
        site.sql(&format!("DELETE FROM {table} WHERE seq > {seq}"))
            .await;
    }
}

#[track_caller]
fn assert_damaged(run: &Output, seq: i64) {
    let verdict = format!("damaged at entry {seq}:");
    assert!(
        run.code == Some(1) && run.text.contains(&verdict),
        "{}",
        run.text
    );
}

#[tokio::test]
async fn a_chain_rewritten_without_the_key_is_caught_and_never_signed() {
    for (changed, first_in_doubt) in [(1, 1), (6, 4)] {
        let site = signed().await;
        rewrite(&site, changed).await;
        assert_damaged(&audit(&site, &["checkpoint"]).await, 7 + 1);
        forget_last_checkpoint(&site);
        assert_damaged(&audit(&site, &["verify"]).await, first_in_doubt);
    }
}

#[tokio::test]
async fn a_chain_rewritten_and_signed_with_another_key_is_caught() {
    let site = signed().await;
    cut_after(&site, 3).await;
    rewrite(&site, 1).await;
    let mut forge = site.command(&["audit", "checkpoint"]);
    assert!(
        output(forge.env("STAFFROOM_SIGNING_KEY_FILE", "other.key"))
            .await
            .success
    );
    forget_last_checkpoint(&site);
    assert_damaged(&audit(&site, &["verify"]).await, 1);
}

#[tokio::test]
async fn a_cut_tail_is_caught_by_the_checkpoint_beside_the_key_or_by_one_kept_elsewhere() {
    let site = signed().await;
    cut_after(&site, 4).await;
    assert_damaged(&audit(&site, &["verify"]).await, 5);
    cut_after(&site, 4).await;
    forget_last_checkpoint(&site);
    assert_damaged(&audit(&site, &["verify", "--checkpoint", "kept"]).await, 5);
    assert!(audit(&site, &["verify"]).await.success, "as the docs admit");
}

#[tokio::test]
async fn rows_that_are_inserted_or_swapped_are_caught() {
    let swap = [
        "UPDATE audit_log SET seq = 99 WHERE seq = 5",
        "UPDATE audit_log SET seq = 5 WHERE seq = 6",
        "UPDATE audit_log SET seq = 6 WHERE seq = 99",
    ];
    let insert = [
        "CREATE TABLE copy AS SELECT * FROM audit_log WHERE seq = 2",
        "UPDATE copy SET seq = 9",
        "INSERT INTO audit_log SELECT * FROM copy",
    ];
    for (statements, damaged) in [(swap, 5), (insert, 9)] {
        let site = signed().await;
        for statement in statements {
            site.sql(statement).await;
        }
        assert_damaged(&audit(&site, &["verify"]).await, damaged);
    }
}

#[tokio::test]
async fn an_export_verifies_with_only_the_public_key() {
    let site = signed().await;
    let key = audit(&site, &["public-key"]).await.stdout;
    let export = audit(&site, &["export"]).await.stdout;
    std::fs::remove_file(site.database.key_file()).unwrap();
    let verify = async |export: &str, key: &str| {
        save(&site, "export", export);
        let mut verify = site.command(&[
            "audit",
            "verify",
            "--file",
            "export",
            "--checkpoint",
            "kept",
        ]);
        output(verify.args(["--public-key", key.trim()]).env_clear()).await
    };
    let intact = verify(&export, &key).await;
    assert!(
        intact.success && intact.stdout.contains("up to 7 are signed"),
        "{}",
        intact.text
    );
    assert!(
        verify(&format!("\u{feff}{}", export.replace('\n', "\r\n")), &key)
            .await
            .success
    );
    assert_damaged(&verify(&export.replacen(ADA, BEN, 1), &key).await, 1);
    let lines: Vec<&str> = export.lines().collect();
    assert_damaged(&verify(&lines[..5].join("\n"), &key).await, 6);
    assert!(!verify(&export, &"0".repeat(64)).await.success);
}

#[tokio::test]
async fn a_lost_key_is_not_replaced_unasked() {
    let site = signed().await;
    assert!(!audit(&site, &["checkpoint", "--new-key"]).await.success);
    std::fs::remove_file(site.database.key_file()).unwrap();
    assert!(
        audit(&site, &["checkpoint"])
            .await
            .text
            .contains("its key is not at")
    );
    assert!(audit(&site, &["checkpoint", "--new-key"]).await.success);
    let verified = audit(&site, &["verify"]).await;
    assert!(
        verified.stdout.contains("up to 8 are signed"),
        "{}",
        verified.text
    );
}

#[tokio::test]
async fn the_server_makes_its_key_and_logs_checkpoints_that_verify() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let settings = [
        ("STAFFROOM_CHECKPOINT_SECONDS", "1"),
        ("RUST_LOG", "error,staffroom::cli=info"),
    ];
    let server = Server::start(&clerk, &database, &settings).await;
    server
        .signed_in(&clerk, ADA)
        .ok("get_team", NO_ARGUMENTS)
        .await;
    server.logs("staffroom-checkpoint-v1 ").await;
    std::fs::write(database.folder.path().join("log"), server.log()).unwrap();
    let run = output(&mut command(
        &clerk,
        &database,
        &["audit", "verify", "--checkpoint", "log"],
    ))
    .await;
    assert!(run.stdout.contains("are signed"), "{}", run.text);
}

#[tokio::test]
async fn failed_verification_is_shown_on_every_page() {
    let site = signed().await;
    let ada = site.ada();
    ada.ok("request_verification", NO_ARGUMENTS).await;
    site.successes("verify_audit_log", 1).await;
    assert!(ada.ok("get_shell", NO_ARGUMENTS).await["damaged_entry"].is_null());
    site.sql("UPDATE audit_details SET details = '{\"a\":1}' WHERE seq = 2")
        .await;
    eventually("the damage is found", async || {
        ada.call("request_verification", NO_ARGUMENTS).await;
        ada.ok("get_shell", NO_ARGUMENTS).await["damaged_entry"] == 2
    })
    .await;
    for page in ["/staff", "/staff/users", "/staff/audit-logs"] {
        assert!(
            ada.get(page).await.body.contains("failed verification"),
            "{page}"
        );
    }
}

#[tokio::test]
async fn following_has_no_gap_or_repeat_across_restarts() {
    let site = Site::start().await;
    let mut received: Vec<Value> = Vec::new();
    for _ in 0..3 {
        note(&site, 2).await;
        let after = received.len().to_string();
        let mut follow = site.command(&["audit", "export", "--after", &after, "--follow"]);
        let mut follower = follow.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(follower.stdout.take().unwrap()).lines();
        let read = async {
            for _ in 0..20 {
                received.push(
                    serde_json::from_str(&lines.next_line().await.unwrap().unwrap()).unwrap(),
                );
            }
        };
        tokio::join!(read, note(&site, 10), note(&site, 10));
        follower.kill().await.unwrap();
    }
    assert_eq!(received, site.entries().await[..60]);
    assert!(
        audit(&site, &["export", "--after", "999"])
            .await
            .text
            .contains("the log ends at")
    );
}

#[tokio::test]
async fn a_named_key_must_have_signed_and_a_wrong_one_alarms_nobody() {
    let site = Site::start().await;
    site.ada().act("ban_user", DAN).await;
    let verify = ["audit", "verify", "--public-key", &"ab".repeat(32)];
    assert!(
        site.run(&verify)
            .await
            .text
            .contains("nothing in this log is signed")
    );
    site.run(&["audit", "checkpoint"]).await;
    assert!(!site.run(&verify).await.success);
    assert!(site.entries_of("verify_audit_log").await.is_empty());
}
