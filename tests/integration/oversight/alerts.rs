use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering};

use axum::http::{HeaderMap, StatusCode};
use parking_lot::Mutex;
use staffroom::clock::now_ms;

use super::*;
use crate::support::process::{Server, output};

const SECRET: (&str, &str) = ("STAFFROOM_ALERT_SECRET", "whsec_c2FtcGxlLWtleQ==");

/// An endpoint on loopback. It never answers while its status is 0.
#[derive(Clone)]
struct Receiver {
    url: &'static str,
    status: Arc<AtomicU16>,
    received: Arc<Mutex<Vec<(HeaderMap, String)>>>,
}

impl Receiver {
    async fn start(status: u16) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let receiver = Self {
            url: format!("http://{}/secret-path", listener.local_addr().unwrap()).leak(),
            status: Arc::new(status.into()),
            received: Arc::default(),
        };
        let own = receiver.clone();
        let take = async move |headers: HeaderMap, body: String| {
            let status = StatusCode::from_u16(own.status.load(Ordering::SeqCst));
            own.received.lock().push((headers, body));
            match status {
                Ok(status) => status,
                Err(_) => std::future::pending().await,
            }
        };
        let router = axum::Router::new().fallback(take);
        tokio::spawn(async { axum::serve(listener, router).await });
        receiver
    }

    fn setting(&self) -> (&'static str, &'static str) {
        ("STAFFROOM_ALERT_URL", self.url)
    }

    async fn messages(&self, wanted: usize) -> Vec<(HeaderMap, String)> {
        eventually("alerts arrive", async || {
            self.received.lock().len() >= wanted
        })
        .await;
        self.received.lock().clone()
    }
}

/// The kinds of all alerts, oldest first. An export comes last, to show that the watch has caught up.
async fn kinds(site: &Site) -> Vec<String> {
    let listed = async || site.ada().ok("list_alerts", NO_ARGUMENTS).await["rows"].take();
    site.ada().ok("export_user", &[("user_id", ADA)]).await;
    eventually("the watch catches up", async || {
        listed().await[0]["target"]["id"] == ADA && listed().await[0]["kind"] == "data.exported"
    })
    .await;
    column(items(&listed().await), "/kind")
        .into_iter()
        .skip(1)
        .rev()
        .collect()
}

#[tokio::test]
async fn each_event_is_sent_signed_with_ids_and_a_link_and_nothing_that_anyone_typed() {
    let receiver = Receiver::start(204).await;
    let site = site_with(&[
        receiver.setting(),
        SECRET,
        ("STAFFROOM_TWO_PERSON", "delete"),
    ])
    .await;
    let (ada, reason) = (site.ada(), ("reason", "<!channel> dan@example.com"));
    ada.ok(
        "grant_staff_access",
        &[
            ("user_id", CLEO),
            ("role", "support"),
            ("until", "8h"),
            reason,
        ],
    )
    .await;
    for (role, until) in [
        ("viewer", ""),
        ("support", ""),
        ("support", "1h"),
        ("support", "never"),
    ] {
        ada.ok(
            "change_role",
            &[("user_id", CLEO), ("role", role), ("until", until), reason],
        )
        .await;
    }
    site.announced(|clerk| {
        clerk.update_user(
            DAN,
            json!({"private_metadata": {"staffDashboardAccess": true}}),
        )
    })
    .await;
    let other = site.add_user(json!({})).await;
    ada.ok(
        "delete_user",
        &[("user_id", &other), ("confirm", &other), reason],
    )
    .await;
    assert_eq!(ada.get("/staff/users.csv?q=dan").await.status, 200);

    let wanted = [
        "access.granted",
        "access.raised",
        "access.raised",
        "access.set_at_clerk",
        "request.waiting",
        "data.exported",
    ];
    assert_eq!(kinds(&site).await, wanted);
    let messages = receiver.messages(wanted.len()).await;
    for ((headers, body), kind) in messages.iter().zip(wanted) {
        let mut as_svix = HeaderMap::new();
        for part in ["id", "timestamp", "signature"] {
            let name: axum::http::HeaderName = format!("svix-{part}").parse().unwrap();
            as_svix.insert(name, headers[format!("webhook-{part}")].clone());
        }
        let is_signed = staffroom_platform::clerk::webhook::is_authentic(
            b"sample-key",
            &as_svix,
            body.as_bytes(),
            now_ms() / 1000,
        );
        assert!(
            is_signed && !body.contains(['@', '<']) && !body.contains("Sample"),
            "{body}"
        );
        let message: Value = serde_json::from_str(body).unwrap();
        assert_eq!(message["type"], kind);
        let link = message["data"]["url"]
            .as_str()
            .unwrap()
            .strip_prefix(&site.url)
            .unwrap();
        assert_eq!(ada.get(link).await.status, 200);
    }
}

