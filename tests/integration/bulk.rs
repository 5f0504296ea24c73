//! Bulk actions, from the preview to each user's result.

use std::collections::BTreeSet;

use staffroom::db::Db;

use crate::support::process::Server;
use crate::support::*;

const FIRST: [(&str, &str); 2] = [("id", "1"), ("reason", "Spam ring")];

fn spammers(clerk: &FakeClerk, count: usize) -> Vec<String> {
    (0..count)
        .map(|n| clerk.create_user(json!({"email": format!("s{n}@spam.test")})))
        .collect()
}

/// Ada has previewed a ban of these.
async fn previewed(site: &Site, count: usize) -> Vec<String> {
    let ids = spammers(&site.clerk, count);
    site.sweep().await;
    site.ada()
        .ok(
            "preview_bulk",
            &[("action", "ban"), ("filter", "?domain=spam.test")],
        )
        .await;
    ids
}

async fn run(caller: &Caller, id: &str) -> Value {
    caller.ok("get_bulk", &[("id", id)]).await["run"].take()
}

/// The counts by state, once it has this state.
async fn ends(caller: &Caller, id: &str, state: &str) -> Value {
    eventually(state, async || run(caller, id).await["state"] == state).await;
    let counts = run(caller, id).await["counts"].take();
    let pair = |pair: &Value| (pair[0].as_str().unwrap().to_owned(), pair[1].clone());
    Value::Object(counts.as_array().unwrap().iter().map(pair).collect())
}

fn banned(clerk: &FakeClerk) -> BTreeSet<String> {
    let mut users = clerk.users();
    users.retain(|user| user["banned"] == true);
    column(&users, "/id").into_iter().collect()
}

#[tokio::test]
async fn the_preview_sorts_people_and_exactly_its_set_is_acted_on() {
    let site = Site::with_users(4).await;
    for _ in 0..2 {
        site.add_user(json!({"email": "twin@mail.test"})).await;
    }
    let ada = site.ada();
    let list = format!(
        "dan@example.com\n{DAN}\n{CLEO}\n{ADA}\nben@do.dev\ntwin@mail.test\nlate@mail.test"
    );
    ada.ok("preview_bulk", &[("action", "ban"), ("list", &list)])
        .await;
    let items = ada.ok("get_bulk", &FIRST).await["items"]["rows"].take();
    assert_eq!(
        column(items.as_array().unwrap(), "/state"),
        [
            "matched",
            "matched",
            "protected",
            "protected",
            "ambiguous",
            "unmatched"
        ]
    );
    assert!(banned(&site.clerk).is_empty());

    site.add_user(json!({"email": "late@mail.test"})).await;
    site.clerk.update_user(CLEO, flagged("cleo@do.dev"));
    assert_eq!(
        site.signed_in(BEN)
            .call("start_bulk", &FIRST)
            .await
            .verdict(),
        "403 FORBIDDEN"
    );
    assert_eq!(
        ada.call("start_bulk", &[("id", "1"), ("reason", "")])
            .await
            .status,
        400
    );
    ada.ok("start_bulk", &FIRST).await;
    let counts = json!({"done": 1, "protected": 3, "ambiguous": 1, "unmatched": 1});
    assert_eq!(ends(&ada, "1", "finished").await, counts);
    assert_eq!(banned(&site.clerk), [DAN.to_owned()].into());
    let entry = &site.successes("ban_user", 1).await[0];
    assert_eq!(
        [&entry["actor_id"], &entry["reason"], &entry["request_id"]],
        [ADA, "Spam ring", "bulk-1"]
    );
}

#[tokio::test]
async fn it_also_unbans_and_tags() {
    let site = Site::start().await;
    let (ada, list) = (site.ada(), format!("{DAN},{CLEO}"));
    ada.act("ban_user", DAN).await;
    for (id, action, counts) in [
        ("1", "unban", json!({"done": 1, "unchanged": 1})),
        ("2", "tag", json!({"done": 2})),
    ] {
        ada.ok(
            "preview_bulk",
            &[("action", action), ("tag", "Wave  2"), ("list", &list)],
        )
        .await;
        ada.ok("start_bulk", &[("id", id), FIRST[1]]).await;
        assert_eq!(ends(&ada, id, "finished").await, counts);
    }
    assert_eq!(site.at_clerk(DAN)["banned"], false);
    assert_eq!(ada.find(&[("tag", "wave 2")]).await.len(), 2);
    assert_eq!(site.successes("add_tag", 2).await.len(), 2);
}

