//! `staffroom demo`, and the history that it opens on.

use std::collections::BTreeSet;
use std::process::Stdio;

use tokio::io::{AsyncBufReadExt, BufReader};

use crate::support::process::{bare_command, output};
use crate::support::*;

/// Starts a demo, and returns its verified audit log and what it printed.
async fn history(users: &str) -> (Vec<Value>, String) {
    let place = Database::sqlite();
    let mut demo = bare_command(
        &place,
        &["demo", "--users", users, "--listen", "127.0.0.1:0"],
    );
    let demo = demo
        .env("TMPDIR", place.folder.path())
        .stdout(Stdio::piped());
    let mut demo = demo.spawn().unwrap();
    let mut lines = BufReader::new(demo.stdout.take().unwrap()).lines();
    let mut greeting = String::new();
    while !greeting.contains("\n  5. ") {
        greeting += &format!("\n{}", lines.next_line().await.unwrap().unwrap());
    }
    let folder = std::fs::read_dir(place.folder.path())
        .unwrap()
        .next()
        .unwrap();
    let url = format!("sqlite://{}/demo.db", folder.unwrap().path().display());
    let audit =
        async |verb| output(bare_command(&place, &["audit", verb]).env("DATABASE_URL", &url)).await;
    let verified = audit("verify").await;
    assert!(
        verified.success && verified.text.contains("are signed"),
        "{}",
        verified.text
    );
    let log = audit("export").await.stdout;
    let entries = log.lines().map(|line| serde_json::from_str(line).unwrap());
    (entries.collect(), greeting)
}

#[tokio::test]
async fn it_opens_on_weeks_of_work_in_a_chain_that_verifies() {
    let (entries, greeting) = history("60").await;

    assert!(greeting.contains("with 60 sample users"), "{greeting}");
    let times = column(&entries, "/time");
    assert!(times.is_sorted());
    let days = BTreeSet::from_iter(times.iter().map(|time| &time[..10]));
    assert!(days.len() >= 20, "{days:?}");
    let now = staffroom_platform::clock::to_rfc3339(staffroom::clock::now_ms() - 60_000);
    assert!(
        times.last().unwrap() > &now,
        "the clock is back in the present"
    );
    for (action, outcome, least) in [
        ("grant_staff_access", "success", 5),
        ("add_note", "success", 10),
        ("ban_user", "success", 5),
        ("ban_user", "denied", 1),
        ("reveal_user", "success", 5),
        ("export_users", "success", 1),
        ("request_approval", "success", 4),
    ] {
        let is_one = |entry: &&Value| entry["action"] == action && entry["outcome"] == outcome;
        assert!(entries.iter().filter(is_one).count() >= least, "{action}");
    }
}

#[tokio::test]
async fn the_smallest_demo_starts_and_offers_tickets_from_the_manual() {
    let (_, greeting) = history("4").await;

    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tickets.md")).unwrap();
    let titles: Vec<&str> = greeting.split(['“', '”']).skip(1).step_by(2).collect();
    assert_eq!(titles.len(), 5);
    for title in titles {
        let is_its_heading = |line: &str| line.starts_with("## ") && line.contains(title);
        assert!(manual.lines().any(is_its_heading), "{title}");
    }
}
