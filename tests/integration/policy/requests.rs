//! What runs is what was approved, and only while those who asked and approved still may.

use super::*;

const EXPORT: &str = "/staff/users.csv?tag=case-9";

/// Ada has asked to export the one user tagged `case-9`.
async fn with_an_export() -> Site {
    let site = strict_site().await;
    let ada = site.ada();
    ada.ok("add_tag", &[("user_id", DAN), ("tag", "case-9")])
        .await;
    ada.ok(
        "request_export",
        &[("list", "users"), ("query", "tag=case-9"), REASON],
    )
    .await;
    site
}

async fn ask_to_delete_dan(site: &Site) {
    site.ada()
        .ok("delete_user", &[("user_id", DAN), ("confirm", DAN), REASON])
        .await;
}

#[tokio::test]
async fn an_export_holds_those_who_matched_when_it_was_asked_for_and_the_approver_sees_how_many() {
    let site = with_an_export().await;
    let ada = site.ada();
    ada.ok("add_tag", &[("user_id", CLEO), ("tag", "case-9")])
        .await;
    let inbox = site.signed_in(BEN).ok("list_requests", NO_ARGUMENTS).await;
    assert!(
        inbox["requests"][0]["effect"]
            .as_str()
            .unwrap()
            .ends_with("(1 user)"),
        "{inbox}"
    );
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    ada.ok("add_tag", &[("user_id", BEN), ("tag", "case-9")])
        .await;
    let file = ada.get(EXPORT).await.body;
    assert!(file.lines().count() == 2 && file.contains(DAN), "{file}");
}

#[tokio::test]
async fn a_long_approved_export_is_whole_and_in_order_but_for_those_deleted_since() {
    let site = Site::with(Setup {
        users: 620,
        ..surface::setup()
    })
    .await;
    let ada = site.ada();
    let mut listed = ada.find(&[]).await;
    ada.ok("request_export", &[("list", "users"), REASON]).await;
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    site.add_user(json!({"email": "late@example.com"})).await;
    assert_eq!(ada.act("delete_user", DAN).await, "200");
    listed.retain(|id| id != DAN);
    let file = ada.get("/staff/users.csv").await.body;
    let mut reader = csv::Reader::from_reader(file.as_bytes());
    let ids: Vec<String> = reader
        .records()
        .map(|row| row.unwrap()[0].to_owned())
        .collect();
    assert_eq!(ids, listed);
}

#[tokio::test]
async fn an_export_of_the_log_ends_where_it_was_asked_for() {
    let site = strict_site().await;
    let ada = site.ada();
    ada.ok("add_note", &[("user_id", DAN), ("text", "Before")])
        .await;
    ada.ok(
        "request_export",
        &[("list", "audit-logs"), ("query", "action=add_note"), REASON],
    )
    .await;
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    ada.ok("add_note", &[("user_id", DAN), ("text", "Afterwards")])
        .await;
    let file = ada.get("/staff/audit-logs.csv?action=add_note").await.body;
    assert!(
        file.contains("Before") && !file.contains("Afterwards"),
        "{file}"
    );
}

#[tokio::test]
async fn an_approved_export_does_not_outlive_those_behind_it() {
    for (how, state) in [
        ("approver revoked and granted again", "void"),
        ("approver demoted", "void"),
        ("approver banned at Clerk, unannounced", "void"),
        ("withdrawn", "withdrawn"),
        ("rejected", "rejected"),
    ] {
        let site = with_an_export().await;
        assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
        match how {
            "approver revoked and granted again" => {
                assert!(revoke(&site, BEN).await && grant(&site, BEN, "admin", "").await)
            }
            "approver demoted" => assert!(change_role(&site, BEN, "support").await),
            "withdrawn" => assert_eq!(decide(&site, ADA, "withdraw_request", 1).await, "200"),
            "rejected" => assert_eq!(decide(&site, BEN, "reject_request", 1).await, "200"),
            _ => site.clerk.update_user(BEN, json!({"banned": true})),
        }
        assert_eq!(site.ada().get(EXPORT).await.status, 403, "{how}");
        request_becomes(&site, 1, state).await;
    }
}

#[tokio::test]
async fn a_request_is_void_even_if_its_requester_is_back_before_the_job_looks() {
    for how in [
        "revoked",
        "demoted",
        "flag cleared at Clerk",
        "banned at Clerk",
    ] {
        let mut site = strict_site().await;
        restart(&mut site, false).await;
        ask_to_delete_dan(&site).await;
        for is_back in [false, true] {
            match (how, is_back) {
                ("revoked", false) => assert!(revoke(&site, ADA).await),
                ("revoked", true) => assert!(grant(&site, ADA, "admin", "").await),
                ("demoted", _) => assert!(
                    change_role(&site, ADA, if is_back { "admin" } else { "support" }).await
                ),
                ("flag cleared at Clerk", _) => set_flag_at_clerk(&site, ADA, is_back).await,
                _ => {
                    site.announced(|clerk| clerk.update_user(ADA, json!({"banned": !is_back})))
                        .await
                }
            }
        }
        assert_eq!(role_of(&site, ADA).await.unwrap(), "admin");
        assert_eq!(
            decide(&site, BEN, "approve_request", 1).await,
            "409 CONFLICT",
            "{how}"
        );
        restart(&mut site, true).await;
        request_becomes(&site, 1, "void").await;
        assert!(site.clerk.user(DAN).is_some());
    }
}

