//! `staffroom audit record-break`: a damaged log carries on, and never hides its damage.

use staffroom::audit::{self, Actor, Entry, KeyFiles, Log, Verdict};
use staffroom::db::Db;
use staffroom::model::Action;

use crate::support::process::Output;
use crate::support::*;

const RECORD: &[&str] = &["audit", "record-break", "--reason", "A script misfired"];
const VERIFY: &[&str] = &["audit", "verify"];
const CHECKPOINT: &[&str] = &["audit", "checkpoint"];
const UNALTERED: &str = "Nothing has been altered since";
const EDIT: &str = "UPDATE audit_log SET actor_id = 'user_other' WHERE seq = 2";

/// Entries 1 to 3 are notes on Dan, 4 is a checkpoint, and 5 and 6 are notes on Cleo.
async fn damaged(statements: &[&str]) -> Site {
    let site = Site::start().await;
    for _ in 0..3 {
        note(&site, DAN).await;
    }
    expect(&site, CHECKPOINT, 0, "").await;
    note(&site, CLEO).await;
    note(&site, CLEO).await;
    site.database.drop_audit_triggers(&site.app.db).await;
    for statement in statements {
        site.sql(statement).await;
    }
    site
}

async fn note(site: &Site, user: &str) {
    site.ada()
        .ok("add_note", &[("user_id", user), ("text", "Hi")])
        .await;
}

async fn expect(site: &Site, arguments: &[&str], code: i32, text: &str) -> Output {
    let run = site.run(arguments).await;
    assert!(
        run.code == Some(code) && run.text.contains(text),
        "{arguments:?}: {}",
        run.text
    );
    run
}

async fn expect_of_export(site: &Site, text: &str) {
    let export = site.run(&["audit", "export"]).await.stdout;
    std::fs::write(site.database.folder.path().join("export"), export).unwrap();
    let key = site.run(&["audit", "public-key"]).await.stdout;
    let verify = [
        "audit",
        "verify",
        "--file",
        "export",
        "--public-key",
        key.trim(),
    ];
    expect(site, &verify, 1, text).await;
}

#[tokio::test]
async fn each_kind_of_damage_can_be_recorded_and_is_reported_for_ever() {
    let kinds: [&[&str]; 7] = [
        &[EDIT],
        &["UPDATE audit_log SET hash = 'x' WHERE seq = 6"],
        &["UPDATE audit_details SET reason = 'Edited' WHERE seq = 2"],
        &["DELETE FROM audit_details WHERE seq = 5"],
        &["DELETE FROM audit_log WHERE seq = 2"],
        &["DELETE FROM audit_log WHERE seq > 4"],
        &[
            "DELETE FROM audit_log WHERE seq > 1",
            "DELETE FROM audit_details WHERE seq > 1",
        ],
    ];
    for statements in kinds {
        let site = damaged(statements).await;
        expect(&site, &["doctor"], 1, "FAIL  Audit log: damaged").await;
        expect(&site, RECORD, 0, "records the break").await;
        expect(&site, RECORD, 1, "nothing was done").await;

        note(&site, CLEO).await;
        expect(&site, CHECKPOINT, 0, "staffroom-checkpoint-v1").await;
        expect(
            &site,
            &["audit", "erase", "--user", DAN, "--no-rewrite"],
            0,
            "Erased",
        )
        .await;
        std::fs::remove_file(site.database.key_file()).unwrap();
        expect(&site, &["audit", "checkpoint", "--new-key"], 0, "").await;
        expect(&site, &["doctor"], 0, "warn  Audit log").await;

        let run = expect(&site, VERIFY, 1, UNALTERED).await;
        assert!(run.text.contains("A script misfired") && run.text.contains("is damaged at entry"));
        expect_of_export(&site, UNALTERED).await;
        assert!(matches!(
            audit::verify(&site.app.db).await.unwrap(),
            Verdict::Damaged { .. }
        ));
    }
}

