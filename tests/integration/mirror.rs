//! Backfill, sweeps, polls and webhooks, case by case.

use staffroom::clock::{DAY_MS, now_ms};
use staffroom::mirror;

use crate::convergence::assert_converged;
use crate::support::process::Server;
use crate::support::*;

async fn mirror_status(site: &Site) -> Value {
    site.ada().ok("get_shell", NO_ARGUMENTS).await["mirror"].take()
}

#[tokio::test]
async fn a_backfill_shows_progress_and_resumes_by_cursor_after_a_kill() {
    let (clerk, database) = (stand_in(1_200).await, Database::create().await);
    clerk.add_fault(Fault::on("starting_after", Effect::Hang));
    let mut server = Server::start(&clerk, &database, &[]).await;
    let ada = server.signed_in(&clerk, ADA);
    let progress = async || ada.ok("get_shell", NO_ARGUMENTS).await["mirror"]["sweep"].take();
    eventually("the first page", async || {
        progress().await == json!({"done": 500, "total": 1_200})
    })
    .await;
    assert_eq!(ada.get("/staff/users").await.status, 200);
    server.process.kill().await.unwrap();

    clerk.clear_faults();
    clerk.clear_calls();
    let server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let pages: Vec<String> = clerk
        .calls()
        .into_iter()
        .filter(|call| call.contains("order_by=-created_at"))
        .collect();
    assert!(
        pages.len() == 2 && pages.iter().all(|page| page.contains("starting_after")),
        "{pages:?}"
    );
    assert_eq!(
        server
            .signed_in(&clerk, ADA)
            .ok("list_users", NO_ARGUMENTS)
            .await["total"],
        1_200
    );
}

#[tokio::test]
async fn a_backfill_survives_the_deletion_of_its_cursor_user() {
    for (is_error, is_empty, exclusive_time_bounds) in [
        (false, false, false),
        (true, false, true),
        (false, true, false),
    ] {
        let site = Site::unfilled(620).await;
        site.clerk.set_quirks(Quirks {
            deleted_cursor_is_error: is_error,
            deleted_cursor_is_empty: is_empty,
            exclusive_time_bounds,
            ..Quirks::default()
        });
        site.clerk
            .add_fault(Fault::on("starting_after", Effect::Status(401)));
        assert!(mirror::sweep(&site.app).await.is_err());
        let cursor_user = &column(&site.clerk.users(), "/id")[120];
        assert!(site.clerk.calls().last().unwrap().contains(cursor_user));
        site.clerk.clear_faults();
        site.announced(|clerk| clerk.delete_user(cursor_user)).await;
        site.sweep().await;
        assert_converged(&site).await;
    }
}

#[tokio::test]
async fn only_a_complete_sweep_removes_anyone() {
    let site = Site::with_users(620).await;
    let newest = column(&site.clerk.users(), "/id").pop().unwrap();
    site.clerk.delete_user(&newest);
    for fault in [
        Fault::on("/v1/users", Effect::EmptyList),
        Fault::on("order_by", Effect::EmptyList).after(1),
        Fault::on("order_by", Effect::Html(404)),
    ] {
        site.clerk.add_fault(fault);
        assert!(mirror::sweep(&site.app).await.is_err());
        site.clerk.clear_faults();
        assert_eq!(site.count("users").await, 620);
        assert!(mirror_status(&site).await["last_error"].is_string());
    }
    site.sweep().await;
    assert_converged(&site).await;
    assert_eq!(
        column(&site.entries_of("outside_delete").await, "/target_id"),
        [newest]
    );
    assert!(mirror_status(&site).await["last_error"].is_null());
}

#[tokio::test]
async fn syncing_keeps_to_its_share_of_the_limit() {
    let settings = vec![("STAFFROOM_SYNC_SHARE_PERCENT", "5")];
    let site = Site::with(Setup {
        settings,
        ..Setup::default()
    })
    .await;
    site.clerk.clear_calls();
    let started = std::time::Instant::now();
    tokio::join!(site.sweep(), site.poll());
    let allowed = 1.0 + started.elapsed().as_secs_f64() * 5.0;
    assert!(
        (6.0..=allowed).contains(&(site.clerk.calls().len() as f64)),
        "{allowed} {:?}",
        site.clerk.calls()
    );
}

#[tokio::test]
async fn a_poll_finds_new_changed_and_active_users_without_a_sweep() {
    let site = Site::with_users(600).await;
    site.poll().await;
    let old = column(&site.clerk.users(), "/id");
    site.clerk.create_user(
        json!({"email": "backdated@example.com", "created_at": 1_000, "updated_at": now_ms()}),
    );
    for id in &old[10..50] {
        site.clerk.update_user(id, json!({"last_name": "Changed"}));
    }
    let quietly = |id: &str, field: &str, time: i64| {
        site.clerk.update_user(
            id,
            json!({field: time, "updated_at": site.at_clerk(id)["updated_at"]}),
        )
    };
    let today = now_ms() / DAY_MS * DAY_MS;
    let idle = old[60..]
        .iter()
        .find(|id| site.at_clerk(id)["last_active_at"].as_i64() < Some(today))
        .unwrap();
    quietly(idle, "last_active_at", today);
    quietly(&old[55], "last_sign_in_at", now_ms());
    site.poll().await;
    assert_converged(&site).await;

    site.clerk.clear_calls();
    site.poll().await;
    assert!(site.clerk.calls().len() <= 5, "{:?}", site.clerk.calls());
}

