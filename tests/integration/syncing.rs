//! The mirror's loops beside each other, and its counts of activity.

use staffroom::clock::{DAY_MS, now_ms};
use staffroom::db::Db;
use staffroom::mirror::{self, counts};
use staffroom::sql;

use crate::convergence::assert_converged;
use crate::support::*;

const QUARTER_MS: i64 = 900_000;

/// A sweep that has passed its first page, on which a user has been deleted since.
async fn interrupted_sweep() -> Site {
    let site = Site::with_users(520).await;
    site.clerk
        .add_fault(Fault::on("starting_after", Effect::Status(401)));
    assert!(mirror::sweep(&site.app).await.is_err());
    site.clerk.clear_faults();
    site.clerk
        .delete_user(&column(&site.clerk.users(), "/id").pop().unwrap());
    site.clerk.clear_calls();
    site
}

#[tokio::test]
async fn syncs_requested_during_a_sweep_bring_one_more() {
    let site = interrupted_sweep().await;
    for _ in 0..3 {
        site.ada().ok("sync_users", NO_ARGUMENTS).await;
    }
    site.sweep().await;
    assert_converged(&site).await;
    assert_eq!(site.calls_to("order_by=-created_at"), 1 + 2);
}

#[tokio::test]
async fn the_sync_command_covers_what_a_sweep_had_passed() {
    let site = interrupted_sweep().await;
    let run = site.run(&["sync"]).await;
    assert!(run.text.contains("Synced 519 users."), "{}", run.text);
}

#[tokio::test]
async fn polls_go_on_while_the_activity_pass_is_stuck() {
    let site = Site::with_setting("STAFFROOM_POLL_SECONDS", "1").await;
    site.clerk
        .add_fault(Fault::on("last_active_at_after", Effect::Hang));
    site.app.spawn(mirror::keep_polling);
    for _ in 0..3 {
        let id = site.clerk.create_user(json!({}));
        eventually("a poll", async || site.mirrored(&id).await.is_some()).await;
    }
    let health: mirror::Health = site.app.db.state().await.unwrap();
    assert!(health.last_poll.is_some() && health.poll_error.is_none());
}

#[tokio::test]
async fn the_activity_pass_finds_activity_and_reports_its_failure() {
    let site = Site::with_setting("STAFFROOM_POLL_SECONDS", "1").await;
    let long_ago = json!({"created_at": 1_000, "updated_at": 1_000});
    let id = site.add_user(long_ago).await;
    site.clerk.update_user(
        &id,
        json!({"last_active_at": now_ms(), "updated_at": 1_000}),
    );
    site.clerk
        .add_fault(Fault::on("last_active_at_after", Effect::Status(401)));
    site.app.spawn(mirror::keep_polling);
    let error = async || {
        site.app
            .db
            .state::<mirror::Health>()
            .await
            .unwrap()
            .poll_error
    };
    eventually("the failure", async || error().await.is_some()).await;
    site.clerk.clear_faults();
    eventually("the recovery", async || error().await.is_none()).await;
    assert!(site.mirrored(&id).await.unwrap().last_active_at.is_some());
}

async fn activity_rows(db: &Db) -> u64 {
    let select = sql!("SELECT COUNT(*) FROM user_counts WHERE kind = 'active'");
    db.count(select).await.unwrap()
}

/// At, and on either side of, each user's activity and the quarter of an hour that it is in.
async fn assert_counts_are_exact(site: &Site) {
    let users = site.clerk.users();
    let times: Vec<i64> = users
        .iter()
        .filter_map(|user| user["last_active_at"].as_i64())
        .collect();
    for time in times
        .iter()
        .flat_map(|time| [*time, time - time % QUARTER_MS])
    {
        for since in time - 1..=time + 1 {
            let expected = times.iter().filter(|time| **time >= since).count() as u64;
            assert_eq!(
                counts::active_since(&site.app.db, since).await.unwrap(),
                expected
            );
        }
    }
}

#[tokio::test]
async fn activity_to_the_millisecond_is_counted_exactly_in_few_rows() {
    let site = Site::start().await;
    let start = (now_ms() - 2 * DAY_MS) / QUARTER_MS * QUARTER_MS;
    let ids = column(&site.clerk.users(), "/id");
    for round in 0..3 {
        for (n, id) in (0..).zip(&ids) {
            let time = start + round * 2 * QUARTER_MS + n * 60_001;
            site.clerk.update_user(id, json!({"last_active_at": time}));
        }
        site.sweep().await;
        assert_eq!(activity_rows(&site.app.db).await, 2);
    }
    assert_counts_are_exact(&site).await;
}

#[tokio::test]
async fn counts_kept_to_the_millisecond_are_folded_by_the_migration() {
    let site = Site::start().await;
    let folded = activity_rows(&site.app.db).await;
    for statement in [
        "DELETE FROM user_counts WHERE kind = 'active'",
        "INSERT INTO user_counts SELECT 'active', active_at, COUNT(*) FROM users GROUP BY active_at",
        "INSERT INTO user_counts VALUES ('active', 1234567, 0), ('active', 7654321, 0)",
        "DELETE FROM _sqlx_migrations WHERE description = 'activity counts'",
    ] {
        site.sql(statement).await;
    }
    assert!(activity_rows(&site.app.db).await > folded);
    let db = Db::open(&site.database.url).await.unwrap();
    assert_eq!(activity_rows(&db).await, folded);
    assert_counts_are_exact(&site).await;
    site.clerk
        .update_user(DAN, json!({"last_active_at": now_ms()}));
    site.refresh(DAN).await;
    assert_counts_are_exact(&site).await;
}
