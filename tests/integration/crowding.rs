//! Many requests at once: those beyond the server's room wait, and nobody else is kept out.

use std::time::Duration;

use futures::future::join_all;
use staffroom::clock::now_ms;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::*;

/// A POST whose body is held back. The server's `100 Continue` shows that it has begun to read.
struct Upload(TcpStream);

impl Upload {
    async fn offer(site: &Site, path: &str, headers: &str, length: usize) -> Self {
        let mut socket = TcpStream::connect(site.app.config.listen).await.unwrap();
        let head = format!(
            "POST {path} HTTP/1.1\r\n{headers}content-length: {length}\r\n\
             expect: 100-continue\r\nconnection: close\r\n\r\n"
        );
        socket.write_all(head.as_bytes()).await.unwrap();
        Self(socket)
    }

    async fn call(site: &Site, caller: &Caller, name: &str, length: usize) -> Self {
        let headers = format!(
            "cookie: __session={}; __client_uat=1\r\norigin: {}\r\n",
            caller.token.as_ref().unwrap(),
            site.url
        );
        Self::offer(site, &format!("/staff/api/{name}"), &headers, length).await
    }

    async fn until_read(&mut self) {
        let mut interim = [0; 25];
        self.0.read_exact(&mut interim).await.unwrap();
        assert_eq!(
            String::from_utf8_lossy(&interim),
            "HTTP/1.1 100 Continue\r\n\r\n"
        );
    }

    async fn is_waiting(&self) -> bool {
        let mut byte = [0];
        tokio::time::timeout(Duration::from_millis(300), self.0.peek(&mut byte))
            .await
            .is_err()
    }

    /// Returns the status.
    async fn finish(mut self, body: &str) -> String {
        self.0.write_all(body.as_bytes()).await.unwrap();
        let mut response = String::new();
        self.0.read_to_string(&mut response).await.unwrap();
        response.split(' ').nth(1).unwrap().to_owned()
    }
}

#[tokio::test]
async fn large_bodies_are_read_one_at_a_time_while_small_requests_go_on() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let list = format!("action=ban&list={DAN}{}", "+".repeat(100_000));
    let mut first = Upload::call(&site, &ada, "preview_bulk", list.len()).await;
    first.until_read().await;
    let mut second = Upload::call(&site, &ben, "preview_bulk", list.len()).await;
    ben.ok("add_note", &[("user_id", DAN), ("text", "Hi")])
        .await;
    assert!(second.is_waiting().await);
    assert_eq!(first.finish(&list).await, "200");
    second.until_read().await;
    assert_eq!(second.finish(&list).await, "200");
    assert_eq!(site.count("bulk_runs").await, 2);
}

#[tokio::test]
async fn one_persons_requests_do_not_keep_another_waiting() {
    let site = Site::start().await;
    let ada = site.ada();
    let mut held = Vec::new();
    for _ in 0..8 {
        let mut upload = Upload::call(&site, &ada, "list_users", 3).await;
        upload.until_read().await;
        held.push(upload);
    }
    let mut ninth = Upload::call(&site, &ada, "list_users", 3).await;
    assert_eq!(site.signed_in(BEN).get("/staff/users").await.status, 200);
    assert_eq!(site.stranger().get("/staff/users").await.status, 404);
    assert!(ninth.is_waiting().await);
    drop(held);
    ninth.until_read().await;
    assert_eq!(ninth.finish("q=a").await, "200");
}

#[tokio::test]
async fn revoking_and_signing_out_wait_for_nobody() {
    let site = Site::start().await;
    let (ada, ben) = (site.ada(), site.signed_in(BEN));
    let mut held = Vec::new();
    for caller in [&ada, &ben].repeat(8) {
        let mut upload = Upload::call(&site, caller, "list_users", 3).await;
        upload.until_read().await;
        held.push(upload);
    }
    assert_eq!(ada.act("revoke_staff_access", BEN).await, "200");
    ada.ok("sign_out", NO_ARGUMENTS).await;
    assert!(held[0].is_waiting().await, "it still holds its turn");
}

#[tokio::test]
async fn more_requests_than_there_is_room_for_are_all_answered() {
    let site = Site::start().await;
    let ada = site.ada();
    let paths = ["/staff/users", "/staff/users.csv", "/staff/nowhere"];
    let replies = join_all(paths.iter().cycle().take(60).map(|path| ada.get(path))).await;
    let statuses: Vec<u16> = replies.iter().map(|reply| reply.status).collect();
    assert_eq!(statuses, [200, 200, 404].repeat(20));
}

#[tokio::test]
async fn a_form_of_countless_fields_is_refused_unparsed() {
    let site = Site::start().await;
    let names: Vec<String> = (0..5_000).map(|n| format!("field{n}[a]")).collect();
    let mut form = vec![("action", "ban"), ("list", DAN)];
    form.extend(names.iter().map(|name| (name.as_str(), "")));
    let reply = site.ada().call("preview_bulk", &form).await;
    assert_eq!(reply.verdict(), "400 INVALID_INPUT");
    assert!(reply.body.contains("at most 200 fields"), "{}", reply.body);
    assert_eq!(site.last_entry().await["code"], "INVALID_INPUT");
}

#[tokio::test]
async fn unsigned_webhooks_keep_out_neither_signed_ones_nor_staff() {
    let site = Site::start().await;
    site.clerk.hold_webhooks(true);
    site.clerk.update_user(CLEO, json!({"first_name": "Small"}));
    let metadata = json!({"text": "x".repeat(80_000)});
    site.clerk.update_user(
        DAN,
        json!({"first_name": "Large", "unsafe_metadata": metadata}),
    );
    let webhooks = site.clerk.take_webhooks();

    let body = " ".repeat(1024 * 1024);
    let forged = format!(
        "svix-id: msg_forged\r\nsvix-timestamp: {}\r\nsvix-signature: v1,AAAA\r\n",
        now_ms() / 1000
    );
    let mut unsigned = Vec::new();
    for _ in 0..20 {
        let mut upload = Upload::offer(&site, "/webhooks/clerk", &forged, body.len()).await;
        upload.until_read().await;
        unsigned.push(upload);
    }
    assert!(site.ada().is_admitted().await);
    assert_eq!(site.deliver(&webhooks[0]).await, 204);
    assert_eq!(
        site.deliver(&webhooks[1]).await,
        503,
        "there is no room for it"
    );
    assert_eq!(
        site.deliver(&webhooks[1]).await,
        204,
        "there is for its resend"
    );
    for (id, name) in [(CLEO, "Small"), (DAN, "Large")] {
        assert_eq!(site.mirrored(id).await.unwrap().first_name.unwrap(), name);
    }
    for upload in unsigned {
        assert_eq!(upload.finish(&body).await, "401");
    }
    site.announced(|clerk| clerk.update_user(DAN, json!({"first_name": "At once"})))
        .await;
}