#[tokio::test]
async fn unusual_numbers_by_one_person_raise_one_alert_each_and_ordinary_work_none() {
    for beyond in [0, 1] {
        let site = Site::with_users(70).await;
        let vera = site.signed_in(&site.add_member("vera", "viewer").await);
        let users = column(&site.clerk.users(), "/id");
        for id in users[..59 + beyond].iter().chain(&users[..5]) {
            vera.ok("list_notes", &[("user_id", id)]).await;
        }
        for id in &users[..14 + beyond] {
            assert_eq!(vera.act("reveal_user", id).await, "200");
        }
        for _ in 0..9 + beyond {
            assert_eq!(vera.act("ban_user", DAN).await, "403 FORBIDDEN");
            assert_eq!(vera.call("list_users", &[("sort", "x")]).await.status, 400);
            assert_eq!(site.signed_in(DAN).get("/staff").await.status, 404);
        }
        site.signed_in(BEN)
            .ok("list_notes", &[("user_id", &users[65])])
            .await;
        let mut raised = kinds(&site).await;
        raised.retain(|kind| kind.starts_with("staff."));
        assert_eq!(
            raised,
            [
                "staff.many_opened",
                "staff.many_revealed",
                "staff.many_refusals"
            ][..3 * beyond]
        );
    }
}

#[tokio::test]
async fn a_broken_chain_and_a_stopped_mirror_are_each_told_once() {
    let site = site_with(&[("STAFFROOM_POLL_SECONDS", "1")]).await;
    site.poll().await;
    site.ada().add_note(DAN, "A note").await;
    site.database.drop_audit_triggers(&site.app.db).await;
    site.sql("UPDATE audit_log SET action = 'view_team' WHERE action = 'add_note'")
        .await;
    for round in 1..=2 {
        site.ada().ok("request_verification", NO_ARGUMENTS).await;
        eventually("it is verified", async || {
            site.entries_of("verify_audit_log").await.len() >= round
        })
        .await;
    }
    eventually("both are noticed", async || site.count("alerts").await >= 2).await;
    let mut raised = kinds(&site).await;
    raised.sort();
    assert_eq!(raised, ["audit.broken", "mirror.stale"]);
}

#[tokio::test]
async fn an_alert_outlasts_an_endpoint_that_fails_or_hangs_and_a_killed_server() {
    let receiver = Receiver::start(500).await;
    let (clerk, database) = (stand_in(12).await, Database::create().await);
    let settings = [receiver.setting(), SECRET];
    let mut server = Server::start(&clerk, &database, &settings).await;
    let ada = server.signed_in(&clerk, ADA);
    ada.ok("export_user", &[("user_id", DAN)]).await;
    let why =
        async || ada.ok("list_alerts", NO_ARGUMENTS).await["rows"][0]["undelivered"].to_string();
    eventually("the page says so", async || why().await.contains("500")).await;
    receiver.status.store(0, Ordering::SeqCst);
    let tries = receiver.received.lock().len() + 1;
    receiver.messages(tries).await;
    assert_eq!(ada.get("/staff/users").await.status, 200);
    assert!(!server.log().contains("secret-path"));
    server.process.kill().await.unwrap();

    receiver.status.store(200, Ordering::SeqCst);
    // On PostgreSQL, as two replicas.
    let first = Server::start(&clerk, &database, &settings).await;
    let _second = match database.is_postgres() {
        true => Some(Server::start(&clerk, &database, &settings).await),
        false => None,
    };
    let ada = first.signed_in(&clerk, ADA);
    let mut messages = receiver.messages(tries + 1).await;
    messages.dedup_by_key(|(headers, _)| headers["webhook-id"].clone());
    assert_eq!(messages.len(), 1);
    ada.ok("export_user", &[("user_id", CLEO)]).await;
    assert!(
        receiver.messages(tries + 2).await[tries + 1]
            .1
            .contains(CLEO)
    );
}

#[tokio::test]
async fn doctor_sends_a_test_alert_in_slacks_form_and_says_when_it_is_refused() {
    let (site, receiver) = (Site::start().await, Receiver::start(200).await);
    let doctor = async |arguments: &[&str]| {
        output(
            site.command(arguments)
                .envs([receiver.setting(), ("STAFFROOM_ALERT_FORMAT", "slack")]),
        )
        .await
    };
    doctor(&["doctor"]).await;
    let ran = doctor(&["doctor", "--test-alert"]).await;
    assert!(ran.text.contains("ok    Test alert"), "{}", ran.text);
    let [(_, body)] = &receiver.messages(1).await[..] else {
        panic!("not one message")
    };
    assert!(
        serde_json::from_str::<Value>(body).unwrap()["text"]
            .as_str()
            .unwrap()
            .contains("test alert")
    );

    receiver.status.store(404, Ordering::SeqCst);
    let ran = doctor(&["doctor", "--test-alert"]).await;
    assert!(
        !ran.success && ran.text.contains("404") && !ran.text.contains("secret-path"),
        "{}",
        ran.text
    );
    assert!(!site.run(&["doctor", "--test-alert"]).await.success);
}

#[tokio::test]
async fn each_admin_reads_alerts_for_themselves() {
    let site = Site::start().await;
    let new =
        async |id| site.signed_in(id).ok("get_layout", NO_ARGUMENTS).await["new_alerts"].take();
    site.ada().ok("export_user", &[("user_id", DAN)]).await;
    kinds(&site).await;
    site.ada().ok("dismiss_alerts", &[("id", "1")]).await;
    assert_eq!([new(ADA).await, new(BEN).await], [1, 2]);
    site.ada().ok("dismiss_alerts", &[("id", "999")]).await;
    site.ada().ok("export_user", &[("user_id", DAN)]).await;
    eventually("a later one is new", async || {
        site.count("alerts").await == 3
    })
    .await;
    assert_eq!(new(ADA).await, 1);
    site.set_role(BEN, "support").await;
    assert_eq!(new(BEN).await, Value::Null);
}
