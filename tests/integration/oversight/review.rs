use staffroom::clock::now_ms;
use staffroom_domain::audit_log::erase_before;

use super::*;

async fn member(site: &Site, id: &str, period: &[(&str, &str)]) -> Value {
    let review = site.ada().ok("get_review", period).await;
    items(&review["members"])
        .iter()
        .find(|one| one["member"]["person"]["id"] == id)
        .unwrap()
        .clone()
}

async fn finish(who: &Caller) -> String {
    who.call("finish_review", NO_ARGUMENTS).await.verdict()
}

#[tokio::test]
async fn it_counts_each_members_users_in_the_period_and_puts_unused_access_first() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    ben.ok(
        "grant_staff_access",
        &[
            ("user_id", CLEO),
            ("role", "viewer"),
            ("reason", "Covers leave"),
        ],
    )
    .await;
    for id in [DAN, DAN, ADA] {
        ben.ok("get_user", &[("user_id", id)]).await;
    }
    for name in ["reveal_user", "ban_user", "unban_user", "export_user"] {
        assert_eq!(ben.act(name, DAN).await, "200");
    }
    assert_eq!(ben.act("ban_user", ADA).await, "403 TARGET_IS_STAFF");
    ben.get("/staff/users.csv").await;

    let counts = json!({"opened": 2, "revealed": 1, "changed": 2, "exported": 21, "exports_of_unknown_size": 0});
    assert_eq!(member(&site, BEN, &[]).await["activity"], counts);
    let review = site.ada().ok("get_review", NO_ARGUMENTS).await;
    let unused: Vec<&Value> = items(&review["members"])
        .iter()
        .map(|one| &one["is_unused"])
        .collect();
    assert_eq!(unused, [true, false, false]);
    let grant = &review["members"][0]["member"]["grant"];
    assert_eq!(
        [&grant["by"], &grant["reason"]],
        ["ben@do.dev", "Covers leave"]
    );
    let earlier = member(&site, BEN, &[("from", "2020-01-01"), ("to", "2020-03-31")]).await;
    assert!(earlier["is_unused"] == true && earlier["activity"]["opened"] == 0);
    erase_before(&site.app, now_ms() + 1).await.unwrap();
    assert_eq!(
        member(&site, BEN, &[]).await["activity"]["exports_of_unknown_size"],
        1
    );
    for period in [
        &[("from", "soon")][..],
        &[("from", "2020-02-01"), ("to", "2020-01-01")],
    ] {
        assert_eq!(site.ada().call("get_review", period).await.status, 400);
    }
}

#[tokio::test]
async fn it_takes_two_admins_and_ends_in_an_entry_that_an_auditor_can_download() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let vera = site.add_member("vera", "viewer").await;
    let sam = site.add_member("sam", "support").await;
    assert_eq!(ada.act("keep_access", ADA).await, "403 SELF_ACTION");
    assert_eq!(ada.act("keep_access", DAN).await, "409 NO_CHANGE");
    assert_eq!(ada.act("keep_access", BEN).await, "200");
    assert_eq!(ben.act("keep_access", ADA).await, "200");
    assert_eq!(finish(&ben).await, "409 CONFLICT");
    assert_eq!(ada.act("revoke_staff_access", &vera).await, "200");
    assert_eq!(ada.act("keep_access", &sam).await, "200");
    let seen = ben.ok("get_review", NO_ARGUMENTS).await;
    site.set_role(&sam, "admin").await;
    for id in [&sam, BEN] {
        assert_eq!(ada.act("keep_access", id).await, "200");
    }
    assert_eq!(finish(&ada).await, "409 CONFLICT");
    let as_seen = ben
        .call("finish_review", &[("hash", seen["hash"].as_str().unwrap())])
        .await;
    assert_eq!(as_seen.verdict(), "409 CONFLICT");
    assert_eq!(ada.call("export_review", NO_ARGUMENTS).await.status, 404);
    assert_eq!(finish(&ben).await, "200");
    assert_eq!(finish(&ben).await, "409 CONFLICT");

    let entry = site.successes("finish_review", 1).await.remove(0);
    let file = ada
        .ok("export_review", &[("seq", &entry["seq"].to_string())])
        .await;
    assert_eq!(
        [&file["report"], &file["audit_entry"]["hash"]],
        [&entry["details"]["report"], &entry["hash"]]
    );
    assert_eq!(
        column(items(&file["report"]["members"]), "/kept/by"),
        ["ada@do.dev", "ben@do.dev", "ada@do.dev"]
    );
    assert_eq!(
        column(items(&file["report"]["former_members"]), "/id"),
        [vera]
    );
    assert_eq!(ada.call("export_review", &[("seq", "1")]).await.status, 404);
}

#[tokio::test]
async fn a_decision_lapses_when_the_member_or_the_decider_changes() {
    let site = Site::start().await;
    let ben = site.signed_in(BEN);
    let grant = [("user_id", CLEO), ("role", "viewer"), REASON];
    let is_kept = async || !member(&site, CLEO, &[]).await["kept"].is_null();
    let keep = async || {
        assert_eq!(ben.act("keep_access", CLEO).await, "200");
        assert!(is_kept().await);
    };
    ben.ok("grant_staff_access", &grant).await;
    keep().await;
    ben.act("revoke_staff_access", CLEO).await;
    ben.ok("grant_staff_access", &grant).await;
    assert!(!is_kept().await);

    keep().await;
    site.set_role(CLEO, "support").await;
    assert!(!is_kept().await);
    let as_shown = ben
        .call("keep_access", &[("user_id", CLEO), ("if_role", "viewer")])
        .await;
    assert_eq!(as_shown.verdict(), "409 CONFLICT");

    keep().await;
    site.sql("UPDATE kept_access SET time = 1").await;
    assert!(!is_kept().await);
    keep().await;
    site.set_role(BEN, "support").await;
    assert!(!is_kept().await);
}
