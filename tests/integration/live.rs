//! The live stream.

use std::time::Duration;

use staffroom::clock::now_ms;

use crate::support::*;

pub struct Stream {
    response: reqwest::Response,
    pub text: String,
}

impl Stream {
    pub async fn open(caller: &Caller, query: &str) -> Self {
        let response = caller
            .request("GET", &format!("/staff/live{query}"))
            .send()
            .await
            .unwrap();
        assert_eq!(response.status(), 200);
        Self {
            response,
            text: String::new(),
        }
    }

    /// False once the stream has ended.
    pub async fn read(&mut self) -> bool {
        let chunk = tokio::time::timeout(Duration::from_secs(60), self.response.chunk())
            .await
            .unwrap()
            .unwrap();
        chunk
            .inspect(|chunk| self.text += str::from_utf8(chunk).unwrap())
            .is_some()
    }

    pub async fn tells(&mut self, part: &str) {
        while !self.text.contains(part) {
            assert!(self.read().await, "ended without {part}: {}", self.text);
        }
    }
}

fn change(topic: &str, user_id: &str) -> String {
    format!(r#"{{"topic":"{topic}","user_id":"{user_id}"}}"#)
}

#[tokio::test]
async fn it_tells_of_staff_clerk_and_command_line_changes_and_carries_no_data() {
    let site = Site::start().await;
    let mut stream = Stream::open(&site.signed_in(BEN), "").await;
    site.ada()
        .ok("add_note", &[("user_id", DAN), ("text", "Secret note")])
        .await;
    stream.tells(&change("notes", DAN)).await;
    site.announced(|clerk| clerk.update_user(DAN, json!({"first_name": "Secret name"})))
        .await;
    stream.tells(&change("users", DAN)).await;
    assert!(
        site.run(&["grant", "cleo@do.dev", "--reason", "Secret reason"])
            .await
            .success
    );
    stream.tells(&change("actions", CLEO)).await;
    assert!(!stream.text.contains("Secret") && !stream.text.contains('@'));
}

#[tokio::test]
async fn it_resumes_where_the_page_left_off_and_reading_the_log_is_silent() {
    let site = Site::start().await;
    let ada = site.ada();
    let position = async || ada.ok("get_shell", NO_ARGUMENTS).await["last_change"].clone();
    let rendered_at = position().await;
    ada.ok("list_audit_log", NO_ARGUMENTS).await;
    ada.ok("get_timeline", &[("user_id", DAN)]).await;
    assert_eq!(position().await, rendered_at);
    ada.act("ban_user", DAN).await;
    Stream::open(&ada, &format!("?after={rendered_at}"))
        .await
        .tells(&change("users", DAN))
        .await;
    Stream::open(&ada, "?after=-9223372036854775808")
        .await
        .tells(r#"{"topic":"users","user_id":null}"#)
        .await;
}

#[tokio::test]
async fn it_ends_when_access_does_even_unannounced() {
    let site = Site::start().await;
    let mut stream = Stream::open(&site.signed_in(BEN), "").await;
    site.clerk.update_user(BEN, json!({"private_metadata": {}}));
    stream.tells("event: end").await;
    assert!(!stream.read().await);
}

#[tokio::test]
async fn it_does_not_outlive_its_token() {
    let site = Site::start().await;
    let brief = site.bearing(site.clerk.token_with(
        ADA,
        json!({"exp": now_ms() / 1000 + 1}),
        json!({}),
    ));
    let mut stream = Stream::open(&brief, "").await;
    stream.tells("event: renew").await;
    assert!(!stream.read().await);
}

#[tokio::test]
async fn open_tabs_are_kept_warm_by_one_call() {
    let site = Site::start().await;
    let _tabs = (
        Stream::open(&site.ada(), "").await,
        Stream::open(&site.signed_in(BEN), "").await,
    );
    site.clerk.clear_calls();
    eventually("three rounds", async || site.clerk.calls().len() >= 3).await;
    assert!(
        site.clerk
            .calls()
            .iter()
            .all(|call| call.contains(ADA) && call.contains(BEN)),
        "{:?}",
        site.clerk.calls()
    );
}
