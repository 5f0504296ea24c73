//! Queued work waits for an admin when someone behind it has gone, or a backup was restored.

use std::path::Path;

use sqlx::Connection;
use staffroom::db::Db;

use super::*;

const SCHEDULE: [(&str, &str); 4] = [("user_id", DAN), ("confirm", DAN), ("days", "7"), REASON];

/// The one scheduled deletion, as this person sees it.
async fn listed(site: &Site, viewer: &str) -> Value {
    site.signed_in(viewer)
        .ok("list_deletions", NO_ARGUMENTS)
        .await[0]
        .clone()
}

/// Lets the grace period run out, and waits for the job to record that it holds the deletion.
async fn falls_due_and_is_held(site: &Site) {
    let held = async || {
        site.count("audit_log WHERE action = 'delete_user' AND code = 'APPROVAL_REQUIRED'")
            .await
    };
    let before = held().await;
    run_out(&site.app.db, "delete").await;
    eventually("the hold is recorded", async || held().await > before).await;
    assert!(site.clerk.user(DAN).is_some());
}

#[tokio::test]
async fn a_deletion_is_held_when_its_scheduler_has_gone_until_another_admin_confirms_it() {
    for how in [
        "revoked",
        "demoted and promoted",
        "flag cleared at Clerk, unannounced",
    ] {
        let site = Site::with_users(4).await;
        site.ada().ok("schedule_deletion", &SCHEDULE).await;
        let ben = site.signed_in(BEN);
        let deletion = listed(&site, BEN).await;
        assert!(
            deletion["person"]["id"] == DAN && deletion["hold"].is_null(),
            "{deletion}"
        );
        assert_eq!(ben.act("confirm_deletion", DAN).await, "409 NO_CHANGE");
        match how {
            "revoked" => assert!(revoke(&site, ADA).await),
            "demoted and promoted" => {
                assert!(
                    change_role(&site, ADA, "support").await
                        && change_role(&site, ADA, "admin").await
                );
                assert_eq!(
                    site.ada().act("confirm_deletion", DAN).await,
                    "403 SELF_ACTION"
                );
            }
            _ => site.clerk.update_user(ADA, json!({"private_metadata": {}})),
        }
        falls_due_and_is_held(&site).await;
        assert!(listed(&site, BEN).await["hold"].is_string(), "{how}");
        assert_eq!(
            ben.ok("get_shell", NO_ARGUMENTS).await["waiting_requests"],
            1
        );
        assert!(ben.get("/staff/approvals").await.body.contains("On hold"));
        assert!(
            ben.get(&format!("/staff/users/{DAN}"))
                .await
                .body
                .contains("On hold")
        );

        assert_eq!(ben.act("confirm_deletion", DAN).await, "200");
        site.successes("delete_user", 1).await;
        assert_eq!(site.count("sponsors").await, 0);
    }
}

#[tokio::test]
async fn a_held_deletion_can_be_cancelled_and_scheduled_afresh() {
    let site = Site::with_users(4).await;
    let ben = site.signed_in(BEN);
    site.ada().ok("schedule_deletion", &SCHEDULE).await;
    assert!(revoke(&site, ADA).await);
    assert_eq!(ben.act("cancel_deletion", DAN).await, "200");
    assert!(listed(&site, BEN).await.is_null());
    ben.ok("schedule_deletion", &SCHEDULE).await;
    run_out(&site.app.db, "delete").await;
    site.successes("delete_user", 1).await;
}

#[tokio::test]
async fn a_guarded_deletion_always_has_two_admins_behind_it() {
    let site = strict_site().await;
    let third = site.add_member("third", "admin").await;
    let fourth = site.add_member("fourth", "admin").await;
    site.ada().ok("schedule_deletion", &SCHEDULE).await;
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    assert!(revoke(&site, BEN).await);
    assert_eq!(
        site.ada().act("confirm_deletion", DAN).await,
        "403 SELF_ACTION"
    );
    assert!(revoke(&site, ADA).await);
    for verdict in ["200", "403 SELF_ACTION"] {
        assert_eq!(
            site.signed_in(&third).act("confirm_deletion", DAN).await,
            verdict
        );
    }
    falls_due_and_is_held(&site).await;
    assert_eq!(
        site.signed_in(&fourth).act("confirm_deletion", DAN).await,
        "200"
    );
    site.successes("delete_user", 1).await;
}

#[tokio::test]
async fn after_a_restore_queued_bans_deletions_and_grants_wait_for_an_admin() {
    let mut site = Site::with_setting("STAFFROOM_TWO_PERSON", "grant").await;
    let spammer = site.add_user(json!({"email": "one@spam.test"})).await;
    eventually("the runner starts", async || site.count("jobs").await > 0).await;
    restart(&mut site, false).await;
    let ada = site.ada();
    ada.ok("schedule_deletion", &SCHEDULE).await;
    ada.ok("preview_bulk", &[("action", "ban"), ("list", &spammer)])
        .await;
    ada.ok("start_bulk", &[("id", "1"), REASON]).await;
    ada.ok("grant_staff_access", &[("user_id", CLEO), REASON])
        .await;
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    let mut backup = site.command(&["backup", "backup"]);
    let backup = process::output(backup.env("PATH", std::env::var("PATH").unwrap())).await;
    assert!(backup.success, "{}", backup.text);

    let restored = Database::create().await;
    restored
        .restore(&site.database.folder.path().join("backup"))
        .await;
    let _original = std::mem::replace(&mut site.database, restored);
    restart(&mut site, true).await;
    site.successes("migrate_database", 1).await;
    falls_due_and_is_held(&site).await;
    for request in [1, 2] {
        assert_eq!(state_of_request(&site, request).await, "pending");
    }
    assert!(site.at_clerk(&spammer)["banned"] == false && !is_flagged(&site, CLEO));

    // Each can go ahead, and the next start is an ordinary one.
    restart(&mut site, true).await;
    assert_eq!(site.ada().act("confirm_deletion", DAN).await, "200");
    for request in [1, 2] {
        assert_eq!(decide(&site, BEN, "approve_request", request).await, "200");
    }
    for action in ["delete_user", "ban_user", "grant_staff_access"] {
        site.successes(action, 1).await;
    }
    assert_eq!(site.entries_of("migrate_database").await.len(), 1);
}

