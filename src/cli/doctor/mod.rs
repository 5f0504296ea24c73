//! `staffroom doctor`: checks the set-up, and says how to mend what is wrong.

mod people;
mod rules;
mod setup;

use anyhow::ensure;
use staffroom_domain::app::AppState;
use staffroom_platform::clerk::Client;
use staffroom_platform::config::{Config, Oversight, SettingSource};

/// Prints findings as they come, and counts the failures.
#[derive(Default)]
struct Report {
    failures: u32,
}

impl Report {
    fn ok(&self, subject: &str, finding: &str) {
        println!("ok    {subject}: {finding}");
    }

    fn warn(&self, subject: &str, finding: &str) {
        println!("warn  {subject}: {finding}");
    }

    fn fail(&mut self, subject: &str, finding: &str) {
        self.failures += 1;
        println!("FAIL  {subject}: {finding}");
    }
}

pub async fn run(
    source: &SettingSource,
    email: Option<&str>,
    test_alert: bool,
) -> anyhow::Result<()> {
    if let Some(email) = email {
        return people::explain(&AppState::open(Config::read(source)?).await?, email.trim()).await;
    }
    let mut report = Report::default();
    setup::tidiness(&report, source);
    match Config::read(source).and_then(|config| Ok((config, Oversight::read(source)?))) {
        Ok((config, oversight)) => {
            if test_alert {
                rules::send_test_alert(&mut report, &config, &oversight).await;
            }
            check(&mut report, config, &oversight).await?;
        }
        Err(error) => report.fail("Settings", &format!("{error:#}.")),
    }
    ensure!(
        report.failures == 0,
        "{} of the checks failed",
        report.failures
    );
    println!("Staffroom is ready to serve.");
    Ok(())
}

async fn check(report: &mut Report, config: Config, oversight: &Oversight) -> anyhow::Result<()> {
    let kind = if config.clerk.production {
        "production"
    } else {
        "development"
    };
    report.ok("Settings", &format!("{} ({kind})", config.clerk.instance));
    rules::print(report, &config, oversight);
    let clerk = Client::new(config.clerk.clone(), config.sync_share_percent)?;
    let clerk_works = setup::clerk(report, &clerk).await;
    setup::public_url(report, &config);
    let Some(db) = setup::database(report, &config, &clerk).await else {
        return Ok(());
    };
    setup::signing(report, &config, &db).await;
    setup::audit_log(report, &config, &db).await;
    setup::freshness(report, &config, &db).await?;
    if clerk_works {
        people::someone_gets_in(report, &AppState::open(config).await?).await;
    }
    Ok(())
}
