//! Kills the real server at random moments under concurrent writes. `bench/crash` runs it longer.

use std::time::Duration;

use futures::future::join_all;
use staffroom::audit::{self, Verdict};
use staffroom::db::Db;
use staffroom::sql;

use crate::support::process::Server;
use crate::support::*;

const WRITERS: usize = 4;

/// Bans or unbans its own user and adds a note, until the server dies. Returns the notes that
/// were acknowledged.
async fn write_until_killed(
    ada: &Caller,
    clerk: &FakeClerk,
    user_id: &str,
    round: usize,
) -> Vec<String> {
    let mut notes = Vec::new();
    loop {
        let name = if clerk.user(user_id).unwrap()["banned"] == true {
            "unban_user"
        } else {
            "ban_user"
        };
        let text = format!("{user_id} {round} {}", notes.len());
        for (name, field) in [(name, "reason"), ("add_note", "text")] {
            match Reply::try_to(ada.form(
                &format!("/staff/api/{name}"),
                &[("user_id", user_id), (field, &text)],
            ))
            .await
            {
                Ok(reply) if name == "add_note" && reply.status == 200 => notes.push(text.clone()),
                // The user's last intent may still await settling.
                Ok(reply) => assert!([200, 409].contains(&reply.status), "{reply:?}"),
                Err(_) => return notes,
            }
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn nothing_is_lost_or_left_open() {
    let kills = std::env::var("CRASH_KILLS").map_or(5, |kills| kills.parse().unwrap());
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let ids: Vec<String> = (0..WRITERS * 10)
        .map(|_| clerk.create_user(json!({})))
        .collect();
    // Each change at Clerk leaves a webhook, which is how they are counted.
    clerk.hold_webhooks(true);
    clerk.add_fault(Fault::on("ban", Effect::Delay(5)));
    let (mut rng, mut acknowledged) = (fastrand::Rng::with_seed(4), Vec::new());
    for round in 0..kills {
        let mut server = Server::start(&clerk, &database, &[]).await;
        server.logs("sweep finished").await;
        let ada = server.signed_in(&clerk, ADA);
        let targets = ids.chunks(WRITERS).cycle().nth(round).unwrap();
        let writers = join_all(
            targets
                .iter()
                .map(|id| write_until_killed(&ada, &clerk, id, round)),
        );
        let kill = async {
            let calls = || {
                clerk
                    .calls()
                    .iter()
                    .filter(|call| call.ends_with("ban"))
                    .count()
            };
            clerk.clear_calls();
            eventually("writes begin", async || calls() > WRITERS).await;
            tokio::time::sleep(Duration::from_millis(rng.u64(..400))).await;
            server.process.kill().await.unwrap();
        };
        acknowledged.extend(tokio::join!(writers, kill).0.concat());
    }

    let _server = Server::start(&clerk, &database, &[]).await;
    let db = Db::open(&database.url).await.unwrap();
    eventually("settling", async || {
        db.count(sql!("SELECT COUNT(*) FROM open_intents"))
            .await
            .unwrap()
            == 0
    })
    .await;
    assert!(matches!(
        audit::verify(&db).await.unwrap(),
        Verdict::Intact { .. }
    ));
    let entries = entries(&db).await;
    let count = |is_counted: &dyn Fn(&Value) -> bool| {
        entries.iter().filter(|entry| is_counted(entry)).count()
    };
    let intents: Vec<&Value> = entries
        .iter()
        .filter(|entry| entry["outcome"] == "intent")
        .map(|entry| &entry["seq"])
        .collect();
    let mut answered: Vec<&Value> = entries
        .iter()
        .map(|entry| &entry["intent_seq"])
        .filter(|seq| !seq.is_null())
        .collect();
    answered.sort_by_key(|seq| seq.as_i64());
    assert_eq!(intents, answered, "each intent has exactly one outcome");

    let changes = clerk.take_webhooks();
    for id in &ids {
        let at_clerk = changes
            .iter()
            .filter(|change| change.body.contains(id))
            .count();
        let logged = count(&|entry| {
            entry["target_id"] == *id
                && entry["outcome"] == "success"
                && entry["action"] != "add_note"
        });
        assert_eq!(logged, at_clerk, "{id}");
    }
    let notes = db.texts(sql!("SELECT text FROM notes")).await.unwrap();
    assert!(!acknowledged.is_empty() && acknowledged.iter().all(|note| notes.contains(note)));
    assert_eq!(count(&|entry| entry["action"] == "add_note"), notes.len());
    let settled = count(&|entry| entry["details"]["settled"].is_string());
    println!(
        "{kills} kills, {} changes at Clerk, {} notes, {settled} intents settled after a kill",
        changes.len(),
        notes.len()
    );
}
