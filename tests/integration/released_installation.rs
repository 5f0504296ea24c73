//! A whole installation of release c9892df, started on this version as its operator would.

use std::path::Path;

use crate::support::process::{Server, bare_command, output};
use crate::support::*;

/// The stand-in's keys follow from its port, and the database accepts no others.
const CLERK_ADDRESS: &str = "127.0.0.1:18731";
const HISTORY_ENDS_AT: i64 = 1_798_000_000_000;

#[tokio::test]
async fn it_starts_with_everything_there_and_its_old_proofs_verify() {
    let options = fake_clerk::Options {
        users: 12,
        listen: CLERK_ADDRESS.parse().unwrap(),
        history_ends_at: Some(HISTORY_ENDS_AT),
        ..Default::default()
    };
    let clerk = FakeClerk::start(options).await.unwrap();
    clerk.update_user(DAN, json!({"banned": true}));
    clerk.update_user(
        CLEO,
        json!({"private_metadata": {"staffDashboardAccess": true}}),
    );
    let database = Database::create().await;
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/c9892df");
    let old = fixtures.join(if database.is_postgres() {
        "postgres"
    } else {
        "sqlite"
    });
    let folder = database.folder.path();
    database.restore(&old.join("database")).await;
    let key = database.key_file();
    std::fs::copy(old.join("sample.key.pem"), &key).unwrap();
    std::fs::copy(
        old.join("latest-checkpoint.txt"),
        key.with_added_extension("checkpoint"),
    )
    .unwrap();
    let mut settings = std::fs::read_to_string(fixtures.join("env")).unwrap();
    for (name, value) in clerk.settings() {
        settings = settings.replace(&format!("\n{name}=\n"), &format!("\n{name}={value}\n"));
    }
    std::fs::write(
        folder.join(".env"),
        format!("{settings}DATABASE_URL={}\n", database.url),
    )
    .unwrap();

    let server = Server::start_from_env_file(&database).await;

    let (ada, cleo) = (
        server.signed_in(&clerk, ADA),
        server.signed_in(&clerk, CLEO),
    );
    for (function, text) in [
        ("get_user", "Rang about the café 🙂"),
        ("get_user", "Sample timed ban"),
        ("get_user", "vip"),
        ("get_user", "gold"),
        ("get_layout", "Sample view"),
        ("get_layout", "Asia/Tokyo"),
        ("list_requests", "Sample request"),
        ("list_bulk", "Sample bulk tag"),
        ("get_team", "Sample grant"),
    ] {
        let answer = ada.ok(function, &[("user_id", DAN)]).await.to_string();
        assert!(answer.contains(text), "{text} in {answer}");
    }
    assert_eq!(ada.find(&[]).await.len(), 12);
    // The old settings still hold, and no newer protection is on.
    assert_eq!(ada.ok("get_shell", NO_ARGUMENTS).await["role"], "admin");
    assert_eq!(cleo.act("unban_user", DAN).await, "403 FORBIDDEN");
    let dan = cleo.ok("get_user", &[("user_id", DAN)]).await.to_string();
    assert!(dan.contains("dan@example.com"));
    let deletion = [("user_id", DAN), ("confirm", DAN), ("reason", "A test")];
    assert!(ada.ok("delete_user", &deletion).await["request"].is_number());
    assert!(
        !server.log().contains("ERROR") && !server.log().contains("not a setting"),
        "{}",
        server.log()
    );

    let run = async |arguments: &[&str]| {
        let run = output(&mut bare_command(&database, arguments)).await;
        assert!(run.success, "{arguments:?}: {}", run.text);
        run.stdout
    };
    let path = |name: &str| old.join(name).to_str().unwrap().to_owned();
    let public_key = std::fs::read_to_string(old.join("public-key.txt")).unwrap();
    let kept = path("checkpoint.txt");
    let verify = [
        "audit",
        "verify",
        "--public-key",
        public_key.trim(),
        "--checkpoint",
        &kept,
    ];
    run(&[&verify[..], &["--file", &path("audit.jsonl")]].concat()).await;
    run(&["audit", "checkpoint"]).await;
    run(&verify).await;
    run(&["doctor"]).await;
    let old_export = std::fs::read_to_string(old.join("audit.jsonl")).unwrap();
    assert!(old_export.lines().count() > 20);
    assert!(run(&["audit", "export"]).await.starts_with(&old_export));
}
