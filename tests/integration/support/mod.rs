//! A running Staffroom with its own stand-in and database.

mod caller;
mod database;
pub mod process;
pub mod surface;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Router;
pub use caller::{Caller, Reply};
pub use database::{Database, run_sql};
pub use fake_clerk::people::{ADA, BEN, CLEO, DAN};
pub use fake_clerk::samples::*;
pub use fake_clerk::{Effect, FakeClerk, Fault, Quirks};
pub use serde_json::{Value, json};
use staffroom::app::App;
use staffroom::clock::now_ms;
use staffroom::config::{Config, Source};
use staffroom::{audit, http, mirror};
use staffroom_platform::config::Oversight;
pub use surface::Function;
use tokio::net::TcpListener;

pub const PICTURE: &str = "https://img.clerk.com/sample";
pub const NO_ARGUMENTS: &[(&str, &str)] = &[];

pub struct Setup {
    pub users: usize,
    pub settings: Vec<(&'static str, &'static str)>,
    pub router: fn(&Arc<App>) -> Router,
    pub backfill: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            users: 20,
            settings: Vec::new(),
            router: http::router,
            backfill: true,
        }
    }
}

/// The mirror's own loops do not run, so that a test decides when it sweeps or polls.
pub struct Site {
    pub app: Arc<App>,
    pub clerk: FakeClerk,
    pub database: Database,
    pub url: String,
}

pub async fn stand_in(users: usize) -> FakeClerk {
    FakeClerk::start(fake_clerk::Options {
        users,
        ..Default::default()
    })
    .await
    .unwrap()
}

impl Site {
    pub async fn start() -> Self {
        Self::with(Setup::default()).await
    }

    pub async fn with_users(users: usize) -> Self {
        Self::with(Setup {
            users,
            ..Setup::default()
        })
        .await
    }

    pub async fn with_setting(name: &'static str, value: &'static str) -> Self {
        Self::with(Setup {
            settings: vec![(name, value)],
            ..Setup::default()
        })
        .await
    }

    /// A site whose mirror has not been filled yet.
    pub async fn unfilled(users: usize) -> Self {
        Self::with(Setup {
            users,
            backfill: false,
            ..Setup::default()
        })
        .await
    }

    pub async fn with(setup: Setup) -> Self {
        let (clerk, database) = (stand_in(setup.users).await, Database::create().await);
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let mut source: Source = clerk.settings().into_iter().collect();
        source.set("DATABASE_URL", &database.url);
        source.set(
            "STAFFROOM_SIGNING_KEY_FILE",
            database.key_file().to_str().unwrap(),
        );
        source.set("STAFFROOM_LISTEN", &address.to_string());
        source.set("STAFFROOM_WRITES_PER_MINUTE", "100000");
        source.set("STAFFROOM_SYNC_SHARE_PERCENT", "100");
        for (name, value) in setup.settings {
            source.set(name, value);
        }
        let oversight = Oversight::read(&source).unwrap();
        let app = App::open_with(Config::read(&source).unwrap(), oversight)
            .await
            .unwrap();
        http::start_background_work(&app);
        app.spawn(staffroom::access::keep_settling);
        app.spawn(staffroom::runner::keep_running);
        tokio::spawn(http::serve(app.clone(), (setup.router)(&app), listener));
        let site = Self {
            app,
            clerk,
            database,
            url: format!("http://{address}"),
        };
        if setup.backfill {
            site.sweep().await;
        }
        site
    }

    pub async fn sweep(&self) {
        mirror::sweep(&self.app).await.unwrap();
    }

    pub async fn poll(&self) {
        mirror::poll(&self.app, true).await.unwrap();
    }

    pub fn stranger(&self) -> Caller {
        Caller::new(&self.url, None)
    }

    pub fn bearing(&self, token: String) -> Caller {
        Caller::new(&self.url, Some(token))
    }

    pub fn signed_in(&self, user_id: &str) -> Caller {
        self.bearing(self.clerk.token_with(
            user_id,
            json!({"exp": now_ms() / 1000 + 900}),
            json!({}),
        ))
    }

    pub fn ada(&self) -> Caller {
        self.signed_in(ADA)
    }

    /// Creates a user at Clerk and in the mirror.
    pub async fn add_user(&self, fields: Value) -> String {
        let id = self.clerk.create_user(fields);
        self.refresh(&id).await;
        id
    }

    pub async fn refresh(&self, id: &str) {
        mirror::refresh(&self.app, staffroom::clerk::Lane::Staff, id)
            .await
            .unwrap();
    }

    pub async fn mirrored(&self, id: &str) -> Option<staffroom::clerk::User> {
        mirror::find(&self.app.db, id).await.unwrap()
    }

    pub async fn sql(&self, statement: &str) {
        run_sql(&self.app.db, statement).await.unwrap();
    }

    /// As Ada, or as Ben if it is hers.
    pub async fn set_role(&self, user_id: &str, role: &str) {
        let admin = self.signed_in(if user_id == ADA { BEN } else { ADA });
        let arguments = [("user_id", user_id), ("role", role), ("reason", "A test")];
        assert_eq!(admin.ok("change_role", &arguments).await, Value::Null);
    }

    /// Creates a flag holder with this role.
    pub async fn add_member(&self, name: &str, role: &str) -> String {
        let id = self.add_user(flagged(&format!("{name}@do.dev"))).await;
        self.sql(&format!(
            "INSERT INTO staff_terms VALUES ('{id}', '{role}', NULL)"
        ))
        .await;
        id
    }

