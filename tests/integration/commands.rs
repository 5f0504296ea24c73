//! The command line, through the real binary.

use crate::support::process::{command, output};
use crate::support::*;

#[tokio::test]
async fn grant_and_revoke_work_on_an_empty_mirror_and_bite_at_once() {
    let site = Site::with(Setup {
        backfill: false,
        ..Setup::default()
    })
    .await;
    let cleo = site.signed_in(CLEO);
    for (verb, admitted) in [("grant", true), ("revoke", false)] {
        assert_ne!(cleo.is_admitted().await, admitted);
        let run = site
            .run(&[verb, "cleo@do.dev", "--reason", "From the shell"])
            .await;
        assert!(run.success, "{}", run.text);
        assert_eq!(cleo.is_admitted().await, admitted);
        let entry = site
            .entries_of(&format!("{verb}_staff_access"))
            .await
            .pop()
            .unwrap();
        assert_eq!(
            [&entry["actor_id"], &entry["outcome"], &entry["reason"]],
            ["operator", "success", "From the shell"]
        );
    }
    for (arguments, message) in [
        (&["grant", "cleo@do.dev"][..], "--reason"),
        (
            &["grant", "cleo@do.dev", "--reason", " "],
            "reason is required",
        ),
        (
            &["grant", "dan@example.com", "--reason", "x"],
            "staff domain",
        ),
        (
            &["grant", "nobody@do.dev", "--reason", "x"],
            "sign up first",
        ),
    ] {
        let run = site.run(arguments).await;
        assert!(!run.success && run.text.contains(message), "{}", run.text);
    }
}

#[tokio::test]
async fn sync_fills_the_mirror_and_fails_when_clerk_does() {
    let site = Site::with(Setup {
        backfill: false,
        ..Setup::default()
    })
    .await;
    assert_eq!(site.run(&["sync"]).await.stdout, "Synced 20 users.\n");
    crate::convergence::assert_converged(&site).await;
    site.clerk
        .add_fault(Fault::on("/users", Effect::Status(401)));
    assert!(!site.run(&["sync"]).await.success);
    assert_eq!(
        column(&site.entries().await, "/outcome"),
        ["success", "success", "failure"]
    );
}

#[tokio::test]
async fn export_prints_the_log_and_verify_fails_on_damage() {
    let site = Site::start().await;
    site.ada()
        .ok("ban_user", &[("user_id", DAN), ("reason", "Two\nlines")])
        .await;
    let export = output(
        site.command(&["audit", "export"])
            .env_remove("CLERK_SECRET_KEY"),
    )
    .await
    .stdout;
    let lines: Vec<Value> = export
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        column(&lines, "/action"),
        ["ban_user", "ban_user", "export_audit_log"]
    );
    assert_eq!(lines[1]["reason"], "Two\nlines");
    let verified = site.run(&["audit", "verify"]).await;
    assert!(
        verified.success && verified.stdout.contains("3 entries"),
        "{}",
        verified.text
    );

    site.database.drop_audit_triggers(&site.app.db).await;
    run_sql(
        &site.app.db,
        "UPDATE audit_log SET actor_id = 'user_x' WHERE seq = 2",
    )
    .await
    .unwrap();
    let verified = site.run(&["audit", "verify"]).await;
    assert!(
        !verified.success && verified.text.contains("entry 2"),
        "{}",
        verified.text
    );
    let missing = output(
        site.command(&["audit", "verify"])
            .env("DATABASE_URL", "sqlite://mistyped.db"),
    )
    .await;
    assert!(!missing.success && missing.text.contains("mistyped.db"));
}

#[tokio::test]
async fn missing_keys_stop_the_server_with_advice() {
    let site = Site::start().await;
    for arguments in [&["serve"][..], &[]] {
        let run = output(
            site.command(arguments)
                .env_remove("CLERK_SECRET_KEY")
                .env_remove("CLERK_PUBLISHABLE_KEY"),
        )
        .await;
        assert!(
            !run.success
                && run.text.contains("CLERK_SECRET_KEY is not set")
                && run.text.contains("staffroom demo")
        );
    }
}

#[tokio::test]
async fn a_database_refuses_another_instances_keys() {
    let site = Site::start().await;
    let other = stand_in(5).await;
    let both = output(&mut command(&other, &site.database, &["sync"])).await;
    assert!(
        !both.success && both.text.contains("belongs to the Clerk instance"),
        "{}",
        both.text
    );
    let secret_only = output(
        site.command(&["sync"])
            .env("CLERK_SECRET_KEY", other.secret_key())
            .env("CLERK_API_URL", other.url()),
    )
    .await;
    assert!(
        !secret_only.success && secret_only.text.contains("different Clerk instances"),
        "{}",
        secret_only.text
    );
    assert_eq!(site.count("users").await, 20);
}

#[tokio::test]
async fn the_demo_ignores_real_settings_and_stays_on_loopback() {
    use tokio::io::AsyncBufReadExt;
    let site = Site::start().await;
    assert!(
        site.run(&["demo", "--listen", "0.0.0.0:0"])
            .await
            .text
            .contains("loopback only")
    );
    site.clerk.clear_calls();
    let mut demo = site.command(&["demo", "--users", "10", "--listen", "127.0.0.1:0"]);
    let mut demo = demo
        .env("TMPDIR", site.database.folder.path())
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = tokio::io::BufReader::new(demo.stdout.take().unwrap()).lines();
    let greeting = lines.next_line().await.unwrap().unwrap();
    let visitor = Caller::new(greeting.rsplit(' ').next().unwrap(), None);
    assert_eq!(visitor.get("/readyz").await.status, 200);
    assert!(
        !visitor
            .get("/sign-in")
            .await
            .header("location")
            .starts_with(&site.clerk.url())
    );
    assert!(site.clerk.calls().is_empty() && site.count("users").await == 20);
}

#[tokio::test]
async fn an_interrupted_grant_is_settled_with_no_server_running() {
    let (clerk, database) = (stand_in(4).await, Database::create().await);
    let run = async |verb| {
        output(&mut command(
            &clerk,
            &database,
            &[verb, CLEO, "--reason", "A test"],
        ))
        .await
    };
    clerk.add_fault(Fault::on("/metadata", Effect::LoseReply).times(1));
    clerk.add_fault(Fault::on(CLEO, Effect::Status(500)).method("GET").after(1));
    assert!(run("grant").await.text.contains("not confirmed"));
    clerk.clear_faults();
    let db = staffroom::db::Db::open(&database.url).await.unwrap();
    run_sql(&db, "UPDATE open_intents SET settle_after = 0")
        .await
        .unwrap();
    assert!(run("revoke").await.success);
}
