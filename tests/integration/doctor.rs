//! `staffroom doctor`, and settings as people really write them.

use axum::http::header::DATE;

use crate::support::process::output;
use crate::support::*;

#[tokio::test]
async fn a_sound_set_up_passes_from_a_file_saved_on_windows() {
    let site = Site::start().await;
    let lines: Vec<String> = site
        .clerk
        .settings()
        .iter()
        .map(|(name, value)| format!("{name}=\"{value}\" \r\n"))
        .collect();
    std::fs::write(
        site.database.folder.path().join(".env"),
        format!("\u{feff}{}", lines.concat()),
    )
    .unwrap();
    let run = output(
        site.command(&["doctor"])
            .env_clear()
            .env("DATABASE_URL", &site.database.url),
    )
    .await;
    assert!(
        run.success
            && run.text.contains("2 can get in")
            && run.text.contains("none has arrived yet"),
        "{}",
        run.text
    );
    site.announced(|clerk| clerk.delete_user(DAN)).await;
    std::fs::remove_file(site.database.folder.path().join(".env")).unwrap();
    assert!(!site.run(&["doctor"]).await.text.contains("warn"));
}

#[tokio::test]
async fn each_mistake_is_named_with_its_remedy() {
    let site = Site::start().await;
    let (secret, publishable, other) = (
        site.clerk.secret_key(),
        site.clerk.publishable_key(),
        stand_in(4).await,
    );
    let unanswered = stand_in(4).await;
    unanswered.add_fault(Fault::on("/", Effect::Html(502)));
    let cases = [
        (
            vec![
                ("CLERK_SECRET_KEY", publishable.clone()),
                ("CLERK_PUBLISHABLE_KEY", secret.clone()),
            ],
            false,
            "are swapped",
        ),
        (
            vec![("CLERK_SECRET_KEY", secret.replace("live", "test"))],
            false,
            "Copy both from the same instance",
        ),
        (
            vec![("CLERK_SECRET_KEY", other.secret_key())],
            false,
            "does not accept CLERK_SECRET_KEY",
        ),
        (
            vec![
                ("CLERK_SECRET_KEY", other.secret_key()),
                ("CLERK_API_URL", other.url()),
            ],
            false,
            "different instances",
        ),
        (
            vec![("CLERK_SECRET_KEY", format!("\"{secret}\""))],
            true,
            "has quotes or spaces",
        ),
        (
            vec![("CLERK_SECRET_KEY", format!(" {secret}\r"))],
            true,
            "has quotes or spaces",
        ),
        (
            vec![("CLERK_SECRET_KEY", format!("{secret} x"))],
            false,
            "stray character",
        ),
        (
            vec![("CLERK_PUBLISHABLE_KEY", publishable[..16].to_owned())],
            false,
            "cut short",
        ),
        (
            vec![("CLERK_WEBHOOK_SIGNING_SECRET", "abc".into())],
            false,
            "starts with whsec_",
        ),
        (
            vec![("CLERK_API_URL", unanswered.url())],
            false,
            "Check CLERK_API_URL",
        ),
        (
            vec![("CLERK_FRONTEND_API_URL", unanswered.url())],
            false,
            "JWKS does not load",
        ),
        (
            vec![("STAFFROOM_LISTEN", "0.0.0.0:3000".into())],
            false,
            "Set STAFFROOM_PUBLIC_URL",
        ),
        (
            vec![("STAFFROOM_PUBLIC_URL", "http://admin.example.com".into())],
            false,
            "not encrypted",
        ),
        (
            vec![("STAFFROOM_PUBLIC_URL", "https://example.com/admin".into())],
            false,
            "cannot have a path",
        ),
        (
            vec![("STAFFROOM_STAFF_DOMAINS", "other.example".into())],
            false,
            "nobody can get in",
        ),
        (
            vec![("STAFFROOM_STAFF_DOMAIN", "do.dev".into())],
            true,
            "is not a setting",
        ),
        (
            vec![("DATABASE_URL", "sqlite://no/such/folder/x.db".into())],
            false,
            "Check DATABASE_URL",
        ),
    ];
    for (settings, passes, message) in cases {
        let run = output(site.command(&["doctor"]).envs(settings)).await;
        assert!(
            run.success == passes && run.text.contains(message),
            "{message}:\n{}",
            run.text
        );
        assert!(!run.text.contains(&secret[8..]));
    }
}

#[tokio::test]
async fn a_wrong_clock_is_found() {
    let site = Site::start().await;
    let long_ago = async || {
        (
            [(DATE, "Mon, 01 Jan 2024 00:00:00 GMT")],
            r#"{"total_count": 1}"#,
        )
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(long_ago)).into_future());
    let run = output(site.command(&["doctor"]).env("CLERK_API_URL", url)).await;
    assert!(
        run.text.contains("FAIL  Clock") && run.text.contains("NTP"),
        "{}",
        run.text
    );
}

#[tokio::test]
async fn it_says_why_a_person_is_or_is_not_admitted() {
    let site = Site::start().await;
    site.clerk
        .create_user(json!({"email": "new@do.dev", "verified": false}));
    for (email, admitted, message) in [
        ("Ada@do.dev", true, "is admitted"),
        ("cleo@do.dev", false, "staffroom grant"),
        ("dan@example.com", false, "INVALID_DOMAIN"),
        ("new@do.dev", false, "not verified"),
        ("nobody@do.dev", false, "sign up first"),
    ] {
        let run = site.run(&["doctor", email]).await;
        assert!(
            run.success == admitted && run.text.contains(message),
            "{}",
            run.text
        );
    }
    assert_eq!(site.entries_of("check_access").await.len(), 5);
}
