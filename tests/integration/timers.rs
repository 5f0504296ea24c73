//! Timed bans, and deletion after a grace period.

use staffroom::db::Db;

use crate::support::process::Server;
use crate::support::*;

async fn ban(ada: &Caller, until: &str) {
    ada.ok(
        "ban_user",
        &[("user_id", DAN), ("reason", "Cool off"), ("until", until)],
    )
    .await;
}

async fn schedule_deletion(site: &Site, days: &str) -> String {
    let arguments = [
        ("user_id", DAN),
        ("confirm", DAN),
        ("reason", "He asked"),
        ("days", days),
    ];
    site.ada()
        .call("schedule_deletion", &arguments)
        .await
        .verdict()
}

async fn dan(site: &Site) -> Value {
    site.ada().ok("get_user", &[("user_id", DAN)]).await
}

async fn timers(site: &Site) -> u64 {
    site.count("jobs WHERE kind IN ('lift_ban', 'delete')")
        .await
}

#[tokio::test]
async fn a_timed_ban_shows_on_the_user_and_lifts_on_time() {
    let site = Site::start().await;
    ban(&site.ada(), "7d").await;
    let timer = dan(&site).await["ban_timer"].take();
    assert_eq!(
        [&timer["reason"], &timer["author"]],
        ["Cool off", "ada@do.dev"]
    );
    assert_eq!(site.at_clerk(DAN)["banned"], true);

    ban(&site.ada(), "2s").await;
    let ends = dan(&site).await["ban_timer"]["ends"]["unix_ms"].as_i64();
    let lifted = &site.successes("unban_user", 1).await[0];
    assert_eq!(lifted["actor_id"], "system");
    let time: jiff::Timestamp = lifted["time"].as_str().unwrap().parse().unwrap();
    assert!(Some(time.as_millisecond()) >= ends);
    assert_eq!(site.at_clerk(DAN)["banned"], false);
    assert_eq!(timers(&site).await, 0);
}

#[tokio::test]
async fn a_ban_that_ran_out_while_no_server_ran_lifts_at_the_next_start() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let mut server = Server::start(&clerk, &database, &[]).await;
    ban(&server.signed_in(&clerk, ADA), "7d").await;
    server.process.kill().await.unwrap();
    run_out(&Db::open(&database.url).await.unwrap(), "lift_ban").await;
    assert_eq!(clerk.user(DAN).unwrap()["banned"], true);
    let _server = Server::start(&clerk, &database, &[]).await;
    eventually("the unban", async || {
        clerk.user(DAN).unwrap()["banned"] == false
    })
    .await;
}

#[tokio::test]
async fn a_timer_waits_out_an_outage() {
    let site = Site::start().await;
    ban(&site.ada(), "7d").await;
    site.clerk.add_fault(Fault::on(DAN, Effect::Status(500)));
    run_out(&site.app.db, "lift_ban").await;
    eventually("a failed try", async || {
        site.count("jobs WHERE attempts > 0").await == 1
    })
    .await;
    site.clerk.clear_faults();
    site.successes("unban_user", 1).await;
    assert_eq!(
        site.entries_of("unban_user").await.len(),
        2,
        "an intent and its outcome"
    );
}

#[tokio::test]
async fn a_permanent_ban_or_an_unban_cancels_the_timer() {
    for how in ["ban_user", "unban_user"] {
        let site = Site::start().await;
        ban(&site.ada(), "7d").await;
        assert_eq!(timers(&site).await, 1);
        assert_eq!(site.ada().act(how, DAN).await, "200");
        assert_eq!(timers(&site).await, 0, "{how}");
        assert_eq!(site.at_clerk(DAN)["banned"], how == "ban_user");
    }
}

#[tokio::test]
async fn an_unban_and_ban_at_clerk_cancel_the_timers_and_other_changes_do_not() {
    let site = Site::start().await;
    ban(&site.ada(), "7d").await;
    assert_eq!(schedule_deletion(&site, "30").await, "200");
    site.announced(|clerk| clerk.update_user(DAN, json!({"first_name": "Daniel"})))
        .await;
    assert_eq!(timers(&site).await, 2);
    site.announced(|clerk| {
        clerk.update_user(DAN, json!({"banned": false}));
        clerk.update_user(DAN, json!({"banned": true}));
    })
    .await;
    assert_eq!(timers(&site).await, 0);
    assert_eq!(
        column(&site.entries_of("cancel_timer").await, "/target_id"),
        [DAN]
    );
    assert_eq!(site.at_clerk(DAN)["banned"], true);
}