    /// Waits until the log has this many successes of the action, and returns them.
    pub async fn successes(&self, action: &str, wanted: usize) -> Vec<Value> {
        let successes = async || {
            let mut entries = self.entries_of(action).await;
            entries.retain(|entry| entry["outcome"] == "success");
            entries
        };
        eventually(action, async || successes().await.len() >= wanted).await;
        successes().await
    }

    pub async fn count(&self, table: &'static str) -> u64 {
        let select = staffroom::sql!("SELECT COUNT(*) FROM").then(staffroom::sql!(table));
        self.app.db.count(select).await.unwrap()
    }

    pub fn at_clerk(&self, id: &str) -> Value {
        self.clerk.user(id).unwrap_or_default()
    }

    /// Calls the stand-in as the company's application would.
    pub async fn clerk_api(&self, method: &str, path: &str, body: Value) -> Value {
        let request = Caller::new(&self.clerk.url(), None)
            .request(method, &format!("/v1{path}"))
            .bearer_auth(self.clerk.secret_key())
            .header("clerk-api-version", "2026-05-12");
        Reply::to(request.json(&body)).await.json()
    }

    /// The rows of one of the stand-in's lists.
    pub async fn listed_at_clerk(&self, path: &str) -> Vec<Value> {
        let joint = if path.contains('?') { '&' } else { '?' };
        let path = format!("{path}{joint}paginated=true&limit=500");
        self.clerk_api("GET", &path, json!({})).await["data"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// The calls that could change something at Clerk.
    pub fn clerk_writes(&self) -> Vec<String> {
        let mut calls = self.clerk.calls();
        calls.retain(|call| !call.starts_with("GET"));
        calls
    }

    pub fn calls_to(&self, part: &str) -> usize {
        self.clerk
            .calls()
            .iter()
            .filter(|call| call.contains(part))
            .count()
    }

    /// The whole log, as an export has it.
    pub async fn entries(&self) -> Vec<Value> {
        self.app.flush_refusals().await;
        entries(&self.app.db).await
    }

    pub async fn entries_of(&self, action: &str) -> Vec<Value> {
        let mut entries = self.entries().await;
        entries.retain(|entry| entry["action"] == action);
        entries
    }

    pub async fn last_entry(&self) -> Value {
        self.entries().await.pop().unwrap()
    }

    /// Posts a signed webhook and returns the status.
    pub async fn deliver(&self, webhook: &fake_clerk::Webhook) -> u16 {
        let now = now_ms() / 1000;
        let request = self
            .stranger()
            .request("POST", "/webhooks/clerk")
            .header("svix-id", &webhook.id)
            .header("svix-timestamp", now)
            .header(
                "svix-signature",
                self.clerk.sign_webhook(&webhook.id, now, &webhook.body),
            )
            .body(webhook.body.clone());
        Reply::to(request).await.status
    }

    /// Makes a change at Clerk and delivers its webhooks.
    pub async fn announced(&self, change: impl FnOnce(&FakeClerk)) {
        self.clerk.hold_webhooks(true);
        self.clerk.take_webhooks();
        change(&self.clerk);
        for webhook in self.clerk.take_webhooks() {
            assert_eq!(self.deliver(&webhook).await, 204);
        }
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        self.app.shutdown.cancel();
    }
}

pub async fn entries(db: &staffroom::db::Db) -> Vec<Value> {
    let mut entries: Vec<Value> = Vec::new();
    loop {
        let page = audit::records_after(db, entries.len() as i64)
            .await
            .unwrap();
        if page.is_empty() {
            return entries;
        }
        entries.extend(
            page.iter()
                .map(|record| serde_json::from_str(&record.json_line()).unwrap()),
        );
    }
}

/// Moves a user's timers of one kind into the past.
pub async fn run_out(db: &staffroom::db::Db, kind: &str) {
    let select = staffroom::sql!("SELECT subject, payload FROM jobs WHERE kind = ?", kind);
    let rows = db.all(select).await.unwrap();
    assert!(!rows.is_empty(), "no {kind} timer");
    for row in rows {
        let mut timer: Value = row.json("payload").unwrap();
        timer["ends_at"] = 1.into();
        let update = "UPDATE jobs SET run_at = 1, payload = ? WHERE kind = ? AND subject = ?";
        let update = staffroom::sql!(update, timer.to_string(), kind, row.text().unwrap());
        db.execute(update).await.unwrap();
    }
}

/// One field of each item, as text.
pub fn column(items: &[Value], pointer: &str) -> Vec<String> {
    let text = |item: &Value| {
        item.pointer(pointer)
            .and_then(Value::as_str)
            .unwrap_or("")
            .to_owned()
    };
    items.iter().map(text).collect()
}

/// An item of a user's `email_addresses` or `phone_numbers`.
pub fn identifier(id: &str, value: &str, verified: bool) -> Value {
    let field = if value.contains('@') {
        "email_address"
    } else {
        "phone_number"
    };
    let status = if verified { "verified" } else { "unverified" };
    json!({"id": id, field: value, "verification": {"status": status}})
}

/// Adds an address or a number to a user at the stand-in.
pub fn add_identifier(clerk: &FakeClerk, user_id: &str, item: Value) {
    let list = if item["email_address"].is_null() {
        "phone_numbers"
    } else {
        "email_addresses"
    };
    let mut all = clerk.user(user_id).unwrap()[list].take();
    all.as_array_mut().unwrap().push(item);
    clerk.update_user(user_id, json!({list: all}));
}

pub fn flagged(email: &str) -> Value {
    json!({"email": email, "private_metadata": {"staffDashboardAccess": true}})
}

/// The deadline only ends a test that would hang; it measures nothing.
pub async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds().await {
        assert!(Instant::now() < deadline, "never happened: {what}");
        tokio::time::sleep(Duration::from_millis(25)).await;
    }
}