/// Ada has started a bulk ban of Dan on a SQLite database, and it was backed up before it ran.
async fn backed_up_during_a_bulk_ban() -> (Site, Database) {
    let mut site = Site::with_users(4).await;
    let _original = std::mem::replace(&mut site.database, Database::sqlite());
    restart(&mut site, false).await;
    site.sweep().await;
    site.ada()
        .ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    site.ada().ok("start_bulk", &[("id", "1"), REASON]).await;
    assert!(site.run(&["backup", "backup"]).await.success);
    let restored = Database::sqlite();
    restored
        .restore(&site.database.folder.path().join("backup"))
        .await;
    (site, restored)
}

/// On PostgreSQL the backup is moved there before any server has seen it.
#[tokio::test]
async fn a_restored_bulk_ban_is_resumed_by_an_admin_or_cancelled_for_good() {
    for (by, decision, is_banned) in [
        (ADA, "approve_request", true),
        (BEN, "reject_request", false),
    ] {
        let (mut site, mut restored) = backed_up_during_a_bulk_ban().await;
        let moved = Database::create().await;
        if moved.is_postgres() {
            let mut command = process::command(&site.clerk, &restored, &["migrate-to", &moved.url]);
            let run = process::output(&mut command).await;
            assert!(run.success, "{}", run.text);
            restored = moved;
        }
        let _original = std::mem::replace(&mut site.database, restored);
        restart(&mut site, true).await;
        eventually("a request", async || site.count("requests").await == 1).await;
        assert_eq!(decide(&site, by, decision, 1).await, "200");
        if is_banned {
            site.successes("ban_user", 1).await;
        } else {
            let again = site.ada().call("start_bulk", &[("id", "1"), REASON]).await;
            assert_eq!(again.verdict(), "409 CONFLICT");
        }
        assert_eq!(site.at_clerk(DAN)["banned"], is_banned);
    }
}

#[tokio::test]
async fn a_lock_makes_a_sponsors_work_wait_and_no_more() {
    let site = Site::with_users(4).await;
    site.ada().ok("schedule_deletion", &SCHEDULE).await;
    site.announced(|clerk| clerk.update_user(ADA, json!({"locked": true})))
        .await;
    run_out(&site.app.db, "delete").await;
    eventually("a failed try", async || {
        site.count("jobs WHERE attempts > 0").await == 1
    })
    .await;
    assert!(site.clerk.user(DAN).is_some() && listed(&site, BEN).await["hold"].is_null());
    site.announced(|clerk| clerk.update_user(ADA, json!({"locked": false})))
        .await;
    assert_eq!(
        site.successes("delete_user", 1).await[0]["details"]["sponsors"],
        json!([ADA])
    );
}

#[tokio::test]
async fn making_a_backup_holds_nothing() {
    let mut site = Site::with_users(4).await;
    site.ada().ok("schedule_deletion", &SCHEDULE).await;
    let mut backup = site.command(&["backup", "backup"]);
    assert!(
        process::output(backup.env("PATH", std::env::var("PATH").unwrap()))
            .await
            .success
    );
    if site.database.is_postgres() {
        // Nor does rewriting the tables, as an erasure does.
        let mut connection = sqlx::PgConnection::connect(&site.database.url)
            .await
            .unwrap();
        sqlx::raw_sql("VACUUM (FULL, FREEZE) state")
            .execute(&mut connection)
            .await
            .unwrap();
    }
    restart(&mut site, true).await;
    run_out(&site.app.db, "delete").await;
    site.successes("delete_user", 1).await;
}

#[tokio::test]
async fn work_that_the_first_release_queued_gets_its_sponsors() {
    let database = Database::create().await;
    let extension = if database.is_postgres() {
        "pgdump"
    } else {
        "sqlite"
    };
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/schema-3-queued");
    database.restore(&fixture.with_extension(extension)).await;
    let db = Db::open(&database.url).await.unwrap();
    let left = staffroom::sql!("SELECT role FROM staff_terms");
    assert_eq!(
        db.texts(left).await.unwrap(),
        ["viewer"],
        "a grant of admin had failed"
    );
    let select = staffroom::sql!(
        "SELECT work || ' ' || user_id || ' ' || role FROM sponsors WHERE lapsed = 0"
    );
    let mut sponsors = db.texts(select).await.unwrap();
    sponsors.sort();
    let expected = [
        "bulk-1 ada admin",
        "bulk-1 ben support",
        "delete-dan ada admin",
        "delete-dan ben admin",
        "request-2 ada admin",
        "request-2 ben admin",
        "request-3 ada admin",
    ];
    assert_eq!(
        sponsors.join("\n").replace("user_sample_", ""),
        expected.join("\n")
    );
}
