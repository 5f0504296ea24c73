//! The set-up checks on the settings page.

use crate::support::process::{Server, output};
use crate::support::*;

/// Each check as `doctor` prints it.
async fn lines(caller: &Caller) -> Vec<String> {
    let checks = caller.ok("list_checks", NO_ARGUMENTS).await;
    let line = |check: &Value| {
        let text = |field: &str| check[field].as_str().unwrap_or_default();
        assert_eq!(
            text("remedy").is_empty(),
            text("result") == "passed",
            "{check}"
        );
        let result = match text("result") {
            "passed" => "ok",
            "warning" => "warn",
            _ => "FAIL",
        };
        let (subject, finding, remedy) = (text("subject"), text("finding"), text("remedy"));
        format!("{result:<6}{subject}: {finding} {remedy}")
            .trim_end()
            .to_owned()
    };
    checks.as_array().unwrap().iter().map(line).collect()
}

#[tokio::test]
async fn the_page_finds_what_doctor_finds() {
    let site = Site::start().await;
    site.clerk.update_user(BEN, json!({"locked": true}));
    let settings = [
        ("STAFFROOM_TWO_PERSONS", "delete"),
        ("STAFFROOM_TWO_PERSON", "delete"),
        ("STAFFROOM_STAFF_DOMAINS", "do.dev,gmail.com"),
    ];
    let server = Server::start(&site.clerk, &site.database, &settings).await;
    assert!(site.run(&["audit", "verify"]).await.success);

    let page = lines(&server.signed_in(&site.clerk, ADA)).await;

    let mut doctor = site.command(&["doctor"]);
    doctor
        .envs(settings)
        .env("STAFFROOM_PUBLIC_URL", &server.url);
    let doctor = output(&mut doctor).await.stdout;
    // The rules in force, which come between, have a panel of their own.
    let start = doctor.find("ok    Settings").unwrap();
    let printed = doctor.lines().take(1).chain(doctor[start..].lines());
    let mut printed: Vec<&str> = printed.filter(|line| line.contains(": ")).collect();
    assert_eq!(page.len(), printed.len(), "{page:#?}\n{doctor}");
    for (shown, printed) in page.iter().zip(&mut printed) {
        // The log grows between the two, and the server may sweep.
        let moving = ["entry", "swept at"]
            .iter()
            .find_map(|word| printed.find(word));
        let end = moving.unwrap_or(printed.len());
        assert_eq!(shown[..end], printed[..end]);
    }
    for warning in [
        "not a setting",
        "address at the staff domain gmail.com",
        "ben@do.dev is refused",
        "only one admin",
    ] {
        assert!(page.iter().any(|line| line.contains(warning)), "{warning}");
    }
    assert!(!page.concat().contains(&site.clerk.secret_key()[8..]));
    let entry = site.entries_of("list_checks").await.pop().unwrap();
    assert_eq!(entry["details"]["shown"], json!([BEN]));
}

#[tokio::test]
async fn a_fault_at_clerk_and_a_damaged_log_show_with_their_remedies() {
    let site = Site::start().await;
    let unverified = lines(&site.ada()).await.join("\n");
    assert!(
        unverified.contains("warn  Audit log: not verified yet"),
        "{unverified}"
    );

    site.database.drop_audit_triggers(&site.app.db).await;
    site.sql("UPDATE audit_log SET action = 'ban_user' WHERE seq = 1")
        .await;
    assert!(!site.run(&["audit", "verify"]).await.success);
    site.clerk
        .add_fault(Fault::on("/users/count", Effect::Status(401)));

    let page = lines(&site.ada()).await.join("\n");
    for text in [
        "FAIL  Audit log: damaged at entry 1",
        "record-break",
        "FAIL  Clerk API",
        "Copy it again",
    ] {
        assert!(page.contains(text), "{page}");
    }
}

#[tokio::test]
async fn only_an_admin_s_page_runs_them() {
    let site = Site::start().await;
    let support = site.signed_in(&site.add_member("sam", "support").await);
    let page = support.get("/staff/settings?wait=1").await.body;
    assert!(page.contains("Only admins can see the checks") && !page.contains("public key"));
    assert!(site.entries_of("list_checks").await.is_empty());

    let page = site.ada().get("/staff/settings?wait=1").await.body;
    assert!(page.contains("public key"));
    assert_eq!(site.entries_of("list_checks").await.len(), 1);
}