#[tokio::test]
async fn later_damage_on_either_side_is_told_apart_and_needs_its_own_record() {
    let site = damaged(&[EDIT]).await;
    let ada = site.ada();
    let has_alarm = async || !ada.ok("get_shell", NO_ARGUMENTS).await["damaged_entry"].is_null();
    expect(&site, RECORD, 0, "Entry 7 records").await;
    note(&site, CLEO).await;
    for statement in [
        "UPDATE audit_log SET ip = '192.0.2.1' WHERE seq = 10",
        "UPDATE audit_log SET actor_id = 'user_third' WHERE seq = 2",
        "UPDATE audit_details SET reason = 'Edited' WHERE seq = 5",
        "DELETE FROM audit_details WHERE seq = 6",
        "DELETE FROM audit_log WHERE seq = 3",
    ] {
        assert!(!has_alarm().await);
        assert!(
            ada.get("/staff/audit-logs")
                .await
                .body
                .contains("records the break")
        );
        site.sql(statement).await;
        expect(&site, VERIFY, 1, "NEW damage").await;
        expect_of_export(&site, "NEW damage").await;
        assert!(has_alarm().await);
        expect(&site, RECORD, 0, "records the break").await;
    }
}

#[tokio::test]
async fn a_break_that_the_key_did_not_sign_excuses_nothing() {
    let site = damaged(&["UPDATE audit_details SET reason = 'Edited' WHERE seq = 2"]).await;
    let mut forge = site.command(&[RECORD, &["--new-key"]].concat());
    let forged = process::output(forge.env("STAFFROOM_SIGNING_KEY_FILE", "other.key")).await;
    assert!(forged.success, "{}", forged.text);
    for cut in [false, true] {
        if cut {
            site.sql("DELETE FROM audit_log WHERE seq > 7").await;
            site.sql("DELETE FROM audit_details WHERE seq > 7").await;
        }
        expect(&site, CHECKPOINT, 1, "Nothing was signed").await;
        expect(
            &site,
            &["audit", "erase", "--user", DAN],
            1,
            "Nothing was erased",
        )
        .await;
        expect(&site, VERIFY, 1, "NEW damage").await;
    }
}

#[tokio::test]
async fn the_server_signs_on_though_its_own_checkpoint_was_cut_off() {
    let site = damaged(&[]).await;
    expect(&site, CHECKPOINT, 0, "").await;
    let files = KeyFiles::at(&site.database.key_file());
    // As on a replica, which the operator's machine knows nothing of.
    let kept = std::fs::read(&files.checkpoint).unwrap();
    std::fs::remove_file(&files.checkpoint).unwrap();
    for statement in [
        "DELETE FROM audit_log WHERE seq > 2",
        "DELETE FROM audit_details WHERE seq > 2",
        EDIT,
    ] {
        site.sql(statement).await;
    }
    expect(&site, RECORD, 0, "Entry 3 records").await;
    std::fs::write(&files.checkpoint, kept).unwrap();
    let entry = Entry::new(Action::SyncUsers).by(Actor::system());
    site.app.audit.record(entry).await.unwrap();
    audit::sign_routinely(&site.app.db, &files).await.unwrap();
    assert_eq!(site.last_entry().await["action"], "sign_checkpoint");
}

#[tokio::test]
async fn damage_behind_the_first_is_listed_too() {
    let site = damaged(&[
        "UPDATE audit_log SET ip = '192.0.2.1' WHERE seq = 1",
        "UPDATE audit_log SET hash = 'x' WHERE seq = 3",
        "DELETE FROM audit_log WHERE seq = 5",
    ])
    .await;
    for (command, code) in [(VERIFY, 1), (RECORD, 0), (VERIFY, 1)] {
        let run = expect(&site, command, code, "Entry 1 was altered").await;
        for flaw in ["Entry 3 was altered", "Entry 5 is missing"] {
            assert!(run.text.contains(flaw), "{}", run.text);
        }
    }
}

