//! A user's page: where a ban or a deletion came from, and the parts that wait on Clerk.

use std::time::{Duration, Instant};

use crate::support::*;

async fn profile(site: &Site) -> Value {
    site.ada().ok("get_user_profile", &[("user_id", DAN)]).await
}

/// Who banned Dan and why, or `outside`, or `null`.
async fn ban(site: &Site) -> Value {
    let ban = profile(site).await["ban"].take();
    match ban.get("staff") {
        Some(ban) => json!([ban["by"], ban["reason"]]),
        None => ban,
    }
}

async fn ban_here(caller: &Caller, reason: &str, until: &str) {
    let arguments = [("user_id", DAN), ("reason", reason), ("until", until)];
    caller.ok("ban_user", &arguments).await;
}

fn set_banned(clerk: &FakeClerk, banned: bool) {
    // Staffroom and the stand-in both count in milliseconds, and the order of events must show.
    std::thread::sleep(Duration::from_millis(5));
    clerk.update_user(DAN, json!({"banned": banned}));
}

async fn schedule_deletion(caller: &Caller) -> Value {
    let arguments = [
        ("user_id", DAN),
        ("confirm", DAN),
        ("reason", "He asked"),
        ("days", "7"),
    ];
    caller.ok("schedule_deletion", &arguments).await
}

#[tokio::test]
async fn a_ban_is_credited_only_to_whoever_made_the_one_in_force() {
    let site = Site::start().await;
    let ada = site.ada();
    assert_eq!(ban(&site).await, Value::Null);

    site.announced(|clerk| set_banned(clerk, true)).await;
    assert_eq!(ban(&site).await, "outside");
    assert_eq!(ada.act("ban_user", DAN).await, "409 NO_CHANGE");
    assert_eq!(ban(&site).await, "outside");

    site.announced(|clerk| set_banned(clerk, false)).await;
    ban_here(&ada, "Cool off", "7d").await;
    assert_eq!(ban(&site).await, json!(["ada@do.dev", "Cool off"]));
    ban_here(&site.signed_in(BEN), "Fraud", "").await;
    site.announced(|clerk| clerk.update_user(DAN, json!({"first_name": "Daniel"})))
        .await;
    assert_eq!(ban(&site).await, json!(["ben@do.dev", "Fraud"]));

    site.announced(|clerk| set_banned(clerk, false)).await;
    assert_eq!(ban(&site).await, Value::Null);
    site.announced(|clerk| set_banned(clerk, true)).await;
    assert_eq!(ban(&site).await, "outside");
}

#[tokio::test]
async fn a_late_webhook_of_an_unban_ends_the_credit_and_an_older_one_does_not() {
    let site = Site::start().await;
    site.clerk.hold_webhooks(true);
    site.clerk.update_user(DAN, json!({"first_name": "Daniel"}));
    let before_the_ban = site.clerk.take_webhooks();
    ban_here(&site.ada(), "Fraud", "").await;
    assert_eq!(site.deliver(&before_the_ban[0]).await, 204);
    assert_eq!(ban(&site).await, json!(["ada@do.dev", "Fraud"]));

    site.clerk.take_webhooks();
    set_banned(&site.clerk, false);
    set_banned(&site.clerk, true);
    for webhook in site.clerk.take_webhooks().iter().rev() {
        assert_eq!(site.deliver(webhook).await, 204);
    }
    assert_eq!(ban(&site).await, "outside");
}

#[tokio::test]
async fn a_bulk_ban_names_its_run_and_an_erased_reason_is_left_out() {
    let site = Site::start().await;
    let ada = site.ada();
    ada.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    ada.ok("start_bulk", &[("id", "1"), ("reason", "Spam ring")])
        .await;
    site.successes("end_bulk", 1).await;
    assert_eq!(ban(&site).await, json!(["ada@do.dev", "Spam ring"]));
    assert_eq!(profile(&site).await["ban"]["staff"]["bulk_run"], 1);

    let erasure = site.run(&["audit", "erase", "--user", DAN]).await;
    assert!(erasure.success, "{}", erasure.text);

    assert_eq!(ban(&site).await, json!(["ada@do.dev", null]));
    let page = ada.get(&format!("/staff/users/{DAN}")).await.body;
    assert!(page.contains("The reason was erased.") && !page.contains("Spam ring"));
}

#[tokio::test]
async fn a_deletion_names_its_approver_and_cancelling_it_uncovers_the_ban() {
    let site = Site::with_setting("STAFFROOM_TWO_PERSON", "delete").await;
    let ada = site.ada();
    ban_here(&ada, "Fraud", "").await;
    let request = schedule_deletion(&ada).await["request"].to_string();
    assert_eq!(profile(&site).await["deletion"], Value::Null);
    let ben = site.signed_in(BEN);
    ben.ok("approve_request", &[("id", &request)]).await;
    site.successes("schedule_deletion", 1).await;

    let shown = profile(&site).await;
    assert_eq!(shown["detail"]["deletion_timer"]["author"], "ada@do.dev");
    assert_eq!(
        shown["deletion"],
        json!({"approvers": ["ben@do.dev"], "is_held": false})
    );
    assert_eq!(shown["ban"], Value::Null);

    site.set_role(BEN, "support").await;
    assert_eq!(profile(&site).await["deletion"]["is_held"], true);
    assert_eq!(ada.act("cancel_deletion", DAN).await, "200");
    assert_eq!(ban(&site).await, json!(["ada@do.dev", "Fraud"]));
}

#[tokio::test]
async fn a_page_view_is_one_read_of_the_user_even_with_a_deletion_due() {
    let site = Site::start().await;
    schedule_deletion(&site.ada()).await;
    let before = site.entries().await.len();

    let page = site.ada().get(&format!("/staff/users/{DAN}")).await;

    assert!(page.body.contains("Will be deleted on"));
    assert_eq!(
        column(&site.entries().await[before..], "/action"),
        ["view_user", "view_organizations"]
    );
}

#[tokio::test]
async fn a_hung_clerk_call_does_not_hold_the_page() {
    let site = Site::start().await;
    for (call, tab) in [("organization_memberships", ""), ("/sessions", "sessions")] {
        site.clerk.add_fault(Fault::on(call, Effect::Hang));
        let address = format!("/staff/users/{DAN}?tab={tab}");

        let token = site.ada().token.unwrap();
        let cookies = format!("__session={token}; __client_uat=1; staffroom_zone=UTC");
        let with_scripts = site.stranger().request("GET", &address);
        let page = Reply::to(with_scripts.header("cookie", cookies)).await;
        assert!(page.status == 200 && page.body.contains("dan@example.com"));
        assert_eq!(site.calls_to(call), 0, "the browser makes this read");

        let started = Instant::now();
        let page = site.ada().get(&address).await;
        assert!(started.elapsed() < Duration::from_secs(4));
        assert!(page.status == 200 && page.body.contains("Wait for Clerk"));
        assert_eq!(site.calls_to(call), 1);
    }
}
