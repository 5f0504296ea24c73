//! Trouble that has to show: a full disk, a misspelt setting, a team that cannot work.

use crate::support::process::{Server, output};
use crate::support::*;

#[tokio::test]
async fn a_full_disk_is_named_by_pages_and_by_readyz_until_there_is_room() {
    let site = Site::start().await;
    site.database.set_full(&site.app.db, true).await;
    eventually("no room", async || {
        site.ada().get("/staff/users").await.status == 503
    })
    .await;
    assert!(
        site.ada()
            .get("/staff/users")
            .await
            .body
            .contains("disk is full")
    );
    // Long enough for it to try a write of its own, which must fail too.
    for _ in 0..6 {
        let reply = site.stranger().get("/readyz").await;
        assert_eq!((reply.status, &*reply.body), (503, "not ready: disk full"));
        tokio::time::sleep(std::time::Duration::from_millis(300)).await;
    }
    site.database.set_full(&site.app.db, false).await;
    let before = site.entries().await;
    eventually("ready", async || {
        site.stranger().get("/readyz").await.status == 200
    })
    .await;
    assert_eq!(site.entries().await, before);
}

#[tokio::test]
async fn verify_gives_its_verdict_though_it_cannot_be_recorded() {
    let site = Site::start().await;
    site.ada().act("ban_user", DAN).await;
    site.database.set_audit_failing(&site.app.db, true).await;
    let run = site.run(&["audit", "verify"]).await;
    // Only PostgreSQL can be made to tell another process that its disk is full.
    let cause = if site.database.is_postgres() {
        "disk is full"
    } else {
        "broken"
    };
    for text in ["is intact", "could not be recorded", cause] {
        assert!(run.success && run.text.contains(text), "{}", run.text);
    }
    let run = site.run(&["audit", "checkpoint"]).await;
    assert!(!run.success && run.text.contains(cause), "{}", run.text);
}

#[tokio::test]
async fn a_misspelt_setting_is_pointed_out_whatever_the_log_level() {
    let site = Site::start().await;
    let settings = [
        ("STAFFROOM_TWO_PERSONS", "a-value"),
        ("STAFROOM_DEFAULT_ROLE", "a-value"),
        ("staffroom_bulk_per_day", "a-value"),
        ("CLERK_SIGNIN_URL", "a-value"),
        ("CLERK_SIGN_IN_URL", ""),
        ("CLERK_JWT_KEY", "a-value"),
        ("RUST_LOG", "off,staffroom::cli=info"),
    ];
    let server = Server::start(&site.clerk, &site.database, &settings).await;
    let doctor = output(site.command(&["doctor"]).envs(settings)).await;
    for text in [server.log(), doctor.text] {
        for nearest in [
            "STAFFROOM_TWO_PERSON",
            "STAFFROOM_DEFAULT_ROLE",
            "STAFFROOM_BULK_PER_DAY",
            "CLERK_SIGN_IN_URL",
        ] {
            assert!(
                text.contains(&format!("The nearest is {nearest}.")),
                "{text}"
            );
        }
        assert_eq!(text.matches("is not a setting").count(), 4, "{text}");
        assert!(!text.contains("a-value"));
    }
}

#[tokio::test]
async fn doctor_prints_the_rules_and_warns_of_a_team_that_cannot_work() {
    let site = Site::start().await;
    let doctor = async |settings: &[(&str, &str)]| {
        output(site.command(&["doctor"]).envs(settings.iter().copied()))
            .await
            .text
    };
    let plain = doctor(&[]).await;
    assert!(
        plain.contains("Two-person rule: off") && plain.contains("Default role: admin"),
        "{plain}"
    );
    assert!(!plain.contains("warn  Access"), "{plain}");

    let strict = [
        ("STAFFROOM_TWO_PERSON", "delete,export"),
        ("STAFFROOM_DEFAULT_ROLE", "viewer"),
    ];
    let text = doctor(&strict).await;
    assert!(
        text.contains("rule: delete, export") && text.contains("no admin can get in"),
        "{text}"
    );
    let mut promote = site.command(&["role", "ada@do.dev", "admin", "--reason", "A test"]);
    assert!(output(promote.envs(strict)).await.success);
    assert!(doctor(&strict).await.contains("only one admin"));

    site.sql("UPDATE staff_terms SET expires_at = 1").await;
    let text = doctor(&strict).await;
    assert!(
        text.contains("1 can get in") && text.contains("no admin"),
        "{text}"
    );
}

#[cfg(unix)]
#[tokio::test]
async fn doctor_warns_of_a_readable_env_file() {
    use std::os::unix::fs::PermissionsExt;
    let site = Site::start().await;
    let file = site.database.folder.path().join(".env");
    std::fs::write(&file, "").unwrap();
    for (mode, is_warned) in [(0o644, true), (0o600, false)] {
        std::fs::set_permissions(&file, std::fs::Permissions::from_mode(mode)).unwrap();
        let text = site.run(&["doctor"]).await.text;
        assert_eq!(text.contains("chmod 600 .env"), is_warned, "{text}");
    }
}

#[tokio::test]
async fn doctor_says_why_a_staff_member_is_locked_out_and_what_to_do() {
    let site = Site::start().await;
    site.clerk.update_user(
        BEN,
        json!({"locked": true, "lockout_expires_in_seconds": 3600}),
    );
    assert!(!site.signed_in(BEN).is_admitted().await);
    for (arguments, passes) in [(&["doctor"][..], true), (&["doctor", "ben@do.dev"], false)] {
        let run = site.run(arguments).await;
        for text in [
            "ben@do.dev",
            "failed sign-ins",
            "The lock ends at",
            "unlock",
        ] {
            assert!(
                run.success == passes && run.text.contains(text),
                "{}",
                run.text
            );
        }
    }
}
