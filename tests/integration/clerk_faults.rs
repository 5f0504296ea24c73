//! Clerk misbehaving during a write.

use crate::support::*;

async fn ban(site: &Site) -> Reply {
    site.ada()
        .call("ban_user", &[("user_id", DAN), ("reason", "Spam")])
        .await
}

async fn outcomes(site: &Site) -> Vec<String> {
    column(&site.entries_of("ban_user").await, "/outcome")
}

#[tokio::test]
async fn each_refusal_gets_a_true_message_an_entry_and_a_recovery() {
    let site = Site::start().await;
    for (effect, verdict, message) in [
        (
            Effect::Status(402),
            "422 CLERK_REFUSED",
            "plan does not include",
        ),
        (Effect::Status(409), "422 CLERK_REFUSED", "directory"),
        (Effect::Status(401), "503 CLERK_UNAVAILABLE", "secret key"),
        (
            Effect::Status(429),
            "503 CLERK_UNAVAILABLE",
            "Try again in 1 s",
        ),
        (Effect::Status(500), "503 CLERK_UNAVAILABLE", "was not made"),
        (Effect::Html(502), "503 CLERK_UNAVAILABLE", "was not made"),
        (Effect::Html(200), "503 CLERK_UNAVAILABLE", "was not made"),
        (Effect::Html(404), "503 CLERK_UNAVAILABLE", "was not made"),
    ] {
        site.clerk.add_fault(Fault::on("/ban", effect));
        let reply = ban(&site).await;
        site.clerk.clear_faults();
        assert!(
            reply.verdict() == verdict && reply.body.contains(message),
            "{effect:?}: {}",
            reply.body
        );
        let entry = site.last_entry().await;
        assert_eq!(
            [&entry["outcome"], &entry["details"]["error"]],
            [&json!("failure"), &reply.json()["message"]]
        );
        assert!(!site.mirrored(DAN).await.unwrap().banned);
    }
    assert_eq!(ban(&site).await.status, 200);
}

#[tokio::test]
async fn a_passing_fault_is_retried_and_retry_after_is_honoured() {
    let site = Site::start().await;
    site.clerk
        .add_fault(Fault::on(DAN, Effect::Status(503)).method("GET").times(2));
    site.clerk
        .add_fault(Fault::on("/ban", Effect::Status(429)).times(1));
    site.clerk
        .add_fault(Fault::on("/ban", Effect::Html(502)).times(1));
    let started = std::time::Instant::now();
    assert_eq!(ban(&site).await.status, 200);
    assert!(started.elapsed().as_millis() >= 1_000);
    assert_eq!(outcomes(&site).await, ["intent", "success"]);
}

#[tokio::test]
async fn a_lost_reply_is_checked_and_not_repeated() {
    let site = Site::start().await;
    site.clerk.set_quirks(Quirks {
        banning_twice_is_error: true,
        ..Quirks::default()
    });
    for (name, method, id) in [
        ("ban_user", "POST", DAN),
        ("grant_staff_access", "PATCH", CLEO),
        ("delete_user", "DELETE", DAN),
    ] {
        site.clerk
            .add_fault(Fault::on(id, Effect::LoseReply).method(method));
        assert_eq!(site.ada().act(name, id).await, "200");
        assert_eq!(site.calls_to(method), 1);
        assert_eq!(
            column(&site.entries_of(name).await, "/outcome"),
            ["intent", "success"]
        );
    }
    assert!(site.mirrored(DAN).await.is_none() && site.mirrored(CLEO).await.unwrap().flagged);
}

#[tokio::test]
async fn a_write_that_cannot_be_checked_stays_pending_until_it_can() {
    let site = Site::start().await;
    site.clerk.add_fault(Fault::on("/ban", Effect::LoseReply));
    site.clerk
        .add_fault(Fault::on(DAN, Effect::Status(500)).method("GET").after(1));
    assert_eq!(ban(&site).await.verdict(), "503 UNCONFIRMED");
    assert_eq!(
        site.ada().ok("list_audit_log", &[("target", DAN)]).await["rows"][0]["outcome"],
        "intent"
    );
    site.clerk.clear_faults();
    eventually("settling", async || {
        outcomes(&site).await == ["intent", "success"]
    })
    .await;
    let settled = site.entries_of("ban_user").await.pop().unwrap();
    assert_eq!([&settled["actor_id"], &settled["reason"]], [ADA, "Spam"]);
    assert!(site.mirrored(DAN).await.unwrap().banned && site.calls_to("/ban") == 1);
}

#[tokio::test]
async fn silence_is_not_called_a_failure_until_clerk_shows_that_it_was() {
    let site = Site::start().await;
    site.clerk
        .add_fault(Fault::on("/ban", Effect::Hang).times(1));
    assert_eq!(ban(&site).await.verdict(), "503 UNCONFIRMED");
    eventually("settling", async || {
        outcomes(&site).await == ["intent", "failure"]
    })
    .await;
    assert_eq!(ban(&site).await.status, 200);
}

#[tokio::test]
async fn a_write_finishes_though_its_caller_hangs_up() {
    let site = Site::start().await;
    site.clerk.add_fault(Fault::on("/ban", Effect::Delay(500)));
    tokio::select! {
        _ = ban(&site) => panic!("it should still be waiting"),
        () = eventually("the intent", async || site.count("open_intents").await == 1) => {}
    }
    eventually("the outcome", async || {
        outcomes(&site).await == ["intent", "success"]
    })
    .await;
    assert!(site.last_entry().await["details"]["settled"].is_null());
}
