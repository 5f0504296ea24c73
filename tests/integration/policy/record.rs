//! What the record holds of refusals and reads, and what reads and refusals may cost at Clerk.

use super::*;

#[tokio::test]
async fn a_refusal_by_role_is_recorded_under_its_action_with_its_target_and_reason() {
    for site in [Site::with_users(4).await, strict_site().await] {
        let viewer = site.signed_in(&site.add_member("viewer", "viewer").await);
        let arguments = [
            ("user_id", CLEO),
            ("confirm", CLEO),
            ("days", "7"),
            ("role", "admin"),
            REASON,
        ];
        for action in [
            "ban_user",
            "unban_user",
            "delete_user",
            "schedule_deletion",
            "cancel_deletion",
            "grant_staff_access",
            "revoke_staff_access",
            "change_role",
        ] {
            assert_eq!(
                viewer.call(action, &arguments).await.verdict(),
                "403 FORBIDDEN"
            );
            let entry = site.last_entry().await;
            let fields =
                ["action", "outcome", "code", "target_id", "reason"].map(|field| &entry[field]);
            assert_eq!(fields, [action, "denied", "FORBIDDEN", CLEO, "A test"]);
        }
        site.clerk.clear_calls();
        viewer
            .call("add_staff_member", &[("email", "cleo@do.dev"), REASON])
            .await;
        let entry = site.last_entry().await;
        assert_eq!(
            [
                &entry["action"],
                &entry["code"],
                &entry["details"]["email"],
                &entry["reason"]
            ],
            ["grant_staff_access", "FORBIDDEN", "cleo@do.dev", "A test"]
        );
        assert_eq!(site.calls_to("email_address"), 0);
    }
}

#[tokio::test]
async fn every_function_and_every_view_leaves_an_entry() {
    let site = Site::with(surface::setup()).await;
    for function in site.functions().await {
        let reply = site.ada().call(function.name, &function.arguments).await;
        let request = reply.header("x-request-id");
        let entries = site.entries().await;
        let is_recorded = entries
            .iter()
            .any(|entry| entry["request_id"] == request && entry["outcome"] == "success");
        assert!(is_recorded, "{} {:?}", function.name, function.arguments);
    }
}

#[tokio::test]
async fn the_timeline_shows_every_kind_of_look_at_a_user() {
    let site = Site::with_users(4).await;
    let dan = [("user_id", DAN)];
    for _ in 0..2 {
        site.ada().ok("list_sessions", &dan).await;
        site.ada().ok("get_user", &dan).await;
    }
    site.signed_in(BEN).ok("list_memberships", &dan).await;
    let timeline = site.ada().ok("get_timeline", &dan).await;
    let events = timeline["rows"].as_array().unwrap();
    assert_eq!(
        column(events, "/summary"),
        ["Viewed user", "Viewed user", "Viewed sessions", "Signed up"]
    );
    assert_eq!(
        column(events, "/actor"),
        ["ben@do.dev", "ada@do.dev", "ada@do.dev", ""]
    );
}

#[tokio::test]
async fn a_preview_is_its_owners_alone_until_it_is_put_forward() {
    let site = strict_site().await;
    let first = [("id", "1"), REASON];
    let as_ben = async || {
        let ben = site.signed_in(BEN);
        [
            ben.call("get_bulk", &first).await.status,
            ben.get("/staff/bulk/1").await.status,
        ]
    };
    let ada = site.ada();
    ada.ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    assert_eq!(as_ben().await, [404, 404]);
    ada.ok("start_bulk", &first).await;
    assert_eq!(as_ben().await, [200, 200]);
    ada.ok("withdraw_request", &first).await;
    ada.ok("cancel_bulk", &first).await;
    assert_eq!(as_ben().await, [404, 404]);
    ada.ok("get_bulk", &first).await;
}

#[tokio::test]
async fn each_person_has_a_budget_for_reads_at_clerk() {
    for function in [
        "list_sessions",
        "list_memberships",
        "get_user",
        "export_user",
    ] {
        let site = Site::with_users(4).await;
        let ada = site.ada();
        let read = async |n: usize| {
            // Someone whom the mirror lacks is asked for at Clerk.
            let id = if function == "get_user" {
                format!("user_unknown{n}")
            } else {
                DAN.to_owned()
            };
            ada.call(function, &[("user_id", &id)]).await.verdict()
        };
        let mut allowed = 0;
        while read(allowed).await != "429 RATE_LIMITED" {
            allowed += 1;
            assert!(allowed < 200, "{function} has no budget");
        }
        assert!(allowed >= 40, "{function}: {allowed}");
        assert_eq!(site.last_entry().await["code"], "RATE_LIMITED");
        ada.ok("get_user", &[("user_id", DAN)]).await;
        site.signed_in(BEN)
            .ok("list_sessions", &[("user_id", DAN)])
            .await;
    }
}

#[tokio::test]
async fn a_plan_without_bans_is_named_and_stops_a_bulk_ban() {
    let site = Site::with_users(40).await;
    site.clerk.add_fault(Fault::on("/ban", Effect::Status(402)));
    let ada = site.ada();
    let later = [("user_id", DAN), ("confirm", DAN), ("days", "7"), REASON];
    let refusal = ada.call("schedule_deletion", &later).await.body;
    assert!(
        refusal.contains("plan does not include banning"),
        "{refusal}"
    );
    site.clerk.clear_calls();
    ada.ok(
        "preview_bulk",
        &[("action", "ban"), ("filter", "?status=active")],
    )
    .await;
    ada.ok("start_bulk", &[("id", "1"), REASON]).await;
    assert_eq!(
        site.successes("end_bulk", 1).await[0]["details"]["state"],
        "stopped"
    );
    assert!(site.calls_to("/ban") <= 4);
    let page = ada.get("/staff/bulk/1?show=matched").await.body;
    assert!(page.contains("plan does not include banning"));
}