#[tokio::test]
async fn the_mirror_turns_stale_while_polls_fail_and_then_recovers() {
    let site = Site::with(Setup {
        settings: vec![("STAFFROOM_POLL_SECONDS", "1")],
        ..Setup::default()
    })
    .await;
    site.poll().await;
    site.clerk
        .add_fault(Fault::on("order_by", Effect::Status(500)));
    site.app.spawn(mirror::keep_polling);
    eventually("stale", async || {
        mirror_status(&site).await["stale"] == true
    })
    .await;
    site.clerk.clear_faults();
    eventually("fresh", async || {
        mirror_status(&site).await["stale"] == false
    })
    .await;
}

#[tokio::test]
async fn sync_now_starts_a_sweep() {
    let site = Site::unfilled(10).await;
    site.app.spawn(mirror::keep_sweeping);
    eventually("the backfill", async || {
        mirror_status(&site).await["filled"] == true
    })
    .await;
    site.clerk.delete_user(DAN);
    site.ada().ok("sync_users", NO_ARGUMENTS).await;
    eventually("the sweep", async || site.mirrored(DAN).await.is_none()).await;
}

#[tokio::test]
async fn odd_records_load_and_an_unreadable_one_is_reported() {
    let site = Site::start().await;
    let odd_email = json!([{"id": "idn_1", "email_address": "odd@example.com", "verification": {"status": "teleported", "strategy": 7}}, null]);
    for fields in [
        json!({"brand_new_field": {"a": [1]}, "email_addresses": odd_email, "primary_email_address_id": "idn_gone"}),
        json!({"email_addresses": null, "phone_numbers": null, "external_accounts": [{"provider": "oauth_future"}], "public_metadata": null, "private_metadata": null}),
        json!({"banned": null, "last_active_at": i64::MAX, "updated_at": i64::MIN, "first_name": "x".repeat(9_000), "image_url": "javascript:alert(1)"}),
    ] {
        site.clerk.create_user(fields);
    }
    site.clerk
        .update_user(DAN, json!({"email_addresses": "unreadable"}));
    site.sweep().await;
    assert_eq!(mirror_status(&site).await["unreadable"], 1);
    let ids = site.ada().find(&[("sort", "name")]).await;
    assert_eq!(
        ids.len(),
        23,
        "the unreadable user keeps their last good record"
    );
    for id in ids {
        assert_eq!(
            site.ada().get(&format!("/staff/users/{id}")).await.status,
            200
        );
    }
}

#[tokio::test]
async fn a_late_update_does_not_revive_a_user_whose_email_was_reused() {
    let site = Site::start().await;
    site.clerk.hold_webhooks(true);
    site.clerk.update_user(DAN, json!({"first_name": "Late"}));
    site.clerk.delete_user(DAN);
    let heir = site.clerk.create_user(json!({"email": "dan@example.com"}));
    for webhook in site.clerk.take_webhooks().iter().rev() {
        assert_eq!(site.deliver(webhook).await, 204);
    }
    assert_converged(&site).await;
    assert!(
        site.ada()
            .find(&[("q", "dan@example.com")])
            .await
            .contains(&heir)
    );
}

#[tokio::test]
async fn a_page_read_before_an_event_does_not_undo_it() {
    let site = Site::unfilled(10).await;
    let seen = mirror::Seen::reading_now();
    let page = site
        .app
        .clerk
        .users_with_ids(staffroom::clerk::Lane::Staff, &[DAN.into(), CLEO.into()])
        .await
        .unwrap();
    let same_time = site.at_clerk(CLEO)["updated_at"].clone();
    site.announced(|clerk| {
        clerk.delete_user(DAN);
        clerk.update_user(CLEO, json!({"banned": true, "updated_at": same_time}));
    })
    .await;
    let mut tx = site.app.db.write().await.unwrap();
    mirror::store(&mut tx, page, seen).await.unwrap();
    tx.commit().await.unwrap();
    assert!(site.mirrored(DAN).await.is_none() && site.mirrored(CLEO).await.unwrap().banned);
}

#[tokio::test]
async fn a_webhook_is_acknowledged_only_once_stored() {
    let site = Site::start().await;
    site.clerk.hold_webhooks(true);
    site.clerk.update_user(CLEO, flagged("cleo@do.dev"));
    let webhook = site.clerk.take_webhooks().remove(0);
    site.database.set_audit_failing(&site.app.db, true).await;
    assert_eq!(site.deliver(&webhook).await, 503);
    assert!(!site.mirrored(CLEO).await.unwrap().flagged);
    site.database.set_audit_failing(&site.app.db, false).await;
    assert_eq!(site.deliver(&webhook).await, 204);
    assert!(site.mirrored(CLEO).await.unwrap().flagged);

    let unsigned = site
        .stranger()
        .request("POST", "/webhooks/clerk")
        .body(json!({"type": "user.deleted", "data": {"id": DAN}}).to_string());
    assert_eq!(Reply::to(unsigned).await.status, 401);
    assert!(site.mirrored(DAN).await.is_some());
}
