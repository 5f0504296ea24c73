//! The command line: parses the arguments, reads the settings and runs one command.
//!
//! `serve` is the default. The other commands act as the operator, whom roles and the two-person
//! rule do not bind. Doc comments on clap items are the `--help` text.

mod audit;
mod backup;
#[cfg(feature = "demo")]
mod demo;
mod doctor;
mod init;
mod logging;
mod migrate;
mod progress;
mod serve;
mod sync;
mod team;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser, Subcommand};
use staffroom_domain::app::AppState;
use staffroom_domain::worker::recover_open_intents;
use staffroom_platform::config::{Config, Oversight, SettingSource};
use staffroom_platform::db::advice_for;

const EXAMPLES: &str = "\
Examples:
  staffroom demo                                     look around, without Clerk
  staffroom init                                     set up in an empty folder
  staffroom doctor                                   check the set-up
  staffroom grant temp@do.dev --role support --until 7d --reason \"Covers leave\"
  staffroom backup staffroom-monday.db
  staffroom audit export > audit.jsonl
  staffroom audit verify --file audit.jsonl --public-key \"$(staffroom audit public-key)\"

Settings come from the environment or from .env; see docs/configuration.md.
Exits with 0 on success, 1 on failure (such as a damaged audit log) and 2 on a usage error.";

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
    /// Set up in an empty folder: check the keys, write .env and let the first admin in
    Init(init::Options),
    /// Give someone staff access
    Grant(team::Grant),
    /// Change a staff member's role, or when their access ends
    Role(team::RoleChange),
    /// Take someone's staff access away
    Revoke(team::MemberArguments),
    /// Bring the local copy of Clerk's users up to date, then exit
    Sync,
    /// Check the set-up, or say why someone is or is not admitted
    Doctor {
        /// The email of the person to explain
        email: Option<String>,
        /// Also send a test alert to STAFFROOM_ALERT_URL
        #[arg(long, conflicts_with = "email")]
        test_alert: bool,
    },
    /// Write a consistent copy of the database; the server can go on running
    Backup {
        /// A file that does not exist yet
        file: PathBuf,
    },
    /// Copy this SQLite installation into an empty PostgreSQL database; stop the server first
    MigrateTo {
        /// Such as postgres://user@host/name
        url: String,
    },
    /// Verify, export, sign or erase from the audit log, or ask it who saw a user
    #[command(subcommand)]
    Audit(audit::Command),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Starts the runtime and runs the command. If the binary awaited [`run`] itself, the compiler
/// would build the whole call tree a second time there.
#[tokio::main]
pub async fn main() -> ExitCode {
    run().await
}

pub async fn run() -> ExitCode {
    let command = Cli::parse().command;
    match dispatch(command).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            if let Some(advice) = advice_for(&error) {
                eprintln!("{advice}.");
            }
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
    // The demo must start whatever is in `.env`.
    let source = &match command {
        #[cfg(feature = "demo")]
        Command::Demo(_) => SettingSource::from_environment().unwrap_or_default(),
        _ => SettingSource::from_environment()?,
    };
    logging::start(
        source,
        log_level(&command),
        matches!(command, Command::Serve),
    )?;
    if reads_settings_unchecked(&command) {
        for warning in source.misspellings() {
            tracing::warn!(target: "settings", "{warning}");
        }
    }
    match command {
        #[cfg(feature = "demo")]
        Command::Demo(_) => {}
        _ => staffroom_platform::clerk::network::configure(source),
    }
    match command {
        Command::Serve => serve::run(Config::read(source)?, Oversight::read(source)?).await,
        #[cfg(feature = "demo")]
        Command::Demo(options) => demo::run(options).await,
        Command::Init(options) => init::run(source, options).await,
        Command::Grant(grant) => team::grant(&open(source).await?, grant).await,
        Command::Role(change) => team::change_role(&open(source).await?, change).await,
        Command::Revoke(person) => team::revoke(&open(source).await?, person).await,
        Command::Sync => sync::run(&open(source).await?).await,
        Command::Doctor { email, test_alert } => {
            doctor::run(source, email.as_deref(), test_alert).await
        }
        Command::Backup { file } => backup::run(source, &file).await,
        Command::MigrateTo { url } => migrate::run(source, &url).await,
        Command::Audit(command) => audit::run(source, command).await,
        Command::Completions { shell } => {
            // Buffer the script, as the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "staffroom", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}

fn reads_settings_unchecked(command: &Command) -> bool {
    match command {
        #[cfg(feature = "demo")]
        Command::Demo(_) => false,
        Command::Doctor { email, .. } => email.is_some(),
        Command::Completions { .. } => false,
        _ => true,
    }
}

fn log_level(command: &Command) -> &'static str {
    match command {
        Command::Serve => "warn,staffroom=info",
        // These report each fault themselves.
        Command::Doctor { .. } | Command::Init(_) => "off",
        _ => "warn",
    }
}

async fn open(source: &SettingSource) -> anyhow::Result<Arc<AppState>> {
    let app = AppState::open(Config::read(source)?).await?;
    // Recover here, as there may be no server running to do it.
    recover_open_intents(&app).await;
    Ok(app)
}
