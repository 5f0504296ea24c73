//! The two-person rule.

use std::time::Duration;

use futures::future::join_all;
use staffroom::db::Db;
use staffroom::sql;

use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");
const FIRST: [(&str, &str); 2] = [("id", "1"), REASON];

async fn guarded() -> Site {
    Site::with_setting("STAFFROOM_TWO_PERSON", "delete,grant,bulk_ban,export").await
}

/// Ada has asked to delete Dan.
async fn with_a_request() -> Site {
    let site = guarded().await;
    let arguments = [("user_id", DAN), ("confirm", DAN), ("reason", "He asked")];
    assert_eq!(
        site.ada().ok("delete_user", &arguments).await,
        json!({"request": 1})
    );
    site
}

async fn request(site: &Site) -> Value {
    site.signed_in(BEN).ok("list_requests", NO_ARGUMENTS).await["requests"][0].take()
}

async fn becomes(site: &Site, state: &str) {
    eventually(state, async || request(site).await["state"] == state).await;
}

async fn approve(site: &Site, by: &str) -> String {
    site.signed_in(by)
        .call("approve_request", &FIRST)
        .await
        .verdict()
}

#[tokio::test]
async fn a_request_waits_with_its_reason_and_effect_and_runs_in_the_requesters_name() {
    let site = with_a_request().await;
    let waiting = request(&site).await;
    assert_eq!(
        [
            &waiting["effect"],
            &waiting["reason"],
            &waiting["requester"],
            &waiting["target"]["id"]
        ],
        [
            "Delete this user at once, for good",
            "He asked",
            "ada@do.dev",
            DAN
        ]
    );
    assert_eq!(site.ada().act("delete_user", DAN).await, "409 CONFLICT");
    assert_eq!(approve(&site, ADA).await, "403 SELF_ACTION");
    let support = site.add_member("support", "support").await;
    assert_eq!(approve(&site, &support).await, "403 FORBIDDEN");
    assert!(site.clerk.user(DAN).is_some());

    assert_eq!(approve(&site, BEN).await, "200");
    becomes(&site, "done").await;
    assert!(site.clerk.user(DAN).is_none());
    let done = &site.successes("delete_user", 1).await[0];
    assert_eq!(
        [&done["actor_id"], &done["request_id"], &done["reason"]],
        [ADA, "request-1", "He asked"]
    );
    assert_eq!(
        site.successes("approve_request", 1).await[0]["actor_id"],
        BEN
    );
}

#[tokio::test]
async fn it_runs_once_when_many_approve_together() {
    let site = with_a_request().await;
    let mut admins = Vec::new();
    for name in ["one", "two", "three", "four"] {
        admins.push(site.add_member(name, "admin").await);
    }
    let mut verdicts = join_all(admins.iter().map(|id| approve(&site, id))).await;
    verdicts.sort();
    assert_eq!(
        verdicts,
        ["200", "409 CONFLICT", "409 CONFLICT", "409 CONFLICT"]
    );
    becomes(&site, "done").await;
    assert_eq!(site.calls_to("DELETE"), 1);
}

#[tokio::test]
async fn an_approval_outlasts_an_outage_and_a_lost_reply() {
    let site = with_a_request().await;
    site.clerk
        .add_fault(Fault::on(DAN, Effect::Status(500)).method("GET").times(3));
    site.clerk
        .add_fault(Fault::on(DAN, Effect::LoseReply).method("DELETE").times(1));
    assert_eq!(approve(&site, BEN).await, "200");
    becomes(&site, "done").await;
    assert_eq!(site.successes("delete_user", 1).await.len(), 1);
}

#[tokio::test]
async fn a_request_that_is_rejected_withdrawn_or_expired_cannot_be_approved() {
    for state in ["rejected", "withdrawn", "expired"] {
        let site = with_a_request().await;
        let ben = site.signed_in(BEN);
        match state {
            "rejected" => {
                let unexplained = ben
                    .call("reject_request", &[("id", "1"), ("reason", " ")])
                    .await;
                assert_eq!(unexplained.status, 400);
                ben.ok("reject_request", &FIRST).await;
            }
            "withdrawn" => {
                assert_eq!(
                    ben.call("withdraw_request", &FIRST).await.verdict(),
                    "403 FORBIDDEN"
                );
                site.ada().ok("withdraw_request", &FIRST).await;
            }
            _ => site.sql("UPDATE requests SET expires_at = 1").await,
        }
        assert_eq!(approve(&site, BEN).await, "409 CONFLICT");
        eventually(state, async || {
            site.sql("UPDATE jobs SET run_at = 1 WHERE kind = 'request'")
                .await;
            request(&site).await["state"] == state
        })
        .await;
        assert!(site.clerk.user(DAN).is_some());
    }
}

#[tokio::test]
async fn a_request_is_void_once_its_requester_has_lost_access() {
    for how in ["revoked", "demoted", "banned at Clerk, unannounced"] {
        let site = with_a_request().await;
        match how {
            "revoked" => _ = site.signed_in(BEN).act("revoke_staff_access", ADA).await,
            "demoted" => site.set_role(ADA, "support").await,
            _ => site.clerk.update_user(ADA, json!({"banned": true})),
        }
        assert_eq!(approve(&site, BEN).await, "409 CONFLICT", "{how}");
        becomes(&site, "void").await;
        assert!(site.clerk.user(DAN).is_some(), "{how}");
    }
}

