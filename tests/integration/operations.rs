//! What an operator relies on: help, logs, metrics, file permissions and backups.

use std::os::unix::fs::PermissionsExt;

use staffroom::db::Db;

use crate::support::process::{Server, command, output};
use crate::support::*;

#[tokio::test]
async fn help_version_completions_and_exit_codes() {
    let site = Site::start().await;
    for (arguments, code, text) in [
        (&["--help"][..], 0, "Examples"),
        (&["--version"], 0, env!("CARGO_PKG_VERSION")),
        (&["completions", "bash"], 0, "migrate-to"),
        (&["completions", "fish"], 0, "public-key"),
        (&["nonsense"], 2, "nonsense"),
        (&["audit", "verify", "--file", "x"], 2, "--public-key"),
        (&["backup", "missing/backup"], 1, "cannot write"),
    ] {
        let run = site.run(arguments).await;
        assert!(
            run.code == Some(code) && run.text.contains(text),
            "{arguments:?}: {}",
            run.text
        );
    }
}

#[tokio::test]
async fn logs_are_json_on_request_and_metrics_have_their_own_listener() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let settings = [
        ("STAFFROOM_LOG_FORMAT", "json"),
        ("STAFFROOM_METRICS_LISTEN", "127.0.0.1:0"),
    ];
    let server = Server::start(&clerk, &database, &settings).await;
    server.logs("sweep finished").await;
    let lines: Vec<Value> = server
        .log()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let serving = lines
        .iter()
        .find(|line| line["message"] == "serving metrics")
        .unwrap();
    let metrics = Caller::new(
        &format!("http://{}", serving["address"].as_str().unwrap()),
        None,
    );

    assert_eq!(
        Caller::new(&server.url, None).get("/staff").await.status,
        404
    );
    let ada = server.signed_in(&clerk, ADA);
    assert_eq!(ada.get("/metrics").await.status, 404);
    ada.ok(
        "ban_user",
        &[("user_id", DAN), ("reason", "A test"), ("until", "7d")],
    )
    .await;
    let mut text = String::new();
    eventually("the first poll", async || {
        text = metrics.get("/metrics").await.body;
        !text.contains("mirror_lag_seconds -1")
    })
    .await;
    for line in [
        "staffroom_requests_total{status=\"404\"} 2",
        "staffroom_requests_total{status=\"200\"} 1",
        "staffroom_refusals_total{code=\"NO_AUTH\"} 1",
        "staffroom_clerk_calls_total{",
        "staffroom_mirror_lag_seconds ",
        "staffroom_jobs 3",
    ] {
        assert!(text.contains(line), "{line} in {text}");
    }
    assert!(!text.contains("audit_commit_seconds_count 0") && !text.contains("user_"));
    assert_eq!(metrics.get("/staff").await.status, 404);

    let plain = Server::start(&clerk, &Database::create().await, &[]).await;
    assert!(!plain.log().contains("metrics") && !plain.log().starts_with('{'));
}

#[tokio::test]
async fn a_backup_made_while_serving_is_private_and_restores() {
    let (clerk, database) = (stand_in(30).await, Database::create().await);
    let mut server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let ada = server.signed_in(&clerk, ADA);
    ada.ok(
        "ban_user",
        &[("user_id", DAN), ("reason", "A test"), ("until", "7d")],
    )
    .await;
    let run = async |database: &Database, arguments: &[&str]| {
        let mut command = command(&clerk, database, arguments);
        output(command.env("PATH", std::env::var("PATH").unwrap())).await
    };
    assert!(run(&database, &["audit", "checkpoint"]).await.success);
    let reads = async {
        for _ in 0..30 {
            ada.ok("get_team", NO_ARGUMENTS).await;
        }
    };
    let (made, ()) = tokio::join!(run(&database, &["backup", "backup"]), reads);
    assert!(
        made.success && made.stdout.contains("signing key"),
        "{}",
        made.text
    );
    assert!(
        run(&database, &["backup", "backup"])
            .await
            .text
            .contains("exists already")
    );
    let dan = ada.ok("get_user", &[("user_id", DAN)]).await;
    let files: Vec<_> = database
        .folder
        .path()
        .read_dir()
        .unwrap()
        .flatten()
        .collect();
    assert!(files.len() >= 3);
    for file in files {
        assert_eq!(
            file.metadata().unwrap().permissions().mode() & 0o777,
            0o600,
            "{file:?}"
        );
    }
    server.process.kill().await.unwrap();

    let restored = Database::create().await;
    restored
        .restore(&database.folder.path().join("backup"))
        .await;
    std::fs::copy(database.key_file(), restored.key_file()).unwrap();
    let verified = run(&restored, &["audit", "verify"]).await;
    assert!(verified.stdout.contains("are signed"), "{}", verified.text);
    let server = Server::start(&clerk, &restored, &[]).await;
    server.logs("staffroom-checkpoint-v1").await;
    let ada = server.signed_in(&clerk, ADA);
    assert_eq!(ada.ok("get_user", &[("user_id", DAN)]).await, dan);
    assert_eq!(ada.find(&[]).await.len(), 30);
    run_out(&Db::open(&restored.url).await.unwrap(), "lift_ban").await;
    eventually("the unban", async || {
        clerk.user(DAN).unwrap()["banned"] == false
    })
    .await;
}

#[tokio::test]
async fn the_log_level_can_be_set_in_the_settings_file() {
    let site = Site::start().await;
    std::fs::write(site.database.folder.path().join(".env"), "RUST_LOG=info").unwrap();
    assert!(site.run(&["sync"]).await.text.contains("sweep finished"));
}
