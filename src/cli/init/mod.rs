//! `staffroom init`: takes an empty folder to a working installation.
//!
//! Everything is checked before the first admin is granted, and `.env` is written last. So a run
//! that fails leaves no `.env`, and can simply be repeated.

mod env_file;
mod first_admin;
mod next_steps;
mod questions;

use anyhow::{bail, ensure};
use clap::Args;
use staffroom_domain::checks::{self, Report};
use staffroom_domain::mirror;
use staffroom_platform::clerk::Client;
use staffroom_platform::config::{Config, Oversight, SettingSource};
use staffroom_platform::db::{self, Db, Occupant};

use super::doctor;
use first_admin::FirstAdmin;
use questions::Questions;

#[derive(Args)]
pub struct Options {
    /// The first admin's email. They must have signed up in your application
    #[arg(long, value_name = "EMAIL")]
    admin: Option<String>,
    /// Ask nothing: take the keys from the environment, and the default for the rest
    #[arg(long, requires = "admin")]
    yes: bool,
}

pub async fn run(environment: &SettingSource, options: Options) -> anyhow::Result<()> {
    env_file::refuse_if_present()?;
    let questions = Questions::new(options.yes)?;
    let mut settings = env_file::defaults_under(environment)?;
    refuse_a_used_database(settings.database_url()).await?;
    settle_keys(&questions, &mut settings).await?;
    settle_address(&questions, &mut settings)?;
    // An earlier run may have failed with another instance's keys.
    let db = Db::open(settings.database_url()).await?;
    mirror::unbind_if_empty(&db).await?;
    db.close().await;
    let admin = loop {
        let typed = match &options.admin {
            Some(given) => given.clone(),
            None => questions.text("The first admin's email", None)?,
        };
        match FirstAdmin::find(&typed, environment, settings.clone()).await {
            Ok(admin) => break admin,
            Err(error) => questions.again(options.admin.is_none(), error)?,
        }
    };
    let text = env_file::text(&admin.settings)?;
    admin.grant().await?;
    env_file::write(&text)?;
    next_steps::print(&admin);
    admin.app.db.close().await;
    Ok(())
}

/// New settings could lock out the staff of an installation that gets its own from the environment.
async fn refuse_a_used_database(url: &str) -> anyhow::Result<()> {
    let name = db::local_name(url);
    let name = name.display();
    match db::occupant(url).await? {
        Occupant::Nobody => Ok(()),
        Occupant::Staffroom => bail!(
            "Staffroom already runs on the database “{name}”, so nothing was changed. \
             For another server, copy the first one's .env"
        ),
        Occupant::AnotherProgram => bail!(
            "the database “{name}” has another program's tables, so nothing was changed. \
             Unset DATABASE_URL, or point it at an empty database"
        ),
    }
}

/// Asks for the keys that are missing, until Clerk accepts them.
async fn settle_keys(questions: &Questions, settings: &mut SettingSource) -> anyhow::Result<()> {
    const PUBLISHABLE: &str = "CLERK_PUBLISHABLE_KEY";
    const SECRET: &str = "CLERK_SECRET_KEY";
    let is_asked = |name: &str| questions.can_ask() && settings.get(name).is_none();
    let [asks_publishable, asks_secret] = [PUBLISHABLE, SECRET].map(is_asked);
    if asks_publishable || asks_secret {
        eprintln!("Your keys are under “API keys” in the Clerk Dashboard.");
    }
    loop {
        if asks_publishable {
            settings.set(PUBLISHABLE, &questions.text("Publishable key", None)?);
        }
        if asks_secret {
            settings.set(SECRET, &questions.secret("Secret key (not shown)")?);
        }
        match check_keys(settings).await {
            Ok(()) => return Ok(()),
            Err(error) => questions.again(asks_publishable || asks_secret, error)?,
        }
    }
}

async fn check_keys(settings: &SettingSource) -> anyhow::Result<()> {
    let config = Config::read(settings)?;
    Oversight::read(settings)?;
    let mut report = Report::telling(doctor::print);
    let clerk = Client::new(config.clerk, config.sync_share_percent)?;
    checks::clerk(&mut report, &clerk).await;
    ensure!(report.failures() == 0, "Clerk cannot be used yet");
    Ok(())
}

/// Asks for the address that staff will type, unless it is set, until Clerk could sign them in there.
fn settle_address(questions: &Questions, settings: &mut SettingSource) -> anyhow::Result<()> {
    const PUBLIC_URL: &str = "STAFFROOM_PUBLIC_URL";
    let is_missing = settings.get(PUBLIC_URL).is_none();
    let likely = likely_address(&Config::read(settings)?);
    loop {
        if is_missing {
            let answer = questions.text("The address that staff will open", Some(&likely))?;
            settings.set(PUBLIC_URL, &answer);
        }
        match check_address(settings) {
            Ok(()) => return Ok(()),
            Err(error) => questions.again(is_missing, error)?,
        }
    }
}

fn likely_address(config: &Config) -> String {
    match config.clerk.sign_in_domain() {
        Some(domain) => format!("https://admin.{domain}"),
        None if config.clerk.production && config.listen.ip().is_loopback() => {
            config.origin.clone()
        }
        None => format!("http://localhost:{}", config.listen.port()),
    }
}

fn check_address(settings: &mut SettingSource) -> anyhow::Result<()> {
    let mut config = Config::read(settings)?;
    // Only a proxy on this machine can reach a loopback address.
    let has_local_proxy = config.origin.starts_with("https:") && config.listen.ip().is_loopback();
    let mut checked = settings.clone();
    if has_local_proxy && config.trusted_proxies.is_empty() {
        checked.set("STAFFROOM_TRUSTED_PROXIES", &config.listen.ip().to_string());
        config = Config::read(&checked)?;
    }
    let mut report = Report::telling(doctor::print);
    checks::public_url(&mut report, &config);
    ensure!(report.failures() == 0, "staff could not sign in there");
    *settings = checked;
    Ok(())
}
