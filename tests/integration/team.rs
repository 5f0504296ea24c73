//! Granting, revoking and the team page.

use crate::support::*;

async fn member(site: &Site, id: &str) -> Value {
    let team = site.ada().ok("get_team", NO_ARGUMENTS).await;
    let members = team["members"].as_array().unwrap();
    members
        .iter()
        .find(|member| member["person"]["id"] == id)
        .cloned()
        .unwrap_or_default()
}

#[tokio::test]
async fn a_grant_admits_at_once_and_says_who_gave_it_and_why() {
    let site = Site::start().await;
    let cleo = site.signed_in(CLEO);
    assert!(!cleo.is_admitted().await);
    site.ada()
        .ok(
            "add_staff_member",
            &[("email", " Cleo@do.dev "), ("reason", "Joined support")],
        )
        .await;
    let granted = member(&site, CLEO).await;
    assert_eq!(
        [&granted["grant"]["by"], &granted["grant"]["reason"]],
        ["ada@do.dev", "Joined support"]
    );
    assert!(granted["last_seen"].is_null());
    assert!(cleo.is_admitted().await);
    assert!(member(&site, CLEO).await["last_seen"].is_object());

    assert_eq!(site.ada().act("revoke_staff_access", CLEO).await, "200");
    assert_eq!(
        site.at_clerk(CLEO)["private_metadata"],
        json!({"secret": fake_clerk::PRIVATE_MARKER})
    );
    assert!(member(&site, CLEO).await.is_null());
}

#[tokio::test]
async fn only_someone_who_could_pass_the_gate_is_granted() {
    let site = Site::start().await;
    site.clerk.set_quirks(Quirks {
        partial_email_filter: true,
        ..Quirks::default()
    });
    site.clerk
        .create_user(json!({"email": "unverified@do.dev", "verified": false}));
    site.clerk
        .create_user(json!({"email": "banned@do.dev", "banned": true}));
    for (email, verdict) in [
        ("dan@example.com", "403 NOT_ELIGIBLE"),
        ("unverified@do.dev", "403 NOT_ELIGIBLE"),
        ("banned@do.dev", "403 NOT_ELIGIBLE"),
        ("leo@do.dev", "404 NOT_FOUND"),
        ("ben@do.dev", "409 NO_CHANGE"),
        ("cleo", "400 INVALID_INPUT"),
    ] {
        assert_eq!(
            site.ada()
                .call(
                    "add_staff_member",
                    &[("email", email), ("reason", "Why not")]
                )
                .await
                .verdict(),
            verdict,
            "{email}"
        );
    }
    assert_eq!(site.calls_to("PATCH"), 0);
    let attempts = site.entries_of("grant_staff_access").await;
    assert_eq!(
        attempts
            .iter()
            .filter(|entry| entry["code"].is_string() && entry["reason"] == "Why not")
            .count(),
        6
    );
}

#[tokio::test]
async fn two_people_revoking_each_other_leave_one() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    // Slow writes make them overlap; slow reads let one finish between the other's checks.
    for (method, path) in [
        ("PATCH", "/metadata"),
        ("GET", BEN),
        ("GET", ADA),
        ("GET", "/v1/users/"),
    ] {
        for id in [ADA, BEN] {
            site.announced(|clerk| {
                clerk.update_user(
                    id,
                    json!({"private_metadata": {"staffDashboardAccess": true}}),
                )
            })
            .await;
        }
        site.clerk
            .add_fault(Fault::on(path, Effect::Delay(150)).method(method));
        let verdicts = tokio::join!(
            ada.act("revoke_staff_access", BEN),
            ben.act("revoke_staff_access", ADA)
        );
        site.clerk.clear_faults();
        let left = [ADA, BEN]
            .iter()
            .filter(|id| site.at_clerk(id)["private_metadata"]["staffDashboardAccess"] == true)
            .count();
        assert_eq!(left, 1, "{method} {path}: {verdicts:?}");
    }
}

#[tokio::test]
async fn flags_changed_at_clerk_are_audited_and_pointed_out() {
    let site = Site::start().await;
    site.announced(|clerk| clerk.update_user(DAN, flagged("dan@example.com")))
        .await;
    site.clerk.update_user(
        BEN,
        json!({"private_metadata": {}, "updated_at": site.at_clerk(BEN)["updated_at"]}),
    );
    site.poll().await;
    assert_eq!(
        column(&site.entries_of("outside_grant").await, "/target_id"),
        [DAN]
    );
    assert_eq!(
        column(&site.entries_of("outside_revoke").await, "/target_id"),
        [BEN]
    );
    let dan = member(&site, DAN).await;
    assert!(dan["grant"].is_null() && dan["problem"].as_str().unwrap().contains("staff domain"));
    let team = site.ada().ok("get_team", NO_ARGUMENTS).await;
    assert_eq!(
        column(team["outside_changes"].as_array().unwrap(), "/person/id"),
        [BEN, DAN]
    );
}

#[tokio::test]
async fn the_echo_of_our_own_grant_is_not_an_outside_change() {
    let site = Site::start().await;
    site.clerk.hold_webhooks(true);
    // The lost reply leaves time for the webhook to come first.
    site.clerk
        .add_fault(Fault::on("/metadata", Effect::LoseReply).times(1));
    let (ada, mut echoes) = (site.ada(), Vec::new());
    let deliver_early = eventually("the echo", async || {
        echoes.extend(site.clerk.take_webhooks());
        !echoes.is_empty() && site.deliver(&echoes[0]).await == 204
    });
    assert_eq!(
        tokio::join!(ada.act("grant_staff_access", CLEO), deliver_early).0,
        "200"
    );
    assert_eq!(ada.act("revoke_staff_access", CLEO).await, "200");
    assert_eq!(site.deliver(&echoes[0]).await, 204);
    assert!(
        column(&site.entries().await, "/action")
            .iter()
            .all(|action| !action.starts_with("outside"))
    );
}

#[tokio::test]
async fn an_unannounced_flag_is_audited_however_it_comes_to_light() {
    let site = Site::start().await;
    site.clerk.update_user(CLEO, flagged("cleo@do.dev"));
    assert!(site.signed_in(CLEO).is_admitted().await);
    site.clerk.update_user(
        DAN,
        json!({"unsafe_metadata": {}, "private_metadata": {"staffDashboardAccess": true}}),
    );
    site.ada()
        .ok(
            "update_metadata",
            &[
                ("user_id", DAN),
                ("field", "unsafe"),
                ("base", "{}"),
                ("json", r#"{"a":1}"#),
            ],
        )
        .await;
    assert_eq!(
        column(&site.entries_of("outside_grant").await, "/target_id"),
        [CLEO, DAN]
    );
}
