use staffroom::clock::now_ms;

use super::*;

fn with_ages(site: &Site, user_id: &str, fva: Value) -> Caller {
    site.bearing(
        site.clerk
            .token_with(user_id, json!({"fva": fva}), json!({})),
    )
}

#[tokio::test]
async fn only_a_session_with_a_second_factor_is_admitted_and_only_staff_are_told_why() {
    let site = site_with(&[("STAFFROOM_REQUIRE_MFA", "true")]).await;
    for fva in [json!([0, 0]), json!([900, 900])] {
        assert!(with_ages(&site, ADA, fva).is_admitted().await);
    }
    for fva in [
        json!([0, -1]),
        json!([-1, -1]),
        Value::Null,
        json!("0,0"),
        json!([0]),
        json!([0, "0"]),
    ] {
        let ada = with_ages(&site, ADA, fva.clone());
        assert_eq!(ada.act("ban_user", DAN).await, "403 FORBIDDEN", "{fva}");
        let page = ada.get("/staff/users").await;
        assert!(
            page.status == 403
                && page.body.contains("authenticator app")
                && !page.body.contains(DAN),
            "{fva}"
        );
    }
    assert_eq!(
        site.entries_of("access_denied").await[0]["code"],
        "NO_SECOND_FACTOR"
    );
    let outsider = with_ages(&site, CLEO, json!([0, -1]));
    assert_eq!(
        outsider.get("/staff").await,
        site.stranger().get("/nothing").await
    );

    site.clerk.enrol_second_factor(BEN);
    let page = with_ages(&site, BEN, json!([0, -1])).get("/staff").await;
    assert!(page.status == 403 && page.body.contains("began without it"));
}

#[tokio::test]
async fn a_factor_is_fresh_for_under_ten_minutes_and_minus_one_is_never_fresh() {
    let site = site_with(&[("STAFFROOM_REVERIFY", "reveal")]).await;
    for (fva, is_fresh) in [
        (json!([9, -1]), true),
        (json!([500, 9]), true),
        (json!([10, -1]), false),
        (json!([0, 10]), false),
        (json!([-1, -1]), false),
        (json!([]), false),
        (Value::Null, false),
    ] {
        let verdict = with_ages(&site, ADA, fva.clone())
            .act("reveal_user", DAN)
            .await;
        assert_eq!(verdict == "200", is_fresh, "{fva}");
    }
    let old_token = json!({"fva": [6, -1], "iat": now_ms() / 1000 - 300});
    let ada = site.bearing(site.clerk.token_with(ADA, old_token, json!({})));
    assert_eq!(ada.act("reveal_user", DAN).await, "403 FORBIDDEN");
    assert_eq!(site.last_entry().await["code"], "NEEDS_REVERIFICATION");
    assert_eq!(ada.act("delete_user", DAN).await, "200");
}

#[tokio::test]
async fn each_named_step_and_nothing_else_needs_a_fresh_factor() {
    let steps = (
        "STAFFROOM_REVERIFY",
        "delete,grant,bulk_ban,export,approve,reveal",
    );
    let site = site_with(&[steps, surface::SETTINGS[0]]).await;
    let functions = site.functions().await;
    let mut asked = Vec::new();
    for Function {
        name, arguments, ..
    } in functions
    {
        let reply = with_ages(&site, ADA, json!([30, -1]))
            .call(name, &arguments)
            .await;
        if reply.status != 200 {
            assert!(
                reply.body.contains("confirm who you are"),
                "{name}: {}",
                reply.body
            );
            site.ada().ok(name, &arguments).await;
            asked.push(name);
        }
    }
    asked.sort_unstable();
    assert_eq!(
        asked,
        [
            "add_staff_member",
            "approve_request",
            "check_export_factor",
            "confirm_deletion",
            "delete_organization",
            "delete_user",
            "grant_staff_access",
            "request_export",
            "reveal_user",
            "schedule_deletion",
            "start_bulk",
        ]
    );
}

#[tokio::test]
async fn it_goes_by_what_a_step_does_and_queued_work_is_not_asked_again() {
    let site = site_with(&[("STAFFROOM_REVERIFY", "grant,bulk_ban,export")]).await;
    let stale = with_ages(&site, ADA, json!([30, -1]));
    let change = async |role| {
        stale
            .call("change_role", &[("user_id", BEN), ("role", role), REASON])
            .await
            .status
    };
    assert_eq!(
        [change("viewer").await, change("support").await],
        [200, 403]
    );
    assert_eq!(stale.get("/staff/users.csv").await.status, 403);
    for (id, action, status) in [("1", "tag", 200), ("2", "ban", 403)] {
        stale
            .ok(
                "preview_bulk",
                &[("action", action), ("tag", "x"), ("list", DAN)],
            )
            .await;
        assert_eq!(
            stale.call("start_bulk", &[("id", id), REASON]).await.status,
            status
        );
    }
    site.ada().ok("start_bulk", &[("id", "2"), REASON]).await;
    site.successes("ban_user", 1).await;
}
