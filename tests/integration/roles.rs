//! Roles, and access that ends.

use futures::future::join;
use staffroom::model::Role;

use crate::live::Stream;
use crate::support::*;

const REASON: (&str, &str) = ("reason", "A test");

/// `surface` fails on a function that is registered but not listed with its role.
#[tokio::test]
async fn every_function_admits_exactly_the_roles_it_declares() {
    for &role in Role::ALL {
        let site = Site::with(surface::setup()).await;
        let functions = site.functions().await;
        site.sql(&format!(
            "INSERT INTO staff_terms VALUES ('{ADA}', '{}', NULL)",
            role.name()
        ))
        .await;
        for function in functions {
            let what = format!("{} as {role:?}", function.name);
            let reply = site.ada().call(function.name, &function.arguments).await;
            if role >= function.role {
                assert_eq!(reply.status, 200, "{what}: {}", reply.body);
                continue;
            }
            assert_eq!(reply.verdict(), "403 FORBIDDEN", "{what}");
            let mut entries = site.entries().await;
            entries.retain(|entry| entry["request_id"] == reply.header("x-request-id"));
            assert_eq!(column(&entries, "/outcome"), ["denied"], "{what}");
        }
    }
}

#[tokio::test]
async fn only_an_admin_sees_alerts_and_the_review_or_downloads() {
    let site = Site::with(surface::setup()).await;
    site.functions().await;
    for role in ["viewer", "support"] {
        let member = site.signed_in(&site.add_member(role, role).await);
        for page in surface::pages() {
            let is_for_admins = ["/staff/alerts", "/staff/review"].contains(&page.as_str());
            let wanted = if is_for_admins { 403 } else { 200 };
            assert_eq!(member.get(&page).await.status, wanted, "{page}");
        }
        for download in surface::downloads() {
            assert_eq!(member.get(&download).await.status, 403);
            assert_eq!(site.last_entry().await["code"], "FORBIDDEN");
        }
    }
}

#[tokio::test]
async fn a_flag_holder_without_a_role_gets_the_default() {
    let site = Site::start().await;
    assert_eq!(
        site.ada().ok("get_shell", NO_ARGUMENTS).await["role"],
        "admin"
    );

    let site = Site::with_setting("STAFFROOM_DEFAULT_ROLE", "viewer").await;
    assert_eq!(site.ada().act("ban_user", DAN).await, "403 FORBIDDEN");
    let raised = site
        .run(&["role", "ada@do.dev", "support", "--reason", "A test"])
        .await;
    assert!(raised.success, "{}", raised.text);
    assert_eq!(site.ada().act("ban_user", DAN).await, "200");
    assert_eq!(site.ada().act("delete_user", DAN).await, "403 FORBIDDEN");
}

#[tokio::test]
async fn a_demotion_bites_at_once_and_nobody_changes_their_own_role() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    assert_eq!(ben.act("ban_user", DAN).await, "200");
    site.set_role(BEN, "viewer").await;
    let details = site.last_entry().await["details"].take();
    assert_eq!(
        [&details["before"]["role"], &details["after"]["role"]],
        ["admin", "viewer"]
    );
    assert_eq!(ben.act("unban_user", DAN).await, "403 FORBIDDEN");
    for (user_id, role, verdict) in [
        (ADA, "viewer", "403 SELF_ACTION"),
        (BEN, "viewer", "409 NO_CHANGE"),
        (BEN, "root", "400 INVALID_INPUT"),
        (DAN, "admin", "409 NO_CHANGE"),
    ] {
        let arguments = [("user_id", user_id), ("role", role), REASON];
        assert_eq!(
            site.ada().call("change_role", &arguments).await.verdict(),
            verdict
        );
    }
}

#[tokio::test]
async fn two_admins_who_demote_each_other_leave_one() {
    let site = Site::start().await;
    let demote = async |by: &str, whom: &str| {
        let arguments = [("user_id", whom), ("role", "viewer"), REASON];
        site.signed_in(by)
            .call("change_role", &arguments)
            .await
            .status
    };
    let mut statuses: [u16; 2] = join(demote(ADA, BEN), demote(BEN, ADA)).await.into();
    statuses.sort_unstable();
    assert_eq!(statuses, [200, 403]);
}

#[tokio::test]
async fn access_ends_on_time_with_clerk_down_and_the_flag_is_cleared_afterwards() {
    let site = Site::start().await;
    let (ada, cleo) = (site.ada(), site.signed_in(CLEO));
    let grant = [
        ("user_id", CLEO),
        ("role", "support"),
        ("until", "8h"),
        REASON,
    ];
    ada.ok("grant_staff_access", &grant).await;
    assert!(cleo.is_admitted().await);
    let mut stream = Stream::open(&cleo, "").await;

    site.clerk.add_fault(Fault::on(CLEO, Effect::Status(500)));
    let shorten = [
        ("user_id", CLEO),
        ("role", "support"),
        ("until", "2s"),
        REASON,
    ];
    ada.ok("change_role", &shorten).await;
    tokio::time::sleep(std::time::Duration::from_secs(2)).await;
    assert!(!cleo.is_admitted().await);
    assert_eq!(site.entries_of("access_denied").await[0]["code"], "REVOKED");
    while stream.read().await {}
    let flag = || site.at_clerk(CLEO)["private_metadata"]["staffDashboardAccess"].take();
    assert_eq!(flag(), true);

    site.clerk.clear_faults();
    let revokes = site.successes("revoke_staff_access", 1).await;
    assert_eq!(column(&revokes, "/actor_id"), ["system"]);
    assert_ne!(flag(), true);
    assert_eq!(ada.act("grant_staff_access", CLEO).await, "200");
    assert!(cleo.is_admitted().await);
}

#[tokio::test]
async fn an_end_must_be_a_time_to_come() {
    let site = Site::start().await;
    for until in ["soon", "-1h", "0s", "2001-01-01T00:00", "99999y"] {
        let arguments = [("user_id", CLEO), ("until", until), REASON];
        for name in ["grant_staff_access", "ban_user"] {
            let reply = site.ada().call(name, &arguments).await;
            assert_eq!(reply.verdict(), "400 INVALID_INPUT", "{name} {until}");
        }
    }
    assert_eq!(site.calls_to("POST") + site.calls_to("PATCH"), 0);
}

#[tokio::test]
async fn a_viewer_who_is_revoked_during_a_request_does_not_get_the_default_role() {
    // A write is checked at the gate, and again by its function.
    for skip in [0, 1] {
        let site = Site::start().await;
        site.set_role(BEN, "viewer").await;
        let late = Fault::on(&format!("/users/{BEN}"), Effect::DelayReply(1_500));
        site.clerk.add_fault(Fault {
            times: Some(1),
            skip,
            ..late
        });
        let (ben, prompt) = (site.signed_in(BEN), site.calls_to(BEN) + skip as usize);
        let revoke = async {
            eventually("Clerk is asked", async || site.calls_to(BEN) > prompt).await;
            site.ada().act("revoke_staff_access", BEN).await
        };
        let (deleted, revoked) = tokio::join!(ben.act("delete_user", DAN), revoke);
        assert!(revoked == "200" && deleted != "200", "{revoked}, {deleted}");
        assert!(site.clerk.user(DAN).is_some());
    }
}
