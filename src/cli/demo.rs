//! `staffroom demo`: the real server, with the stand-in's settings and a throwaway database.

use std::net::SocketAddr;

use anyhow::ensure;
use clap::Parser;
use fake_clerk::people::{ADA, BEN, CLEO};
use fake_clerk::{FakeClerk, VERIFICATION_CODE};
use staffroom_domain::app::AppState;
use staffroom_platform::config::{Config, Oversight, SettingSource};

use super::serve;

const RULES: [(&str, &str); 6] = [
    ("STAFFROOM_TWO_PERSON", "grant"),
    ("STAFFROOM_MASK", "viewer,support"),
    ("STAFFROOM_REQUIRE_MFA", "true"),
    (
        "STAFFROOM_REVERIFY",
        "delete,grant,bulk_ban,export,approve,reveal",
    ),
    (
        "STAFFROOM_TICKET_URL",
        "https://help.example.com/tickets/{id}",
    ),
    ("STAFFROOM_KEEP_DETAILS_DAYS", "365"),
];

#[derive(Parser)]
pub struct Options {
    /// How many sample users to make up
    #[arg(long, default_value_t = 5_000, value_parser = clap::value_parser!(u32).range(4..=10_000_000))]
    users: u32,
    /// A loopback address and port
    #[arg(long, default_value = "127.0.0.1:3000")]
    listen: SocketAddr,
}

impl Default for Options {
    fn default() -> Self {
        Self::parse_from(["demo"])
    }
}

/// Whether this is a bare `cargo leptos watch` with no keys set.
pub fn is_implied() -> anyhow::Result<bool> {
    let source = SettingSource::from_environment()?;
    let has_keys = source
        .get("CLERK_SECRET_KEY")
        .or(source.get("CLERK_PUBLISHABLE_KEY"))
        .is_some();
    Ok(!has_keys && std::env::var_os("LEPTOS_OUTPUT_NAME").is_some())
}

pub async fn run(options: Options) -> anyhow::Result<()> {
    ensure!(
        options.listen.ip().is_loopback(),
        "the demo lets anyone sign in, so it listens on loopback only"
    );
    let listener = serve::listen(options.listen, "--listen").await?;
    let address = listener.local_addr()?;
    let clerk = FakeClerk::start(fake_clerk::Options {
        users: options.users as usize,
        // Cookies ignore the port, so the same host stands in for Clerk's shared domain.
        listen: SocketAddr::new(address.ip(), 0),
        ..Default::default()
    })
    .await?;
    clerk.plant_related_accounts();
    for id in [ADA, BEN, CLEO] {
        clerk.enrol_second_factor(id);
    }
    let folder = tempfile::tempdir()?;
    let mut source: SettingSource = clerk.settings().into_iter().collect();
    for (name, value) in RULES {
        source.set(name, value);
    }
    source.set("STAFFROOM_LISTEN", &address.to_string());
    source.set(
        "DATABASE_URL",
        &format!("sqlite://{}", folder.path().join("demo.db").display()),
    );
    let app = AppState::open_with(Config::read(&source)?, Oversight::read(&source)?).await?;
    let url = &app.config.origin;
    clerk.send_webhooks_to(Some(format!("{url}/webhooks/clerk")));
    println!("Staffroom demo, with {} sample users: {url}", options.users);
    println!("Sign in as Ada or Ben to get in. Nothing is kept once you stop it with Ctrl-C.");
    println!("A grant needs both of them: one asks, and the other approves.");
    println!("Grant Cleo the support or viewer role, and sign in as her, to see masking.");
    println!("When you are asked for a code, it is {VERIFICATION_CODE}.");
    serve::until_told_to_stop(app, listener).await
}
