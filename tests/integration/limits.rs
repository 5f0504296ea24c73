//! The stated limits, and stopping.

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::live::Stream;
use crate::support::process::Server;
use crate::support::*;

#[tokio::test]
async fn writes_are_limited_per_person_and_say_when_to_retry() {
    let site = Site::with(Setup {
        settings: vec![("STAFFROOM_WRITES_PER_MINUTE", "2")],
        ..Setup::default()
    })
    .await;
    let note = [("user_id", DAN), ("text", "Hi")];
    for _ in 0..2 {
        site.ada().ok("add_note", &note).await;
    }
    let refused = site.ada().call("add_note", &note).await;
    assert_eq!(refused.verdict(), "429 RATE_LIMITED");
    assert!(
        refused
            .body
            .contains(&format!("Try again in {} s", refused.header("retry-after")))
    );
    assert_eq!(site.last_entry().await["code"], "RATE_LIMITED");
    site.ada().ok("list_users", NO_ARGUMENTS).await;
    site.signed_in(BEN).ok("add_note", &note).await;
    assert_eq!(site.count("notes").await, 3);
}

async fn exchange(site: &Site, request: &[u8]) -> String {
    let mut socket = TcpStream::connect(site.app.config.listen).await.unwrap();
    // The server may hang up before all is sent or read.
    let _ = socket.write_all(request).await;
    let mut response = Vec::new();
    let _ = tokio::time::timeout(
        std::time::Duration::from_secs(60),
        socket.read_to_end(&mut response),
    )
    .await
    .expect("the server hangs up");
    String::from_utf8_lossy(&response).into_owned()
}

#[tokio::test]
async fn oversized_requests_are_refused() {
    let site = Site::start().await;
    let text = "x".repeat(513 * 1024);
    assert_eq!(
        site.ada()
            .call("add_note", &[("user_id", DAN), ("text", &text)])
            .await
            .verdict(),
        "413 TOO_LARGE"
    );
    site.ada()
        .ok(
            "add_note",
            &[("user_id", DAN), ("text", &"🎉".repeat(10_000))],
        )
        .await;
    let long_query = async |path| {
        site.stranger()
            .get(&format!("{path}?q={}", "x".repeat(17_000)))
            .await
    };
    assert_eq!(long_query("/staff").await.status, 414);
    assert_eq!(long_query("/staff").await, long_query("/other").await);
    let head = format!("GET / HTTP/1.1\r\nx: {}", "x".repeat(65 * 1024));
    assert!(
        exchange(&site, head.as_bytes())
            .await
            .starts_with("HTTP/1.1 431")
    );
}

#[tokio::test]
async fn malformed_requests_get_a_clear_refusal() {
    let site = Site::start().await;
    for body in [
        &b"user_id=\xff\xfe&text=a"[..],
        b"{\"user_id\": 1}",
        b"user_id[a][b]=1&text=a",
        b"user_id=a&user_id=b",
    ] {
        let request = site
            .ada()
            .request("POST", "/staff/api/add_note")
            .header("origin", &site.url)
            .header("accept", "text/html")
            .header("referer", &site.url);
        assert_eq!(
            Reply::to(request.body(body)).await.verdict(),
            "400 INVALID_INPUT"
        );
    }
    for target in ["CONNECT 127.0.0.1:1", "OPTIONS *"] {
        let request = format!("{target} HTTP/1.1\r\nconnection: close\r\n\r\n");
        assert!(
            exchange(&site, request.as_bytes())
                .await
                .starts_with("HTTP/1.1 404"),
            "{target}"
        );
    }
    assert_eq!(site.entries().await.len(), 4);
}

#[tokio::test]
async fn slow_clients_are_dropped() {
    let site = Site::start().await;
    let (head, body) = tokio::join!(
        exchange(&site, b"GET / HTTP/1.1\r\nhost: x"),
        exchange(
            &site,
            b"POST /webhooks/clerk HTTP/1.1\r\ncontent-length: 9\r\nconnection: close\r\n\r\n{"
        ),
    );
    assert!(
        !head.contains("200") && body.starts_with("HTTP/1.1 408"),
        "{head} {body}"
    );
}

#[tokio::test]
async fn one_person_has_at_most_sixteen_streams() {
    let site = Site::start().await;
    let ada = site.ada();
    let mut streams = futures::future::join_all((0..16).map(|_| Stream::open(&ada, ""))).await;
    assert_eq!(ada.get("/staff/live").await.status, 429);
    streams.pop();
    eventually("a place frees", async || {
        ada.request("GET", "/staff/live")
            .send()
            .await
            .unwrap()
            .status()
            == 200
    })
    .await;
}

#[cfg(unix)]
#[tokio::test]
async fn sigterm_finishes_the_write_in_flight_and_ends_the_streams() {
    let (clerk, database) = (stand_in(10).await, Database::create().await);
    let mut server = Server::start(&clerk, &database, &[]).await;
    server.logs("sweep finished").await;
    let ada = server.signed_in(&clerk, ADA);
    let mut stream = Stream::open(&ada, "").await;
    clerk.add_fault(Fault::on("/ban", Effect::Delay(1_000)));
    let terminate = async {
        eventually("the ban is under way", async || {
            clerk.calls().iter().any(|call| call.ends_with(DAN))
        })
        .await;
        let pid = server.process.id().unwrap();
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -TERM {pid}")])
                .status()
                .unwrap()
                .success()
        );
    };
    assert_eq!(tokio::join!(ada.act("ban_user", DAN), terminate).0, "200");
    while stream.read().await {}
    assert!(server.process.wait().await.unwrap().success());
    assert!(!server.log().contains("unfinished"), "it gave up waiting");
    let db = staffroom::db::Db::open(&database.url).await.unwrap();
    assert_eq!(
        column(&entries(&db).await, "/outcome"),
        ["intent", "success"]
    );
}
