//! Two real servers on one PostgreSQL, and the move there from SQLite. These tests do nothing
//! in the SQLite run, which has no PostgreSQL to use.

use futures::future::join_all;
use staffroom::audit::{self, Verdict};
use staffroom::db::Db;
use staffroom::sql;

use crate::live::Stream;
use crate::support::process::{Server, command, output};
use crate::support::*;

struct Pair {
    clerk: FakeClerk,
    database: Database,
    servers: [Server; 2],
}

/// Starts both at once, on a database that has not been migrated.
async fn start(clerk: FakeClerk, settings: &[(&str, &str)]) -> Option<Pair> {
    let database = Some(Database::create().await).filter(Database::is_postgres)?;
    let start = || Server::start(&clerk, &database, settings);
    let servers = tokio::join!(start(), start()).into();
    Some(Pair {
        clerk,
        database,
        servers,
    })
}

impl Pair {
    async fn filled(settings: &[(&str, &str)]) -> Option<Self> {
        let pair = start(stand_in(20).await, settings).await?;
        eventually("the backfill", async || {
            pair.logging("sweep finished").len() == 1
        })
        .await;
        Some(pair)
    }

    fn logging(&self, line: &str) -> Vec<usize> {
        (0..2)
            .filter(|index| self.servers[*index].log().contains(line))
            .collect()
    }

    fn signed_in(&self, user_id: &str) -> [Caller; 2] {
        self.servers
            .each_ref()
            .map(|server| server.signed_in(&self.clerk, user_id))
    }
}

#[tokio::test]
async fn concurrent_writes_on_both_form_one_chain() {
    let Some(pair) = Pair::filled(&[]).await else {
        return;
    };
    let ada = pair.signed_in(ADA);
    join_all((0..100).map(async |n| {
        match n % 4 {
            0 | 1 => {
                ada[n % 2]
                    .ok("add_note", &[("user_id", DAN), ("text", "Hi")])
                    .await
            }
            _ => ada[n % 2].ok("get_team", NO_ARGUMENTS).await,
        }
    }))
    .await;
    let db = Db::open(&pair.database.url).await.unwrap();
    assert!(matches!(
        audit::verify(&db).await.unwrap(),
        Verdict::Intact { entries: 100, .. }
    ));
}

#[tokio::test]
async fn changes_and_revocations_cross_over() {
    let Some(pair) = Pair::filled(&[]).await else {
        return;
    };
    let ([ada, _], [_, ben]) = (pair.signed_in(ADA), pair.signed_in(BEN));
    let mut stream = Stream::open(&ben, "").await;
    ada.act("ban_user", DAN).await;
    stream.tells(DAN).await;
    assert!(ben.is_admitted().await);
    assert_eq!(ada.act("revoke_staff_access", BEN).await, "200");
    assert!(!ben.is_admitted().await);
    stream.tells("event: end").await;
}

/// On PostgreSQL nothing but a notification moves the head, also after the connection is lost.
#[tokio::test]
async fn another_process_wakes_this_one() {
    let site = Site::start().await;
    for _ in 0..2 {
        let earlier = staffroom::changes::latest(&site.app.db).await.unwrap();
        // Not a grant: this process would commit its alert, and so move the head itself.
        assert!(site.run(&["sync"]).await.success);
        let latest = staffroom::changes::latest(&site.app.db).await.unwrap();
        assert!(latest > earlier);
        eventually("the head moves", async || {
            *site.app.change_head.borrow() == latest
        })
        .await;
        site.database.set_down(&site.app.db, true).await;
        site.database.set_down(&site.app.db, false).await;
    }
}

#[tokio::test]
async fn one_server_sweeps_and_polls_until_it_is_killed() {
    let clerk = stand_in(700).await;
    clerk.add_fault(Fault::on("starting_after", Effect::Hang).times(1));
    let Some(mut pair) = start(clerk, &[("STAFFROOM_POLL_SECONDS", "3600")]).await else {
        return;
    };
    let calls = |part: &str| {
        pair.clerk
            .calls()
            .iter()
            .filter(|call| call.contains(part))
            .count()
    };
    let ada = pair.signed_in(ADA);
    let progress =
        async |index: usize| ada[index].ok("get_shell", NO_ARGUMENTS).await["mirror"].take();
    eventually("the first page", async || {
        progress(0).await["sweep"]["done"] == 500
    })
    .await;
    eventually("the first poll", async || {
        progress(0).await["last_contact"].is_object()
    })
    .await;
    let [leader] = pair.logging("leading")[..] else {
        panic!("one leader")
    };
    eventually("the second page hangs", async || {
        calls("starting_after") > 0
    })
    .await;
    assert_eq!(
        (
            calls("order_by=-created_at"),
            calls("order_by=-last_sign_in_at")
        ),
        (2, 1)
    );

    pair.servers[leader].process.kill().await.unwrap();
    pair.servers[1 - leader].logs("sweep finished").await;
    assert_eq!(
        (calls("order_by=-created_at"), calls("starting_after")),
        (3, 2),
        "it resumed"
    );
    assert_eq!(
        ada[1 - leader].ok("get_overview", NO_ARGUMENTS).await["total"],
        700
    );
    eventually("the other polls", async || {
        calls("order_by=-last_sign_in_at") == 2
    })
    .await;
}