#[tokio::test]
async fn a_grace_period_bans_now_and_deletes_later() {
    let site = Site::start().await;
    for days in ["0", "366", "-1", "x"] {
        assert_eq!(schedule_deletion(&site, days).await, "400 INVALID_INPUT");
    }
    assert_eq!(schedule_deletion(&site, "30").await, "200");
    assert_eq!(schedule_deletion(&site, "7").await, "409 NO_CHANGE");
    assert_eq!(site.at_clerk(DAN)["banned"], true);
    let ends = dan(&site).await["deletion_timer"]["ends"]["unix_ms"]
        .as_i64()
        .unwrap();
    assert_eq!((ends - staffroom::clock::now_ms()) / 3_600_000, 30 * 24 - 1);
    assert_eq!(site.ada().act("unban_user", DAN).await, "403 NOT_ELIGIBLE");

    run_out(&site.app.db, "delete").await;
    let deleted = &site.successes("delete_user", 1).await[0];
    assert_eq!(
        [&deleted["reason"], &deleted["details"]["scheduled_by"]],
        ["He asked", "ada@do.dev"]
    );
    assert!(site.clerk.user(DAN).is_none() && site.mirrored(DAN).await.is_none());
}

#[tokio::test]
async fn cancelling_a_deletion_restores_the_earlier_state() {
    for earlier_ban in [None, Some(""), Some("7d")] {
        let site = Site::start().await;
        if let Some(until) = earlier_ban {
            ban(&site.ada(), until).await;
        }
        let state = async || {
            let dan = dan(&site).await;
            json!([
                site.at_clerk(DAN)["banned"],
                dan["ban_timer"],
                dan["deletion_timer"]
            ])
        };
        let before = state().await;
        assert_eq!(schedule_deletion(&site, "30").await, "200");
        assert_ne!(state().await, before);
        assert_eq!(site.ada().act("cancel_deletion", DAN).await, "200");
        assert_eq!(state().await, before, "{earlier_ban:?}");
        assert_eq!(
            site.ada().act("cancel_deletion", DAN).await,
            "409 NO_CHANGE"
        );
    }
}

#[tokio::test]
async fn someone_unbanned_at_clerk_unannounced_is_not_deleted() {
    let site = Site::start().await;
    schedule_deletion(&site, "1").await;
    site.clerk.update_user(DAN, json!({"banned": false}));
    run_out(&site.app.db, "delete").await;
    eventually("the timer goes", async || timers(&site).await == 0).await;
    assert_eq!(site.calls_to("DELETE"), 0);
}

#[tokio::test]
async fn a_ban_during_a_grace_period_outlasts_its_cancelling() {
    let site = Site::start().await;
    site.clerk.set_quirks(Quirks {
        banning_twice_is_error: true,
        ..Quirks::default()
    });
    assert_eq!(schedule_deletion(&site, "30").await, "200");
    ban(&site.ada(), "").await;
    assert_eq!(timers(&site).await, 1);
    assert_eq!(site.ada().act("ban_user", DAN).await, "409 NO_CHANGE");
    assert_eq!(site.ada().act("cancel_deletion", DAN).await, "200");
    assert_eq!(
        (site.at_clerk(DAN)["banned"].take(), timers(&site).await),
        (json!(true), 0)
    );
}

#[tokio::test]
async fn a_change_of_timer_cut_short_by_a_kill_is_not_recorded_as_made() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let mut server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let (ada, db) = (
        server.signed_in(&clerk, ADA),
        Db::open(&database.url).await.unwrap(),
    );
    ban(&ada, "7d").await;
    let count = async |rows: &'static str| db.number(staffroom::sql!(rows)).await.unwrap();
    let open = "SELECT COUNT(*) FROM open_intents";
    clerk.add_fault(Fault::on(DAN, Effect::Hang));
    tokio::select! {
        _ = ada.act("ban_user", DAN) => panic!("Clerk has not answered"),
        () = eventually("an intent", async || count(open).await == 1) => {}
    }
    server.process.kill().await.unwrap();
    clerk.clear_faults();

    let _server = Server::start(&clerk, &database, &[]).await;
    eventually("it is settled", async || count(open).await == 0).await;
    let failed = "SELECT COUNT(*) FROM audit_log WHERE action = 'ban_user' AND outcome = 'failure'";
    assert_eq!(count(failed).await, 1);
}

#[tokio::test]
async fn a_backlog_of_one_kind_of_job_hides_no_other() {
    let (database, kinds) = (Database::create().await, ["request"; 300]);
    let db = Db::open(&database.url).await.unwrap();
    let jobs = kinds.iter().chain(&["lift_ban"]).enumerate();
    let rows: Vec<_> = jobs
        .map(|(n, kind)| format!("('{kind}', '{n}', {n}, 0, 'null')"))
        .collect();
    run_sql(&db, &format!("INSERT INTO jobs VALUES {}", rows.join(",")))
        .await
        .unwrap();
    let due = staffroom::jobs::due(&db).await.unwrap();
    assert!(due.iter().any(|job| job.subject == "300"));
}