#[tokio::test]
async fn a_second_break_in_place_of_the_first_does_not_hide_a_rewrite_from_a_kept_checkpoint() {
    let site = damaged(&[EDIT]).await;
    expect(&site, RECORD, 0, "Entry 7 records").await;
    let kept = site.run(CHECKPOINT).await.stdout;
    std::fs::write(site.database.folder.path().join("kept"), kept).unwrap();
    let verify = &[VERIFY, &["--checkpoint", "kept"]].concat();
    assert!(!site.run(verify).await.text.contains("kept checkpoint"));

    std::fs::remove_file(KeyFiles::at(&site.database.key_file()).checkpoint).unwrap();
    for table in ["audit_log", "audit_details"] {
        site.sql(&format!("DELETE FROM {table} WHERE seq > 5"))
            .await;
    }
    expect(&site, RECORD, 0, "records the break").await;
    expect(&site, verify, 1, "kept checkpoint").await;
}

#[tokio::test]
async fn without_the_key_no_break_is_vouched_for() {
    let site = damaged(&[EDIT]).await;
    expect(&site, RECORD, 0, "records the break").await;
    std::fs::remove_file(site.database.key_file()).unwrap();
    let run = expect(&site, VERIFY, 1, "NOT checked").await;
    assert!(!run.text.contains(UNALTERED));
    assert_eq!(
        site.ada().ok("get_shell", NO_ARGUMENTS).await["damaged_entry"],
        2
    );
}

#[tokio::test]
async fn a_checkpoint_dated_into_the_future_does_not_stop_signing_after_the_break() {
    let site = damaged(&["UPDATE audit_log SET time = 7000000000000 WHERE seq = 4"]).await;
    expect(&site, RECORD, 0, "records the break").await;
    note(&site, CLEO).await;
    expect(&site, CHECKPOINT, 0, "staffroom-checkpoint-v1").await;
}

#[tokio::test]
async fn a_sound_log_has_no_break_to_record() {
    let site = damaged(&[]).await;
    expect(&site, RECORD, 1, "nothing was done").await;
    expect(&site, &["doctor"], 0, "ok    Audit log: intact").await;
    site.sql(EDIT).await;
    expect(
        &site,
        &["audit", "record-break", "--reason", " "],
        1,
        "reason",
    )
    .await;
}

#[tokio::test]
async fn an_erasure_reaches_details_whose_entry_is_gone() {
    let site = damaged(&[]).await;
    let note = [("user_id", CLEO), ("text", "Knows dan@example.com")];
    site.ada().ok("add_note", &note).await;
    site.sql("DELETE FROM audit_log WHERE seq > 5").await;
    expect(&site, RECORD, 0, "Entry 8 records").await;
    expect(
        &site,
        &["audit", "erase", "--user", DAN, "--no-rewrite"],
        0,
        "Erased",
    )
    .await;
    assert_eq!(
        site.count("audit_details WHERE details LIKE '%Knows%'")
            .await,
        0
    );
    assert_eq!(site.count("audit_details WHERE seq = 6").await, 1);
    expect(&site, VERIFY, 1, UNALTERED).await;
}

#[tokio::test]
async fn a_damaged_log_moves_to_postgres_once_its_break_is_recorded() {
    let target = Database::create().await;
    if !target.is_postgres() {
        return;
    }
    let (clerk, source) = (stand_in(4).await, Database::sqlite());
    let db = Db::open(&source.url).await.unwrap();
    let log = Log::start(db.clone());
    for _ in 0..3 {
        log.record(Entry::new(Action::SyncUsers)).await.unwrap();
    }
    source.drop_audit_triggers(&db).await;
    run_sql(&db, EDIT).await.unwrap();
    let migrate: &[&str] = &["migrate-to", &target.url];
    for (arguments, text) in [
        (migrate, "damaged at entry 2"),
        (RECORD, "records the break"),
        (migrate, "Moved, with the audit log's recorded break"),
    ] {
        let run = process::output(&mut process::command(&clerk, &source, arguments)).await;
        assert!(run.text.contains(text), "{}", run.text);
    }
}