#[tokio::test]
async fn failures_are_shown_and_only_they_are_retried() {
    let site = Site::start().await;
    let (ada, ids) = (site.ada(), previewed(&site, 6).await);
    site.clerk
        .add_fault(Fault::on(&ids[2], Effect::Status(422)).method("POST"));
    ada.ok("start_bulk", &FIRST).await;
    assert_eq!(
        ends(&ada, "1", "finished").await,
        json!({"done": 5, "failed": 1})
    );
    let failed =
        ada.ok("get_bulk", &[("id", "1"), ("show", "failed")]).await["items"]["rows"].take();
    assert!(failed[0]["person"]["id"] == ids[2] && failed[0]["note"].is_string());
    site.clerk.clear_faults();
    site.clerk.clear_calls();
    ada.ok("start_bulk", &FIRST).await;
    assert_eq!(ends(&ada, "1", "finished").await, json!({"done": 6}));
    assert_eq!(site.calls_to("/ban"), 1);
    assert_eq!(
        ada.call("start_bulk", &FIRST).await.verdict(),
        "409 NO_CHANGE"
    );
}

#[tokio::test]
async fn it_stops_when_cancelled_or_when_its_owner_loses_access() {
    for (how, state) in [
        ("cancel", "cancelled"),
        ("revoke", "stopped"),
        ("demote", "stopped"),
    ] {
        let site = Site::with_users(4).await;
        previewed(&site, 60).await;
        let ben = site.signed_in(BEN);
        site.clerk
            .add_fault(Fault::on("/ban", Effect::Delay(1_000)));
        site.ada().ok("start_bulk", &FIRST).await;
        site.successes("ban_user", 1).await;
        match how {
            "cancel" => _ = ben.ok("cancel_bulk", &FIRST).await,
            "revoke" => _ = ben.act("revoke_staff_access", ADA).await,
            _ => site.set_role(ADA, "viewer").await,
        }
        let so_far = banned(&site.clerk).len();
        site.successes("end_bulk", 1).await;
        let counts = ends(&ben, "1", state).await;
        assert_eq!(counts["done"], banned(&site.clerk).len(), "{how}");
        assert!(
            banned(&site.clerk).len() <= so_far + 4,
            "only those under way: {counts}"
        );
    }
}

#[tokio::test]
async fn each_person_has_a_daily_cap() {
    let site = Site::with_setting("STAFFROOM_BULK_PER_DAY", "4").await;
    previewed(&site, 3).await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let again = [
        ("action", "tag"),
        ("tag", "x"),
        ("filter", "?domain=spam.test"),
    ];
    ada.ok("preview_bulk", &again).await;
    ben.ok("preview_bulk", &again).await;
    let start = async |who: &Caller, id| {
        who.call("start_bulk", &[("id", id), FIRST[1]])
            .await
            .verdict()
    };
    assert_eq!(start(&ada, "1").await, "200");
    assert_eq!(start(&ada, "2").await, "429 OVER_CAP");
    assert_eq!(start(&ben, "3").await, "200");
    assert_eq!(ada.ok("list_bulk", NO_ARGUMENTS).await["allowance"], 1);
    site.sql("UPDATE bulk_runs SET started_at = started_at - 86400001")
        .await;
    assert_eq!(start(&ada, "2").await, "200");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn two_thousand_bans_come_through_429s_and_a_kill() {
    let (clerk, database) = (stand_in(30).await, Database::create().await);
    let (mut expected, mut ids) = (banned(&clerk), spammers(&clerk, 2_000));
    expected.extend(ids.clone());
    clerk.set_quirks(Quirks {
        enforce_rate_limit: true,
        ..Quirks::default()
    });
    let settings = [("STAFFROOM_SYNC_SHARE_PERCENT", "90")];
    let mut server = Server::start(&clerk, &database, &settings).await;
    server.logs("sweep finished").await;
    let ada = server.signed_in(&clerk, ADA);
    ada.ok(
        "preview_bulk",
        &[("action", "ban"), ("list", &ids.join("\n"))],
    )
    .await;
    for skip in [50, 300, 600, 600] {
        clerk.add_fault(Fault::on("/ban", Effect::Status(429)).after(skip).times(6));
    }
    ada.ok("start_bulk", &FIRST).await;
    let reaches = async |bans: usize| {
        let is_banned = || clerk.user(&ids[bans]).unwrap()["banned"] == true;
        eventually("more bans", async || is_banned()).await;
    };
    for bans in (100..=700).step_by(100) {
        reaches(bans).await;
    }
    server.process.kill().await.unwrap();
    let server = Server::start(&clerk, &database, &settings).await;
    for bans in (800..2_000).step_by(100) {
        reaches(bans).await;
    }

    let ada = server.signed_in(&clerk, ADA);
    assert_eq!(ends(&ada, "1", "finished").await, json!({"done": 2_000}));
    assert_eq!(banned(&clerk), expected);
    assert!(
        clerk
            .calls()
            .iter()
            .filter(|call| call.ends_with("/ban"))
            .count()
            >= 2_012
    );
    let mut entries = entries(&Db::open(&database.url).await.unwrap()).await;
    entries.retain(|entry| entry["action"] == "ban_user" && entry["outcome"] == "success");
    let mut logged = column(&entries, "/target_id");
    logged.sort();
    ids.sort();
    assert_eq!(logged, ids);
}
