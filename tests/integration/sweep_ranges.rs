//! Sweeps of so many users that they are read in several ranges at once.

use staffroom::mirror::{self, Health};
use staffroom::sql;

use crate::convergence::assert_converged;
use crate::support::process::Server;
use crate::support::*;

/// The fewest that make two ranges.
const USERS: usize = 6_000;
const PAGES: &str = "order_by=-created_at";

fn first_pages(clerk: &FakeClerk) -> usize {
    let is_first = |call: &&String| call.contains(PAGES) && !call.contains("starting_after");
    clerk.calls().iter().filter(is_first).count()
}

async fn last_change(site: &Site, topic: &str) -> i64 {
    let select = sql!("SELECT MAX(id) FROM changes WHERE topic = ?", topic);
    site.app.db.number(select).await.unwrap()
}

#[tokio::test]
async fn a_killed_backfill_resumes_each_range_while_staff_work() {
    let (clerk, database) = (stand_in(USERS).await, Database::create().await);
    clerk.add_fault(Fault::on("starting_after", Effect::Hang));
    let mut server = Server::start(&clerk, &database, &[]).await;
    let ada = server.signed_in(&clerk, ADA);
    let progress = async || ada.ok("get_shell", NO_ARGUMENTS).await["mirror"]["sweep"].take();
    eventually("the first page of each range", async || {
        progress().await == json!({"done": 1_000, "total": USERS})
    })
    .await;
    assert_eq!(first_pages(&clerk), 2);
    // The first poll adds a few.
    let stored = ada.ok("list_users", &[("q", "user_")]).await["total"].take();
    assert!(
        (1_000..1_100).contains(&stored.as_u64().unwrap()),
        "{stored}"
    );
    server.process.kill().await.unwrap();

    clerk.clear_faults();
    clerk.clear_calls();
    let server = Server::start(&clerk, &database, &[]).await;
    let ada = server.signed_in(&clerk, ADA);
    ada.add_note(ADA, "During the sync").await;
    server.logs("sweep finished").await;
    assert_eq!(first_pages(&clerk), 0);
    assert_eq!(
        ada.ok("list_users", &[("q", "user_")]).await["total"],
        USERS
    );
}

#[tokio::test]
async fn ranges_lose_nobody_whether_or_not_clerk_includes_their_bounds() {
    let site = Site::unfilled(USERS).await;
    site.clerk
        .add_fault(Fault::on("starting_after", Effect::Status(401)));
    assert!(mirror::sweep(&site.app).await.is_err());
    site.clerk.clear_faults();
    let state = site
        .app
        .db
        .one(sql!("SELECT value FROM state WHERE name = 'mirror'"));
    let mut state: Value = state.await.unwrap().json("value").unwrap();
    let mut ranges = state["sweep"]["ranges"].take();
    let ranges = ranges.as_array_mut().unwrap();
    let boundary = ranges.iter().find_map(|range| range["start"].as_i64());
    for range in ranges.iter_mut() {
        range["cursor"] = Value::Null;
    }
    state["sweep"]["ranges"] = json!(ranges);

    for exclusive_time_bounds in [true, false] {
        site.clerk.set_quirks(Quirks {
            exclusive_time_bounds,
            ..Quirks::default()
        });
        let mut near = (-1..=1).map(|gap| {
            let created_at = boundary.unwrap() + gap;
            site.clerk.create_user(json!({"created_at": created_at}))
        });
        let (gone, _kept) = (near.nth(1).unwrap(), near.next());
        for round in ["new", "deleted"] {
            let restart = "UPDATE state SET value = ? WHERE name = 'mirror'";
            let restart = sql!(restart, state.to_string());
            site.app.db.execute(restart).await.unwrap();
            site.sweep().await;
            assert_converged(&site).await;
            if round == "new" {
                site.clerk.delete_user(&gone);
            }
        }
    }
}

#[tokio::test]
async fn users_who_share_one_sign_up_time_are_all_read() {
    let site = Site::unfilled(20).await;
    for _ in 0..USERS {
        site.clerk
            .create_user(json!({"created_at": 1_700_000_000_000_i64}));
    }
    site.sweep().await;
    assert_converged(&site).await;
}

#[tokio::test]
async fn another_process_can_write_throughout_a_backfill() {
    let (clerk, database) = (stand_in(USERS).await, Database::create().await);
    let db = staffroom::db::Db::open(&database.url).await.unwrap();
    // Slow enough for a transaction to outlast this process's patience, unless it gives way.
    clerk.add_fault(Fault::on(PAGES, Effect::Delay(1_500)));
    let _server = Server::start(&clerk, &database, &[]).await;
    let mut turns = 0;
    eventually("the backfill", async || {
        let mut tx = db.write().await.unwrap();
        let health: Health = tx.state().await.unwrap();
        turns += u32::from(health.sweep.is_some());
        health.filled
    })
    .await;
    assert!(turns > 0);
}

#[tokio::test]
async fn a_sweep_that_finds_no_change_writes_only_its_progress() {
    let site = Site::with_users(620).await;
    let observed = || sql!("SELECT MAX(observed_at_us) FROM users");
    let snapshot = async || {
        let (users, entries) = (last_change(&site, "users").await, site.entries().await);
        (
            site.app.db.number(observed()).await.unwrap(),
            users,
            entries,
        )
    };
    let (before, progress) = (snapshot().await, last_change(&site, "mirror").await);
    assert!(before.1 > 0);
    site.sweep().await;
    assert_eq!(snapshot().await, before);
    assert!(last_change(&site, "mirror").await > progress);
}

#[tokio::test]
async fn a_sweep_that_the_first_release_began_goes_on_from_its_cursor() {
    let site = Site::with_users(620).await;
    let cursor = &site.clerk.users()[120];
    let sweep = json!({"done": 500, "total": 620, "cursor": [cursor["id"], cursor["created_at"]]});
    let state = json!({"filled": true, "sweep": sweep}).to_string();
    let update = sql!("UPDATE state SET value = ? WHERE name = 'mirror'", state);
    site.app.db.execute(update).await.unwrap();
    site.clerk.clear_calls();
    site.sweep().await;
    assert_eq!((site.calls_to(PAGES), first_pages(&site.clerk)), (1, 0));
    assert_eq!(site.app.db.state::<Health>().await.unwrap().sweep, None);
    assert_converged(&site).await;
}

#[tokio::test]
async fn the_settings_for_loading_end_with_it() {
    let site = Site::start().await;
    let db = &site.app.db;
    let setting = async || {
        let select = if site.database.is_postgres() {
            "SELECT CAST(setting AS BIGINT) FROM pg_settings WHERE name = 'gin_pending_list_limit'"
        } else {
            "PRAGMA wal_autocheckpoint"
        };
        let mut tx = db.write().await.unwrap();
        tx.number(sql!(select)).await.unwrap()
    };
    let usual = setting().await;
    let loading = db.begin_loading().await.unwrap();
    assert!(setting().await > usual);
    db.merge_pending_entries().await.unwrap();
    drop(loading);
    assert_eq!(setting().await, usual);
}

#[tokio::test]
async fn a_sweep_that_has_read_nobody_counts_the_users_again() {
    let site = Site::unfilled(4).await;
    site.clerk.add_fault(Fault::on(PAGES, Effect::Status(422)));
    assert!(mirror::sweep(&site.app).await.is_err());
    site.clerk.clear_faults();
    for id in [ADA, BEN, CLEO, DAN] {
        site.clerk.delete_user(id);
    }

    assert!(mirror::sweep(&site.app).await.unwrap().filled);
}