#[tokio::test]
async fn each_timer_runs_once_and_the_other_server_takes_them_over() {
    let Some(mut pair) = Pair::filled(&[]).await else {
        return;
    };
    let leader = pair.logging("leading")[0];
    let follower = &pair.signed_in(ADA)[1 - leader];
    let db = Db::open(&pair.database.url).await.unwrap();
    for (round, user_id) in [DAN, CLEO].into_iter().enumerate() {
        let ban = [("user_id", user_id), ("reason", "A test"), ("until", "7d")];
        follower.ok("ban_user", &ban).await;
        if round == 1 {
            pair.servers[leader].process.kill().await.unwrap();
        }
        run_out(&db, "lift_ban").await;
        let timers = || sql!("SELECT COUNT(*) FROM jobs WHERE kind = 'lift_ban'");
        eventually("the unban", async || db.count(timers()).await.unwrap() == 0).await;
        let calls = pair.clerk.calls();
        assert_eq!(
            calls.iter().filter(|call| call.ends_with("/unban")).count(),
            round + 1
        );
    }
}

#[tokio::test]
async fn sync_now_on_a_follower_reaches_the_leader() {
    let Some(pair) = Pair::filled(&[]).await else {
        return;
    };
    let follower = &pair.signed_in(ADA)[1 - pair.logging("leading")[0]];
    pair.clerk.delete_user(DAN);
    follower.ok("sync_users", NO_ARGUMENTS).await;
    eventually("the sweep", async || {
        follower.find(&[("q", DAN)]).await.is_empty()
    })
    .await;
}

#[tokio::test]
async fn the_write_limit_does_not_multiply() {
    let Some(pair) = Pair::filled(&[("STAFFROOM_WRITES_PER_MINUTE", "2")]).await else {
        return;
    };
    let ada = pair.signed_in(ADA);
    let note = async |n: usize| {
        ada[n % 2]
            .call("add_note", &[("user_id", DAN), ("text", "Hi")])
            .await
            .status
    };
    let mut statuses = join_all((0..4).map(note)).await;
    statuses.sort_unstable();
    assert_eq!(statuses, [200, 200, 429, 429]);
}

#[tokio::test]
async fn a_sqlite_installation_moves_to_postgresql_whole() {
    let Some(target) = Some(Database::create().await).filter(Database::is_postgres) else {
        return;
    };
    let (clerk, source) = (stand_in(1_100).await, Database::sqlite());
    let mut old = Server::start(&clerk, &source, &surface::SETTINGS).await;
    old.logs("sweep finished").await;
    let ada = old.signed_in(&clerk, ADA);
    for Function {
        name, arguments, ..
    } in surface::prepare(&clerk, &ada, &old.signed_in(&clerk, BEN)).await
    {
        // Or it could turn void between the two views that are compared.
        if name == "grant_staff_access" {
            eventually("Ben's request is void", async || {
                let inbox = ada.ok("list_requests", NO_ARGUMENTS).await;
                column(inbox["requests"].as_array().unwrap(), "/state").contains(&"void".to_owned())
            })
            .await;
        }
        if ![
            "sync_users",
            "request_verification",
            "remove_tag",
            "delete_user",
            "sign_out",
        ]
        .contains(&name)
        {
            ada.ok(name, &arguments).await;
        }
    }
    let view = async |ada: &Caller| {
        let overview = ada.ok("get_overview", NO_ARGUMENTS).await;
        (
            ada.ok("get_user", &[("user_id", DAN)]).await,
            ada.all_rows(&[("q", "example"), ("sort", "name")]).await,
            overview,
            ada.ok("list_requests", NO_ARGUMENTS).await["requests"].clone(),
            ada.ok("get_bulk", &[("id", "2")]).await,
            ada.ok("get_shell", NO_ARGUMENTS).await["views"].clone(),
        )
    };
    let before = view(&ada).await;
    old.process.kill().await.unwrap();

    let migrate =
        async || output(&mut command(&clerk, &source, &["migrate-to", &target.url])).await;
    let moved = migrate().await;
    assert!(moved.success, "{}", moved.text);
    let (sqlite, postgres) = (
        Db::open(&source.url).await.unwrap(),
        Db::open(&target.url).await.unwrap(),
    );
    assert_eq!(entries(&sqlite).await, entries(&postgres).await);
    assert!(migrate().await.text.contains("is in use"));

    let key_file = source.key_file();
    let key = ("STAFFROOM_SIGNING_KEY_FILE", key_file.to_str().unwrap());
    let new = Server::start(&clerk, &target, &[key, surface::SETTINGS[0]]).await;
    let ada = new.signed_in(&clerk, ADA);
    assert_eq!(view(&ada).await, before);
    ada.ok("add_note", &[("user_id", DAN), ("text", "After the move")])
        .await;
    let preview = ada
        .ok("preview_bulk", &[("action", "ban"), ("list", DAN)])
        .await;
    assert_eq!(preview["bulk"], 3);
    assert_eq!(
        postgres
            .count(sql!("SELECT COUNT(*) FROM notes"))
            .await
            .unwrap(),
        2
    );
    assert!(matches!(
        audit::verify(&postgres).await.unwrap(),
        Verdict::Intact { .. }
    ));
}
