//! `staffroom demo`: the real server, with the stand-in's settings and a throwaway database.

mod cast;
mod guide;
mod history;
mod stage;

use std::net::SocketAddr;

use anyhow::{Context, ensure};
use clap::Parser;
use fake_clerk::{FakeClerk, VERIFICATION_CODE};
use staffroom_domain::app::AppState;
use staffroom_platform::config::{Config, Oversight, SettingSource};

use super::serve;

const RULES: [(&str, &str); 7] = [
    ("STAFFROOM_DEFAULT_ROLE", "viewer"),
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
    let clerk = cast::start_stand_in(options.users as usize, address.ip()).await?;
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
    history::play(&app, &clerk)
        .await
        .context("cannot make the demo's history")?;
    let url = &app.config.origin;
    clerk.send_webhooks_to(Some(format!("{url}/webhooks/clerk")));
    cast::prepare_tickets(&clerk);
    clerk.set_guide(guide::for_sign_in_page(url));
    greet(&clerk, url);
    serve::until_told_to_stop(app, listener).await
}

fn greet(clerk: &FakeClerk, url: &str) {
    let users = clerk.user_count();
    println!("Staffroom demo, with {users} sample users: {url}");
    println!("Sign in as Ada or Ben (admins), Eli or Fay (support), or Gus (viewer).");
    println!("When you are asked for a code, it is {VERIFICATION_CODE}.");
    println!("Nothing is kept once you stop it with Ctrl-C.\n\nFive tickets to try:");
    for (index, ticket) in guide::TICKETS.iter().enumerate() {
        let (number, name) = (index + 1, ticket.worker.name);
        println!("  {number}. “{}”, as {name}", ticket.title);
        println!("     {}", ticket.steps);
    }
}