#[tokio::test]
async fn a_raise_is_void_once_its_target_has_changed() {
    for how in ["demoted", "revoked and granted the same"] {
        let site = strict_site().await;
        let end = "2099-01-01T00:00";
        assert!(grant(&site, CLEO, "admin", end).await);
        let later = [
            ("user_id", CLEO),
            ("role", "admin"),
            ("until", "never"),
            REASON,
        ];
        assert_eq!(site.ada().ok("change_role", &later).await["request"], 1);
        match how {
            "demoted" => site.set_role(CLEO, "viewer").await,
            _ => assert!(revoke(&site, CLEO).await && grant(&site, CLEO, "admin", end).await),
        }
        assert_eq!(
            decide(&site, BEN, "approve_request", 1).await,
            "409 CONFLICT",
            "{how}"
        );
        request_becomes(&site, 1, "void").await;
        assert_eq!(
            site.count("staff_terms WHERE expires_at IS NOT NULL").await,
            1
        );
    }
}

#[tokio::test]
async fn an_approved_request_can_be_stopped_until_it_starts_to_run() {
    let mut site = strict_site().await;
    restart(&mut site, false).await;
    ask_to_delete_dan(&site).await;
    let withdraw = async {
        request_becomes(&site, 1, "approved").await;
        decide(&site, ADA, "withdraw_request", 1).await
    };
    assert_eq!(
        tokio::join!(decide(&site, BEN, "approve_request", 1), withdraw).1,
        "200"
    );
    restart(&mut site, true).await;

    site.clerk.add_fault(Fault::on(DAN, Effect::Delay(1_500)));
    ask_to_delete_dan(&site).await;
    let withdraw = async {
        eventually("an intent", async || site.count("open_intents").await == 1).await;
        decide(&site, ADA, "withdraw_request", 2).await
    };
    assert_eq!(
        tokio::join!(decide(&site, BEN, "approve_request", 2), withdraw).1,
        "409 CONFLICT"
    );
    assert_eq!(
        column(&site.successes("delete_user", 1).await, "/request_id"),
        ["request-2"]
    );
}

#[tokio::test]
async fn an_approved_grant_that_keeps_failing_backs_off() {
    let site = strict_site().await;
    site.clerk
        .add_fault(Fault::on("/metadata", Effect::Status(500)));
    site.ada()
        .ok(
            "grant_staff_access",
            &[("user_id", CLEO), ("role", "admin"), REASON],
        )
        .await;
    decide(&site, BEN, "approve_request", 1).await;
    eventually("a longer pause", async || {
        site.count("jobs WHERE attempts > 1").await == 1
    })
    .await;
}

#[tokio::test]
async fn a_bulk_ban_stops_when_its_approver_loses_access() {
    let site = strict_site().await;
    for n in 0..40 {
        site.clerk
            .create_user(json!({"email": format!("s{n}@spam.test")}));
    }
    site.sweep().await;
    let ada = site.ada();
    ada.ok(
        "preview_bulk",
        &[("action", "ban"), ("filter", "?domain=spam.test")],
    )
    .await;
    ada.ok("start_bulk", &[("id", "1"), REASON]).await;
    site.clerk
        .add_fault(Fault::on("/ban", Effect::Delay(1_000)));
    assert_eq!(decide(&site, BEN, "approve_request", 1).await, "200");
    assert!(revoke(&site, BEN).await);
    assert_eq!(
        site.successes("end_bulk", 1).await[0]["details"]["state"],
        "stopped"
    );
    assert!(site.calls_to("/ban") < 40);
}

#[tokio::test]
async fn a_guarded_operation_refuses_by_itself_when_no_request_was_made() {
    let site = strict_site().await;
    let admin = (ADA, staffroom::model::Role::Admin);
    let ada = Operator::deputy(
        &site.app,
        admin,
        staffroom::access::Need::Write,
        "test".to_owned(),
    );
    let ada = ada.await.unwrap().unwrap();
    let deleted = staffroom::users::delete_as(&ada, DAN, "A test", DAN).await;
    for result in [deleted, team::grant(&ada, CLEO, "A test").await] {
        assert_eq!(result.unwrap_err().code.name(), "APPROVAL_REQUIRED");
    }
}

/// A local write asks the policy about approval itself, so this catches one that forgets to.
#[tokio::test]
async fn every_action_under_the_two_person_rule_waits_for_an_approval() {
    let mut functions = Site::with(surface::setup()).await.functions().await;
    functions.retain(|function| {
        let action = staffroom_model::Action::from_name(function.name);
        action.is_some_and(|action| action.approval_group().is_some())
    });
    assert!(functions.len() >= 5);
    for surface::Function {
        name, arguments, ..
    } in functions
    {
        let site = strict_site().await;
        let ada = site.ada();
        ada.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
            .await;
        if name == "change_role" {
            set_flag_at_clerk(&site, CLEO, true).await;
        }
        let aimed = |(field, value)| match (name, field) {
            ("grant_staff_access", "user_id") => (field, CLEO),
            ("change_role", "role") => (field, "admin"),
            ("start_bulk", "id") => (field, "1"),
            _ => (field, value),
        };
        let arguments: Vec<_> = arguments.into_iter().map(aimed).collect();

        assert_eq!(ada.ok(name, &arguments).await["request"], 1, "{name}");
        assert!(site.entries_of(name).await.is_empty(), "{name}");
    }
}
