//! Access never comes back, or rises, without a grant.

use super::*;

#[tokio::test]
async fn a_flag_holders_ban_is_lifted_by_no_route() {
    let site = Site::with_users(4).await;
    let support = site.signed_in(&site.add_member("support", "support").await);
    site.announced(|clerk| clerk.update_user(BEN, json!({"banned": true})))
        .await;
    assert_eq!(support.act("unban_user", BEN).await, "403 TARGET_IS_STAFF");

    // These two are banned as customers, and are given the flag afterwards.
    let ada = site.ada();
    ada.ok("ban_user", &[("user_id", CLEO), ("until", "7d"), REASON])
        .await;
    ada.ok(
        "schedule_deletion",
        &[("user_id", DAN), ("confirm", DAN), ("days", "7"), REASON],
    )
    .await;
    ada.ok("preview_bulk", &[("action", "unban"), ("list", CLEO)])
        .await;
    for id in [CLEO, DAN] {
        set_flag_at_clerk(&site, id, true).await;
    }
    assert_eq!(ada.act("cancel_deletion", DAN).await, "403 TARGET_IS_STAFF");
    ada.ok("start_bulk", &[("id", "1"), REASON]).await;
    site.successes("end_bulk", 1).await;
    run_out(&site.app.db, "lift_ban").await;
    eventually("the timer goes", async || {
        site.count("jobs WHERE kind = 'lift_ban'").await == 0
    })
    .await;
    assert_eq!(site.calls_to("/unban"), 0);

    assert_eq!(ada.act("revoke_staff_access", BEN).await, "200");
    assert_eq!(support.act("unban_user", BEN).await, "200");
    assert_eq!(role_of(&site, BEN).await, None);
}

#[tokio::test]
async fn a_flag_set_at_clerk_after_access_has_ended_gives_nothing() {
    for is_cleared_first in [true, false] {
        let site = Site::with_users(4).await;
        assert!(grant(&site, CLEO, "viewer", "8h").await);
        if is_cleared_first {
            set_flag_at_clerk(&site, CLEO, false).await;
        }
        end_access(&site, CLEO).await;
        eventually("the job ends", async || {
            site.count("jobs WHERE kind = 'end_access'").await == 0
        })
        .await;
        set_flag_at_clerk(&site, CLEO, true).await;
        assert_eq!(role_of(&site, CLEO).await, None);
        eventually("the flag is cleared again", async || {
            !is_flagged(&site, CLEO) && site.count("open_intents").await == 0
        })
        .await;
        assert!(grant(&site, CLEO, "support", "").await);
        assert_eq!(role_of(&site, CLEO).await.unwrap(), "support");
    }
}

#[tokio::test]
async fn after_a_revoke_a_flag_set_at_clerk_gives_the_lower_of_the_last_role_and_the_default() {
    for (default, granted) in [("admin", "viewer"), ("viewer", "admin")] {
        let site = Site::with_setting("STAFFROOM_DEFAULT_ROLE", default).await;
        assert!(grant(&site, CLEO, granted, "").await && revoke(&site, CLEO).await);
        set_flag_at_clerk(&site, CLEO, true).await;
        assert_eq!(role_of(&site, CLEO).await.unwrap(), "viewer");
    }
}

#[tokio::test]
async fn a_grant_that_fails_at_clerk_leaves_no_role_behind() {
    for status in [422, 500] {
        let site = strict_site().await;
        site.clerk
            .add_fault(Fault::on("/metadata", Effect::Status(status)));
        assert!(!grant(&site, CLEO, "admin", "").await);
        set_flag_at_clerk(&site, CLEO, true).await;
        assert_eq!(role_of(&site, CLEO).await.unwrap(), "viewer");
    }
}

#[tokio::test]
async fn while_a_grant_is_under_way_the_flag_gives_no_more_than_was_granted() {
    let site = Site::with_users(4).await;
    site.clerk
        .add_fault(Fault::on("/metadata", Effect::DelayReply(1_500)));
    let early = async {
        eventually("the flag is set", async || is_flagged(&site, CLEO)).await;
        role_of(&site, CLEO).await
    };
    let (_, role) = tokio::join!(grant(&site, CLEO, "viewer", ""), early);
    assert_eq!(role.unwrap(), "viewer");
}

#[tokio::test]
async fn someone_demoted_or_revoked_while_their_write_waits_for_clerk_does_not_finish_it() {
    for (is_revoked, verdict) in [(false, "403 FORBIDDEN"), (true, "404")] {
        let site = Site::with_users(4).await;
        site.clerk
            .add_fault(Fault::on(DAN, Effect::DelayReply(2_000)).method("GET"));
        let interrupt = async {
            eventually("an intent", async || site.count("open_intents").await == 1).await;
            if is_revoked {
                revoke(&site, BEN).await
            } else {
                change_role(&site, BEN, "support").await
            }
        };
        let ben = site.signed_in(BEN);
        assert_eq!(
            tokio::join!(ben.act("delete_user", DAN), interrupt),
            (verdict.to_owned(), true)
        );
        assert!(site.clerk.user(DAN).is_some());
    }
}

#[tokio::test]
async fn someone_deleted_or_moved_off_the_domain_while_their_write_waits_does_not_finish_it() {
    for is_deleted in [true, false] {
        let site = Site::with_users(4).await;
        site.clerk
            .add_fault(Fault::on(DAN, Effect::DelayReply(2_000)).method("GET"));
        let interrupt = async {
            eventually("an intent", async || site.count("open_intents").await == 1).await;
            site.announced(|clerk| {
                if is_deleted {
                    clerk.delete_user(BEN);
                } else {
                    clerk.update_user(BEN, json!({"email": "ben@example.com"}));
                }
            })
            .await;
        };
        let ben = site.signed_in(BEN);
        assert_eq!(tokio::join!(ben.act("ban_user", DAN), interrupt).0, "404");
        assert_eq!(site.at_clerk(DAN)["banned"], false);
    }
}

#[tokio::test]
async fn an_admin_who_is_demoted_while_unlocking_a_staff_member_does_not_finish() {
    let site = Site::with_users(4).await;
    let sam = site.add_member("sam", "viewer").await;
    site.announced(|clerk| clerk.update_user(&sam, json!({"locked": true})))
        .await;
    let slow = Fault::on(&format!("/users/{sam}"), Effect::DelayReply(2_000));
    site.clerk.add_fault(slow.method("GET"));
    let demote = async {
        eventually("an intent", async || site.count("open_intents").await == 1).await;
        change_role(&site, BEN, "support").await
    };
    let ben = site.signed_in(BEN);
    assert_eq!(
        tokio::join!(ben.act("unlock_user", &sam), demote),
        ("409 CONFLICT".to_owned(), true)
    );
    assert_eq!(site.at_clerk(&sam)["locked"], true);
}

#[tokio::test]
async fn granting_a_locked_member_says_why_they_are_shut_out_and_what_to_do() {
    let site = Site::with_users(4).await;
    site.clerk.update_user(BEN, json!({"locked": true}));
    let run = site
        .run(&["grant", "ben@do.dev", "--reason", "A test"])
        .await;
    assert!(
        !run.success && run.text.contains("failed sign-ins") && run.text.contains("Unlock it"),
        "{}",
        run.text
    );
}
