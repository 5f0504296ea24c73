//! The command line.

mod audit;
#[cfg(feature = "demo")]
mod demo;
mod doctor;
mod migrate;
mod serve;

use std::io::IsTerminal;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, Parser, Subcommand};
use tracing_subscriber::EnvFilter;

use crate::access::{Caller, settle_abandoned};
use crate::app::App;
use crate::audit::Entry;
use crate::config::{Config, Source};
use crate::model::Action;
use crate::{mirror, team};

const EXAMPLES: &str = "\
Examples:
  staffroom demo                                     look around, without Clerk
  staffroom doctor                                   check the set-up
  staffroom grant you@do.dev --reason \"First admin\"  let the first person in
  staffroom audit export > audit.jsonl

Settings come from the environment or from .env; see docs/configuration.md.
Exits with 0 on success, 1 on failure and 2 on a usage error.";

/// An audited staff dashboard for the users of a Clerk instance
#[derive(Parser)]
#[command(name = "staffroom", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run the dashboard (the default)
    Serve,
    /// Run the dashboard against a stand-in for Clerk, with sample users
    #[cfg(feature = "demo")]
    Demo(demo::Options),
    /// Give someone staff access
    Grant(AccessChange),
    /// Take someone's staff access away
    Revoke(AccessChange),
    /// Bring the local copy of Clerk's users up to date, then exit
    Sync,
    /// Check the set-up, or say why someone is or is not admitted
    Doctor {
        /// The email of the person to explain
        email: Option<String>,
    },
    /// Copy this SQLite installation into an empty PostgreSQL database; stop the server first
    MigrateTo {
        /// Such as postgres://user@host/name
        url: String,
    },
    /// Verify or export the audit log
    #[command(subcommand)]
    Audit(audit::Command),
}

#[derive(Args)]
struct AccessChange {
    /// Their primary email, or their user id
    email: String,
    /// Why, for the audit log
    #[arg(long)]
    reason: String,
}

pub async fn run() -> ExitCode {
    let command = Cli::parse().command;
    match dispatch(command).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

async fn dispatch(command: Option<Command>) -> anyhow::Result<()> {
    let command = match command {
        Some(command) => command,
        #[cfg(feature = "demo")]
        None if demo::is_implied()? => Command::Demo(demo::Options::default()),
        None => Command::Serve,
    };
    start_logging(&command);
    match command {
        Command::Serve => serve::run(Config::read(&Source::from_environment()?)?).await,
        #[cfg(feature = "demo")]
        Command::Demo(options) => demo::run(options).await,
        Command::Grant(AccessChange { email, reason }) => {
            team::grant_by_email(&Caller::operator(&open().await?), &email, &reason).await?;
            println!("Granted staff access to {}.", email.trim());
            Ok(())
        }
        Command::Revoke(AccessChange { email, reason }) => {
            team::revoke_by_email(&Caller::operator(&open().await?), &email, &reason).await?;
            println!("Revoked staff access from {}.", email.trim());
            Ok(())
        }
        Command::MigrateTo { url } => migrate::run(&Source::from_environment()?, &url).await,
        Command::Sync => sync(&open().await?).await,
        Command::Doctor { email } => {
            doctor::run(&Source::from_environment()?, email.as_deref()).await
        }
        Command::Audit(command) => audit::run(&Source::from_environment()?, command).await,
    }
}

fn start_logging(command: &Command) {
    let level = match command {
        Command::Serve => "warn,staffroom=info",
        #[cfg(feature = "demo")]
        Command::Demo(_) => "warn",
        // It reports each fault itself.
        Command::Doctor { .. } => "off",
        _ => "warn",
    };
    tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| level.into()))
        .with_ansi(std::io::stderr().is_terminal())
        .with_writer(std::io::stderr)
        .init();
}

async fn open() -> anyhow::Result<Arc<App>> {
    let app = App::open(Config::read(&Source::from_environment()?)?).await?;
    // No server may be running to do it.
    settle_abandoned(&app).await;
    Ok(app)
}

async fn sync(app: &Arc<App>) -> anyhow::Result<()> {
    let operator = Caller::operator(app);
    let health = operator
        .read(Entry::new(Action::SyncUsers), |reading| async move {
            let app = reading.record_first().await?;
            let health = mirror::sweep(app).await?;
            mirror::poll(app, false).await?;
            Ok(health)
        })
        .await?;
    let users = mirror::counts::total(&app.db).await?;
    println!("Synced {users} users.");
    if health.unreadable > 0 {
        println!(
            "{} more could not be read; the warnings above name them.",
            health.unreadable
        );
    }
    Ok(())
}