#[tokio::test]
async fn a_grant_by_any_route_waits_and_gives_exactly_what_was_asked() {
    let site = guarded().await;
    let (ada, cleo) = (site.ada(), site.signed_in(CLEO));
    let terms = [("role", "viewer"), ("until", "7d"), REASON];
    ada.ok(
        "add_staff_member",
        &[&terms[..], &[("email", "cleo@do.dev")]].concat(),
    )
    .await;
    assert_eq!(ada.act("grant_staff_access", CLEO).await, "409 CONFLICT");
    assert_eq!(ada.act("grant_staff_access", DAN).await, "403 NOT_ELIGIBLE");
    assert!(!cleo.is_admitted().await);
    let effect = request(&site).await["effect"].take();
    assert!(
        effect
            .as_str()
            .unwrap()
            .starts_with("Grant staff access as viewer, until ")
    );
    assert_eq!(approve(&site, BEN).await, "200");
    becomes(&site, "done").await;
    assert_eq!(cleo.ok("get_shell", NO_ARGUMENTS).await["role"], "viewer");
    assert_eq!(
        site.count("staff_terms WHERE expires_at IS NOT NULL").await,
        1
    );
}

#[tokio::test]
async fn only_more_access_needs_approval_and_its_target_cannot_give_it() {
    let site = guarded().await;
    let change = async |until: &str| {
        let arguments = [
            ("user_id", BEN),
            ("role", "admin"),
            ("until", until),
            REASON,
        ];
        site.ada().ok("change_role", &arguments).await
    };
    assert_eq!(change("1d").await, Value::Null);
    assert_eq!(change("never").await, json!({"request": 1}));
    assert_eq!(approve(&site, BEN).await, "403 SELF_ACTION");
    site.ada().ok("withdraw_request", &FIRST).await;
    site.set_role(BEN, "viewer").await;
    assert_eq!(change("").await, json!({"request": 2}));
    assert_eq!(
        site.signed_in(BEN).act("ban_user", DAN).await,
        "403 FORBIDDEN"
    );
}

#[tokio::test]
async fn a_scheduled_deletion_waits_too_and_fails_if_the_user_has_become_staff() {
    let site = guarded().await;
    let arguments = [("user_id", CLEO), ("confirm", CLEO), ("days", "7"), REASON];
    assert_eq!(
        site.ada().ok("schedule_deletion", &arguments).await["request"],
        1
    );
    site.clerk.update_user(CLEO, flagged("cleo@do.dev"));
    assert_eq!(approve(&site, BEN).await, "409 CONFLICT");
    let failed = request(&site).await;
    assert_eq!(failed["state"], "failed");
    assert!(
        failed["note"]
            .as_str()
            .unwrap()
            .contains("Revoke their staff access")
    );
    assert_eq!(site.at_clerk(CLEO)["banned"], false);
}

#[tokio::test]
async fn a_bulk_ban_waits_and_a_bulk_tag_does_not() {
    let site = guarded().await;
    let ada = site.ada();
    ada.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    assert_eq!(ada.ok("start_bulk", &FIRST).await["request"], 1);
    assert_eq!(request(&site).await["effect"], "Ban 1 user");
    ada.ok(
        "preview_bulk",
        &[("action", "tag"), ("tag", "x"), ("list", DAN)],
    )
    .await;
    assert_eq!(
        ada.ok("start_bulk", &[("id", "2"), REASON]).await,
        Value::Null
    );
    site.successes("end_bulk", 1).await;
    assert_eq!(site.at_clerk(DAN)["banned"], false);
    assert_eq!(approve(&site, BEN).await, "200");
    site.successes("ban_user", 1).await;
    assert_eq!(site.at_clerk(DAN)["banned"], true);
}

#[tokio::test]
async fn a_bulk_ban_cannot_slip_through_by_being_started_as_it_is_previewed() {
    let site = guarded().await;
    let ada = site.ada();
    ada.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    // A second preview, which is saved only once the request to start it is under way.
    let other_server = Db::open(&site.database.url).await.unwrap();
    let mut saving = other_server.write().await.unwrap();
    for statement in [
        "UPDATE bulk_runs SET id = 2",
        "UPDATE bulk_items SET run_id = 2",
    ] {
        saving.execute(sql!(statement)).await.unwrap();
    }
    let saved = async {
        tokio::time::sleep(Duration::from_millis(500)).await;
        saving.commit().await.unwrap();
    };
    let second = [("id", "2"), REASON];
    tokio::join!(ada.call("start_bulk", &second), saved);
    let started = other_server.number(sql!("SELECT COUNT(started_at) FROM bulk_runs"));
    assert_eq!(started.await.unwrap(), 0);
}

#[tokio::test]
async fn an_approved_export_is_good_for_one_download_of_that_filter_by_that_person() {
    let site = guarded().await;
    let (ada, address) = (site.ada(), "/staff/users.csv?q=dan");
    ada.ok(
        "request_export",
        &[("list", "users"), ("query", "q=dan"), REASON],
    )
    .await;
    assert_eq!(ada.get(address).await.status, 403);
    assert_eq!(approve(&site, BEN).await, "200");
    assert_eq!(site.signed_in(BEN).get(address).await.status, 403);
    assert_eq!(ada.get("/staff/users.csv").await.status, 403);
    assert_eq!(ada.get("/staff/audit-logs.csv?q=dan").await.status, 403);
    assert!(ada.get(address).await.body.contains("dan@example.com"));
    assert_eq!(ada.get(address).await.status, 403);
    assert_eq!(site.last_entry().await["code"], "APPROVAL_REQUIRED");
}

#[tokio::test]
async fn a_misspelt_rule_stops_the_server() {
    let site = Site::start().await;
    let mut serve = site.command(&["serve"]);
    let run = process::output(serve.env("STAFFROOM_TWO_PERSON", "delete,grants")).await;
    assert!(
        !run.success && run.text.contains("STAFFROOM_TWO_PERSON"),
        "{}",
        run.text
    );
}
